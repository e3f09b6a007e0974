package dev.linchpin.benchmarks.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HopcroftTarjanTest {
  @ParameterizedTest
  @ValueSource(strings = {"rmat:7:1", "grid:12:0.6", "wheel:40", "ladder:40", "halves:40"})
  void agreesWithJGraphT(String graph) {
    Workload workload = Workloads.undirected(graph, 1);
    HopcroftTarjan baseline = new HopcroftTarjan(workload.vertices());
    for (int window = 0; window < 20; window++) {
      assertThat(baseline.run(FlatGraph.undirected(workload.vertices(), workload.edges())))
          .isEqualTo(new JGraphTBaseline(workload.vertices(), workload.edges()).run());
      workload.next(5, 3);
    }
  }

  @Test
  void needsNoDeepStack() {
    Workload path = Workloads.undirected("path:200000", 1);
    assertThat(new HopcroftTarjan(200_000).run(FlatGraph.undirected(200_000, path.edges())))
        .isEqualTo(new Counts(199_999, 1, 200_000, 0, 199_999, 199_998));
  }
}
