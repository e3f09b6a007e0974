package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.Invariants;
import dev.linchpin.core.testkit.Seeds;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Shapes that are too deep for recursion, and that take hours if anything is quadratic. */
@Tag("long")
class LargeShapesTest {
  private static final int MILLION = 1_000_000;

  private final DynamicGraph graph =
      DynamicGraph.builder().threads(2).tuning(new Tuning(Tuning.Rebuild.NEVER, false)).build();

  @AfterEach
  void close() {
    Invariants.check(graph);
    graph.close();
  }

  @Test
  void aPathIsBuiltClosedAndTakenApart() {
    stream(MILLION - 1, 10_000, (batch, i) -> batch.add(i, i + 1));
    assertCounts(1, 0, MILLION - 1, MILLION - 2);
    graph.apply(new ChangeBatch().add(0, MILLION - 1));
    assertCounts(1, 1, 0, 0);
    stream(MILLION, 10_000, (batch, i) -> batch.remove(i, (i + 1) % MILLION));
    assertCounts(MILLION, 0, 0, 0);
  }

  @Test
  void aStarIsBuiltAndTakenApart() {
    stream(MILLION, 10_000, (batch, i) -> batch.add(-1, i));
    assertCounts(1, 0, MILLION, 1);
    stream(MILLION, 10_000, (batch, i) -> batch.remove(i, -1));
    assertCounts(MILLION + 1, 0, 0, 0);
  }

  @Test
  void trianglesOnOneVertexBreakOneByOne() {
    int triangles = 200_000;
    stream(triangles, 10_000, (batch, i) -> batch.add(-1, 2L * i).add(2L * i, 2L * i + 1));
    stream(triangles, 100, (batch, i) -> batch.add(2L * i + 1, -1));
    assertCounts(1, triangles, 0, 1);
    stream(triangles, 100, (batch, i) -> batch.remove(-1, 2L * i));
    assertCounts(1, 0, 2 * triangles, triangles + 1);
  }

  /** Each rung is an ear inside the last one, which soon leaves no room between ranks. */
  @Test
  void aLadderGrowsRungByRung() {
    graph.apply(new ChangeBatch().add(0, 1));
    stream(
        100_000,
        1,
        (batch, i) ->
            batch.add(2L * i, 2L * i + 2).add(2L * i + 1, 2L * i + 3).add(2L * i + 2, 2L * i + 3));
    assertCounts(1, 1, 0, 0);
  }

  /** Large enough for the bulk load, hub indexes and threads to engage by themselves. */
  @Test
  void churnOnASkewedGraphEndsWhereALoadOfItsEdgesDoes() {
    int edges = 120_000;
    long[][] ends = new long[edges][];
    Random random = Seeds.random();
    for (int i = 0; i < edges; i++) {
      ends[i] = new long[] {i % 50_000, (long) (50_000 * Math.pow(random.nextDouble(), 4)) - i % 2};
    }
    stream(edges, edges, (batch, i) -> batch.add(ends[i][0], ends[i][1]));
    stream(edges, 9_000, (batch, i) -> batch.remove(ends[i][0], ends[i][1]).add(i % 50_000, i / 7));
    ChangeBatch all = new ChangeBatch();
    for (int i = 0; i < edges; i++) {
      all.add(ends[i][0], ends[i][1]);
    }
    for (int i = 0; i < edges; i++) {
      all.remove(ends[i][0], ends[i][1]).add(i % 50_000, i / 7);
    }
    try (DynamicGraph loaded = DynamicGraph.builder().build()) {
      loaded.apply(all);
      assertThat(graph.summary()).isEqualTo(loaded.summary());
    }
  }

  private void stream(int steps, int window, ObjIntConsumer<ChangeBatch> step) {
    ChangeBatch batch = new ChangeBatch();
    for (int i = 0; i < steps; i++) {
      step.accept(batch, i);
      if ((i + 1) % window == 0 || i == steps - 1) {
        graph.apply(batch);
        batch.clear();
      }
    }
  }

  private void assertCounts(int components, int blocks, int bridges, int cutVertices) {
    Summary now = graph.summary();
    assertThat(new int[] {now.components(), now.blocks(), now.bridges(), now.cutVertices()})
        .containsExactly(components, blocks, bridges, cutVertices);
  }
}
