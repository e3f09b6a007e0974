package dev.linchpin.flink.internal.graph;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.window.JobCounter;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What bounds a count of changes bounds their bytes too. */
class LongIdsTest {
  @ParameterizedTest
  @ValueSource(strings = {"vertex", "edge", "graph"})
  void aChunkIsFullAtAFewMegabytes(String what) {
    ChunkBuilder chunks = new ChunkBuilder(false, false);
    for (int round = 0; round < 2; round++) {
      int rows = 0;
      for (; !chunks.isFull(); rows++) {
        String id = id(rows).repeat(10);
        chunks.add(
            what.equals("graph") ? id : "g",
            Op.ADD,
            what.equals("vertex") ? id : "a",
            "b",
            1,
            NO_TIME);
        chunks.setLastIdAndUntil(what.equals("edge") ? id : null, NO_TIME);
      }
      assertThat(rows).isBetween(100, 400);
      chunks.drain(chunk -> {});
    }
  }

  @Test
  void anIdTakesLittleMoreThanItsLengthAndAPieceAboutAMegabyte() {
    ChangeColumns changes = new ChangeColumns();
    IntStream.range(0, 2000).forEach(n -> changes.append(Op.ADD, id(n), id(-n), 1, NO_TIME));
    assertThat(changes.ids().bytes()).isLessThan(4000 * 1024 * 5 / 4);
    assertThat(changes.endOfPiece(100, 8192)).isBetween(550, 650);
    assertThat(changes.endOfPiece(100, 10)).isEqualTo(110);
    assertThat(changes.endOfPiece(1900, 8192)).isEqualTo(2000);
  }

  @Test
  void roomIsMadeForAWindowsIdsButOneThatHasNoMoreIsStillApplied() throws Exception {
    Windowing windowing = new Windowing(Windowing.Clock.COUNT, 300, 0);
    try (Subtask subtask =
        new Subtask(Subtask.settings(windowing, Settings.LATE.fallback(), 2_000_000))) {
      // Each window's ids take a third of the budget.
      for (int from = 0; from < 900; from += 300) {
        subtask.send(pairs(from, from + 300));
        assertThat(subtask.total(JobCounter.COMPONENT_EVICTIONS) > 0).isEqualTo(from > 0);
      }
      subtask.send(pairs(0, 300));
      subtask.send(
          IntStream.range(0, 300).mapToObj(n -> EdgeChange.add(id(n), id(n + 300))).toList());
      assertThat(subtask.windows().get(4).summary().components()).isEqualTo(600);
    }
  }

  private static List<EdgeChange> pairs(int from, int to) {
    return IntStream.range(from, to).mapToObj(n -> EdgeChange.add(id(n), id(-n - 1))).toList();
  }

  private static String id(int number) {
    return "%8d".formatted(number).repeat(128);
  }
}
