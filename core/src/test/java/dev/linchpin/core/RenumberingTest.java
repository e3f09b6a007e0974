package dev.linchpin.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.Invariants;
import dev.linchpin.core.testkit.Seeds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** When it happens. That it changes no event is also part of every trial that always rebuilds. */
class RenumberingTest {
  private static final int SIDE = 300;
  private static final int WINDOW = 500;

  @Test
  void aGridThatArrivesInRandomOrderIsRenumberedAndNoEventShowsIt() {
    assertThat(renumberings(Integer::toString)).isBetween(1L, 8L);
  }

  @Test
  void idsNeedSayNothingOfTheGraph() {
    assertThat(renumberings(v -> new UUID(v * 0x9E3779B97F4A7C15L, v).toString()))
        .isBetween(1L, 8L);
  }

  @Test
  void aGraphThatNoOrderSuitsIsLeftAlone() {
    Random random = Seeds.random();
    ChangeBatch tangle = new ChangeBatch();
    for (int i = 0; i < 3 * SIDE * SIDE; i++) {
      tangle.add(random.nextInt(SIDE * SIDE), random.nextInt(SIDE * SIDE));
    }
    DynamicGraph graph = DynamicGraph.builder().analyses(Analysis.COMPONENTS).build();
    graph.apply(tangle);
    assertThat(graph.rebuilds()).as("the load alone").isOne();
  }

  /** The rooted forest itself rebuilds only for the first window, which is the whole graph. */
  private static long renumberings(IntFunction<String> id) {
    List<int[]> edges = new ArrayList<>();
    IntStream.range(SIDE, SIDE * SIDE)
        .forEach(v -> Collections.addAll(edges, new int[] {v, v - 1}, new int[] {v, v - SIDE}));
    Collections.shuffle(edges, Seeds.random());
    DynamicGraph.Builder builder =
        DynamicGraph.builder().analyses(Analysis.COMPONENTS).engine(Engine.ROOTED_FOREST);
    try (DynamicGraph graph = builder.build();
        DynamicGraph plain = builder.tuning(new Tuning(Tuning.Rebuild.NEVER, false)).build()) {
      for (int from = 0; from < edges.size(); from += WINDOW) {
        ChangeBatch batch = new ChangeBatch();
        edges
            .subList(from, Math.min(edges.size(), from + WINDOW))
            .forEach(edge -> batch.add(id.apply(edge[0]), id.apply(edge[1])));
        assertThat(events(graph, batch)).isEqualTo(events(plain, batch));
      }
      Invariants.check(graph);
      return graph.rebuilds() - 1;
    }
  }

  private static List<GraphEvent> events(DynamicGraph graph, ChangeBatch batch) {
    List<GraphEvent> events = new ArrayList<>();
    graph.apply(batch, events::add);
    return events;
  }
}
