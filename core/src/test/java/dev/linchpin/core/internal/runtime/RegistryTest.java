package dev.linchpin.core.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.core.internal.spi.registry.RowFields;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a new analysis must get right, and the compiler cannot check. */
class RegistryTest {
  @Test
  void theAnalysesHaveTheBitsFromZeroOn() {
    assertThat(Registry.ALL)
        .extracting(AnalysisDefinition::snapshotBit)
        .isEqualTo(IntStream.range(0, Analysis.values().length).boxed().toList());
    assertThat(Registry.ALL)
        .extracting(AnalysisDefinition::analysis)
        .containsExactlyInAnyOrder(Analysis.values());
  }

  @Test
  void everyEventTypeButThoseOfHubsBelongsToOneAnalysis() {
    assertThat(Registry.ALL.stream().flatMap(each -> each.events().keySet().stream()))
        .containsExactlyInAnyOrderElementsOf(
            EnumSet.complementOf(EnumSet.of(EventType.HUB_ADDED, EventType.HUB_REMOVED)));
  }

  @ParameterizedTest
  @EnumSource(Analysis.class)
  void anAnalysisEmitsAndExportsWhatItDescribes(Analysis analysis) {
    AnalysisDefinition<?> definition = Registry.of(Set.of(analysis)).get(0);
    List<GraphEvent> events = new ArrayList<>();
    try (DynamicGraph graph = DynamicGraph.builder().directed(true).analyses(analysis).build()) {
      graph.apply(new ChangeBatch().add(1, 2).add(2, 3).add(3, 1).add(3, 4), events::add);
      graph.apply(new ChangeBatch().remove(2, 3).removeVertex(4), events::add);
    }

    assertThat(events)
        .isNotEmpty()
        .allSatisfy(
            event -> assertThat(event).isInstanceOf(definition.events().get(event.type()).type()));
    for (ResultTable table : definition.tables()) {
      GraphEvent row =
          events.stream().filter(event -> event.type() == table.event()).findFirst().orElseThrow();
      for (int column = 0; column < table.columns().size(); column++) {
        assertThat(new RowFields(table).value(row, column)).isNotNull();
      }
    }
  }

  @Test
  void countsAreOfTheAnalysesThatRunAndFollowTheGraph() {
    try (DynamicGraph graph =
        DynamicGraph.builder().analyses(Analysis.FOREST, Analysis.COMPONENTS).build()) {
      assertThat(graph.counts()).containsEntry("vertices", 0);
      graph.apply(new ChangeBatch().add(1, 2, 0.5).addVertex(3));

      assertThat(graph.counts())
          .containsExactly(
              Map.entry("vertices", 3),
              Map.entry("edges", 1L),
              Map.entry("components", 2),
              Map.entry("largest_component", 2),
              Map.entry("forest_edges", 1),
              Map.entry("forest_weight", 0.5));
    }
  }
}
