package dev.linchpin.core.internal.adjacency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.testkit.OracleCheck;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class HubsTest {
  @Property(tries = 75)
  void everyAnalysisSeesTheGraphWithoutTheEdgesOfItsHubs(@ForAll long seed) {
    Random random = new Random(seed);
    Analysis sure = OracleCheck.anyAnalysis(random);
    Analysis[] analyses =
        Arrays.stream(Analysis.values())
            .filter(each -> each == sure || random.nextInt(3) == 0)
            .toArray(Analysis[]::new);
    OracleCheck trial = new OracleCheck(seed, analyses).size(40, 30).withHubs().oftenHeld();
    (random.nextInt(6) == 0 ? trial.ofRows() : trial).run();
  }

  @Test
  void aSharedDeviceJoinsNobodyUntilItIsBackAtTheLimit() {
    DynamicGraph graph = DynamicGraph.builder().maxDegree(1000).dropIsolated(true).build();
    ChangeBatch strangers = new ChangeBatch();
    IntStream.range(0, 1000).forEach(person -> strangers.add("device", "p" + person));
    graph.apply(strangers);
    assertThat(graph.connected("p1", "p2")).isTrue();

    List<GraphEvent> events = new ArrayList<>();
    graph.apply(new ChangeBatch().add("one more", "device"), events::add);
    assertThat(events).first().isEqualTo(new GraphEvent.Hub(EventType.HUB_ADDED, "device"));
    assertThat(graph.counts()).containsEntry("edges", 0L).containsEntry("components", 1002);

    events.clear();
    graph.apply(new ChangeBatch().remove("p0", "device"), events::add);
    assertThat(events).first().isEqualTo(new GraphEvent.Hub(EventType.HUB_REMOVED, "device"));
    assertThat(graph.connected("p1", "one more")).isTrue();
    assertThat(graph.contains("p0")).isFalse();
  }

  @Test
  void aSnapshotIsBoundToItsLimit() {
    byte[] snapshot = OracleCheck.snapshot(DynamicGraph.builder().maxDegree(5).build());
    assertThatThrownBy(() -> DynamicGraph.builder().restore(new ByteArrayInputStream(snapshot)))
        .hasMessage("the snapshot was made with maxDegree(5), not maxDegree(none)");
    assertThatThrownBy(() -> DynamicGraph.builder().maxDegree(0))
        .hasMessage("maxDegree must be at least 1, not 0");
  }
}
