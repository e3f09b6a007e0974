package dev.linchpin.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.testkit.Invariants;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DynamicGraphTest {
  private final DynamicGraph graph = DynamicGraph.builder().build();

  @Test
  void aNumberAndItsDigitsAreOneVertex() {
    graph.apply(new ChangeBatch().add(7, Long.MIN_VALUE).add("7", "007").add("+7", "-0"));
    assertThat(graph.summary().vertices()).isEqualTo(5);
    assertThat(graph.connected("-9223372036854775808", "007")).isTrue();
    assertThat(graph.isCutVertex(7)).isTrue();
    assertThat(graph.connected("7", "+7")).isFalse();
    assertThat(graph.contains(0)).isFalse();
  }

  @Test
  void whatComesAndGoesInsideAWindowIsNotReported() {
    graph.apply(new ChangeBatch().add(1, 2).add(2, 3));
    ChangeBatch nothing =
        new ChangeBatch()
            .add(1, 3)
            .remove(3, 1)
            .add(9, 1)
            .removeVertex(9)
            .removeVertex(3)
            .add(3, 2);
    assertThat(eventsOf(nothing)).isEmpty();
  }

  @Test
  void aSplitLeavesTheIdWithTheLargerPart() {
    graph.apply(new ChangeBatch().add("a", "b").add("b", "c").add("c", "d").add("d", "e"));
    List<GraphEvent.Part> parts = List.of(new GraphEvent.Part(1, 3), new GraphEvent.Part(2, 2));
    assertThat(eventsOf(new ChangeBatch().remove("b", "c")))
        .containsExactly(
            new GraphEvent.Group(EventType.COMPONENT_SPLIT, 1, 5, parts),
            new GraphEvent.Assignment(EventType.COMPONENT_ASSIGNED, "a", 2L, 1L),
            new GraphEvent.Assignment(EventType.COMPONENT_ASSIGNED, "b", 2L, 1L),
            new GraphEvent.Bridge(EventType.BRIDGE_REMOVED, "b", "c"),
            new GraphEvent.CutVertex(EventType.CUT_VERTEX_REMOVED, "b"),
            new GraphEvent.CutVertex(EventType.CUT_VERTEX_REMOVED, "c"));
  }

  @Test
  void aListenerGetsOnlyWhatItWants() {
    List<EventType> seen = new ArrayList<>();
    graph.apply(
        new ChangeBatch().add(1, 2).add(2, 3),
        new GraphListener() {
          @Override
          public void onEvent(GraphEvent event) {
            seen.add(event.type());
          }

          @Override
          public boolean wants(EventType type) {
            return type == EventType.CUT_VERTEX_ADDED;
          }
        });
    assertThat(seen).containsExactly(EventType.CUT_VERTEX_ADDED);
  }

  @Test
  void aListenerMayWantMoreOnceItHasHeardSomething() {
    graph.apply(new ChangeBatch().add(1, 2).add(2, 3).add(3, 4));
    List<GraphEvent> assignments = new ArrayList<>();
    graph.apply(
        new ChangeBatch().remove(2, 3),
        new GraphListener() {
          private boolean sawSplit;

          @Override
          public void onEvent(GraphEvent event) {
            if (sawSplit) {
              assignments.add(event);
            }
            sawSplit = true;
          }

          @Override
          public boolean wants(EventType type) {
            return type == (sawSplit ? EventType.COMPONENT_ASSIGNED : EventType.COMPONENT_SPLIT);
          }
        });
    assertThat(assignments)
        .containsExactly(
            new GraphEvent.Assignment(EventType.COMPONENT_ASSIGNED, "3", 2L, 1L),
            new GraphEvent.Assignment(EventType.COMPONENT_ASSIGNED, "4", 2L, 1L));
  }

  @Test
  void aListenerThatThrowsLeavesTheBatchAppliedWhole() {
    ChangeBatch batch = new ChangeBatch().add(1, 2).add(2, 3);
    assertThatIllegalStateException()
        .isThrownBy(() -> graph.apply(batch, event -> graph.summary()))
        .withMessageContaining("a listener used it");
    Invariants.check(graph);
    assertThat(graph.counts().values()).containsExactly(3, 2L, 1, 3, 0, 2, 1);
  }

  @Test
  void wrongUseIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DynamicGraph.builder().analyses(Analysis.SCC).build())
        .withMessageContaining("directed(true)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new ChangeBatch().add(1, 2, Double.NaN))
        .withMessageContaining("finite");
    assertThatThrownBy(() -> graph.apply(new ChangeBatch().add(1, 2).expireBefore(5)))
        .hasMessageContaining("expiry(true)");
    assertThat(graph.summary().vertices()).isZero();
    graph.close();
    assertThatThrownBy(() -> graph.apply(new ChangeBatch())).hasMessage("the graph is closed");
  }

  @Test
  void memoryIsReusedUnderEndlessChurn() {
    DynamicGraph churned = DynamicGraph.builder().dropIsolated(true).expiry(true).build();
    long settled = 0;
    for (int window = 0; window < 600; window++) {
      ChangeBatch batch = new ChangeBatch().expireBefore(window - 5);
      for (int i = 100 * window; i < 100 * (window + 1); i++) {
        batch.add(i, i + 1, 1, window).add("v" + i, Integer.toString(i + i % 3), 1, window);
      }
      churned.apply(batch);
      settled = window == 100 ? churned.estimatedBytes() : settled;
    }
    assertThat(churned.summary().edges()).isEqualTo(1200);
    assertThat(churned.spiller().oldestEdgeTime()).isEqualTo(594);
    assertThat(churned.estimatedBytes()).isLessThan(settled + settled / 4);
  }

  private List<GraphEvent> eventsOf(ChangeBatch batch) {
    List<GraphEvent> events = new ArrayList<>();
    graph.apply(batch, events::add);
    return events;
  }
}
