package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.Analysis.BICONNECTIVITY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.Seeds;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** With rebuilds off, recursion would overflow here, and anything quadratic would never end. */
@Tag("long")
class CycleWalksAtScaleTest {
  private static final int MILLION = 1_000_000;
  private static final int WINDOW = 10_000;

  private final DynamicGraph graph =
      DynamicGraph.builder()
          .analyses(BICONNECTIVITY)
          .blockEngine(BlockEngine.CYCLE_WALKS)
          .tuning(new Tuning(Tuning.Rebuild.NEVER, false))
          .threads(2)
          .build();

  @AfterEach
  void close() {
    assertThat(graph.rebuilds()).isZero();
    graph.close();
  }

  @Test
  void buildsAPathClosesItAndTakesItApart() {
    inWindows(IntStream.range(1, MILLION).toArray(), (batch, i) -> batch.add(i - 1, i));
    expect(0, MILLION - 1, MILLION - 2);
    graph.apply(new ChangeBatch().add(0, MILLION - 1));
    expect(1, 0, 0);
    graph.apply(new ChangeBatch().remove(MILLION / 2 - 1, MILLION / 2));
    expect(0, MILLION - 1, MILLION - 2);
    inWindows(shuffled(MILLION), (batch, i) -> batch.remove(i, (i + 1) % MILLION));
    expect(0, 0, 0);
  }

  @Test
  void buildsAStarAndTakesItApart() {
    inWindows(shuffled(MILLION), (batch, i) -> batch.add(-1, i));
    expect(0, MILLION, 1);
    inWindows(shuffled(MILLION), (batch, i) -> batch.remove(-1, i));
    expect(0, 0, 0);
  }

  @Test
  void breaksTrianglesOnAHubThatIsNotTheRoot() {
    int triangles = 200_000;
    graph.apply(new ChangeBatch().add(-2, -3).add(-3, -4).add(-4, -2).add(-1, -2));
    inWindows(
        shuffled(triangles),
        (batch, i) -> batch.add(2L * i, -1).add(2L * i + 1, -1).add(2L * i, 2L * i + 1));
    expect(triangles + 1, 1, 2);
    inWindows(shuffled(triangles), (batch, i) -> batch.remove(2L * i, -1));
    expect(1, 2 * triangles + 1, triangles + 2);
  }

  @Test
  void countsTheOverlappingCyclesOfALadder() {
    int rungs = 200_000;
    graph.apply(new ChangeBatch().add(0, 1).remove(1, 2));
    inWindows(IntStream.range(0, 2 * rungs - 2).toArray(), (batch, i) -> batch.add(i, i + 2));
    inWindows(shuffled(rungs), (batch, i) -> batch.add(2L * i, 2L * i + 1));
    expect(1, 0, 0);
    graph.apply(new ChangeBatch().remove(0, 2));
    expect(1, 2, 2);
  }

  private void expect(int blocks, int bridges, int cutVertices) {
    assertThat(graph.summary().blocks()).isEqualTo(blocks);
    assertThat(graph.summary().bridges()).isEqualTo(bridges);
    assertThat(graph.summary().cutVertices()).isEqualTo(cutVertices);
  }

  private void inWindows(int[] items, ObjIntConsumer<ChangeBatch> change) {
    for (int from = 0; from < items.length; from += WINDOW) {
      ChangeBatch batch = new ChangeBatch();
      for (int i = from; i < Math.min(items.length, from + WINDOW); i++) {
        change.accept(batch, items[i]);
      }
      graph.apply(batch);
    }
  }

  private static int[] shuffled(int count) {
    return IntArrays.shuffle(IntStream.range(0, count).toArray(), Seeds.random());
  }
}
