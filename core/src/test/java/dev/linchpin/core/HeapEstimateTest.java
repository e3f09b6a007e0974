package dev.linchpin.core;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphStats;

/** A job keeps as many graphs as their estimates allow, so one that is too low fills its heap. */
class HeapEstimateTest {
  private static final int GRAPHS = 20;

  static {
    // Lets JOL read lambdas and records, without attaching anything to this JVM.
    System.setProperty("jol.magicFieldOffset", "true");
    System.setProperty("jol.skipDynamicAttach", "true");
    System.setProperty("jol.skipHotspotSAAttach", "true");
  }

  @Test
  @Tag("long")
  void theEstimateIsNearTheHeapThatGraphsTake() {
    Map.of(
            "default", DynamicGraph.builder(),
            "expiry", DynamicGraph.builder().expiry(true),
            "parallel edges", DynamicGraph.builder().parallelEdges(true),
            "edge ids", DynamicGraph.builder().edgeIds(true).expiry(true),
            "all analyses", DynamicGraph.builder().directed(true).analyses(Analysis.values()),
            "named engines",
                DynamicGraph.builder()
                    .engine(Engine.CLUSTER_FOREST)
                    .blockEngine(BlockEngine.CYCLE_WALKS))
        .forEach(
            (name, builder) -> {
              for (int vertices : new int[] {2, 20, 60, 300, 1000}) {
                assertThat(estimateOverHeap(builder.threads(1), vertices, name.equals("edge ids")))
                    .as("%s, %d vertices", name, vertices)
                    .isBetween(0.8, 1.6);
              }
            });
  }

  @Test
  void itCountsTheIndexesOfADenseGraphsRows() {
    Random random = new Random(1);
    DynamicGraph graph = DynamicGraph.builder().build();
    for (int window = 0; window < 1000; window++) {
      ChangeBatch batch = new ChangeBatch();
      for (int i = 0; i < 300; i++) {
        batch.add(random.nextInt(1500), random.nextInt(1500));
      }
      graph.apply(batch);
    }
    assertThat(
            (double) graph.estimatedBytes() / (double) GraphStats.parseInstance(graph).totalSize())
        .isBetween(0.85, 1.2);
  }

  private static double estimateOverHeap(
      DynamicGraph.Builder builder, int vertices, boolean edgeIds) {
    Random random = new Random(1);
    List<DynamicGraph> graphs = new ArrayList<>();
    while (graphs.size() < GRAPHS) {
      DynamicGraph graph = builder.build();
      for (int window = 0; window < 4; window++) {
        ChangeBatch batch = new ChangeBatch().removeVertex("v" + random.nextInt(vertices));
        for (int i = 0; i < vertices / 2; i++) {
          batch.add("v" + random.nextInt(vertices), "v" + random.nextInt(vertices), 1, window);
          batch.columns().setLastIdAndUntil(edgeIds ? "e" + random.nextInt() : null, NO_TIME);
        }
        graph.apply(batch, event -> {});
      }
      graphs.add(graph);
    }
    double estimate = graphs.stream().mapToLong(DynamicGraph::estimatedBytes).sum();
    return estimate / GraphStats.parseInstance(graphs).totalSize();
  }
}
