package dev.linchpin.core.internal.algorithm.msf;

import static dev.linchpin.core.Analysis.FOREST;
import static dev.linchpin.core.EventType.FOREST_EDGE_ADDED;
import static dev.linchpin.core.EventType.FOREST_EDGE_REMOVED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.GraphEvent.ForestEdge;
import dev.linchpin.core.internal.spi.util.SizeLimitError;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.Invariants;
import dev.linchpin.core.testkit.OracleCheck;
import dev.linchpin.core.testkit.Seeds;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MinimumForestTest {
  private final DynamicGraph.Builder builder =
      DynamicGraph.builder().analyses(FOREST).tuning(new Tuning(Tuning.Rebuild.NEVER, false));

  @Property(tries = 75)
  void agreesWithTheOracle(@ForAll long seed) {
    new OracleCheck(seed, FOREST).run();
  }

  @Property(tries = 8)
  void agreesOnLargerGraphs(@ForAll long seed) {
    new OracleCheck(seed, FOREST).size(500, 30).run();
  }

  @Test
  void refusesMoreVerticesThanItsArrayCanHold() {
    assertThatThrownBy(() -> new LinkCutTrees(null).grow(270_000_000))
        .isInstanceOf(SizeLimitError.class);
  }

  @Test
  void aNewWeightIsARemovalThenAnAddition() {
    DynamicGraph graph = builder.build();
    graph.apply(new ChangeBatch().add("b", "a", 1).add("b", "c", 2));
    assertThat(events(graph, new ChangeBatch().add("c", "b", 7).add("a", "b", -1)))
        .containsExactly(
            new ForestEdge(FOREST_EDGE_REMOVED, "a", "b", 1),
            new ForestEdge(FOREST_EDGE_REMOVED, "b", "c", 2),
            new ForestEdge(FOREST_EDGE_ADDED, "a", "b", -1),
            new ForestEdge(FOREST_EDGE_ADDED, "b", "c", 7));
  }

  @Test
  void describesItselfInOrderWithZeroUnsigned() {
    DynamicGraph graph = builder.build();
    graph.apply(new ChangeBatch().add(10, 9, -0.0).add(9, 2, 3).add(2, 10, 3));
    List<GraphEvent> events = new ArrayList<>();
    graph.describe(events::add);
    assertThat(events)
        .containsExactly(
            new ForestEdge(FOREST_EDGE_ADDED, "2", "9", 3),
            new ForestEdge(FOREST_EDGE_ADDED, "9", "10", 0.0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
  void rejectsAWeightThatIsNotFinite(double weight) {
    assertThatIllegalArgumentException().isThrownBy(() -> new ChangeBatch().add(1, 2, weight));
  }

  @Test
  void theWeightDoesNotDriftAndSurvivesARestore() throws IOException {
    SplittableRandom random = new SplittableRandom(Seeds.of("one case"));
    DynamicGraph graph = builder.build();
    graph.apply(new ChangeBatch().add(0, 1, 0.1));
    for (int i = 0; i < 2000; i++) {
      double weight = Math.scalb(random.nextDouble(-1, 1), random.nextInt(-200, 200));
      graph.apply(new ChangeBatch().add(1, 2 + i % 7, weight));
    }
    DynamicGraph restored = builder.restore(new ByteArrayInputStream(OracleCheck.snapshot(graph)));
    assertThat(restored.summary()).isEqualTo(graph.summary());
    for (int leaf = 2; leaf < 9; leaf++) {
      graph.apply(new ChangeBatch().removeVertex(leaf));
    }
    assertThat(graph.summary().forestWeight()).isEqualTo(0.1);
  }

  @Test
  void aDeepTreeTakesShortcutsAndLosesThem() {
    int length = 200_000;
    DynamicGraph graph = builder.build();
    ChangeBatch path = new ChangeBatch();
    for (int v = 1; v < length; v++) {
      path.add(v - 1, v, 2);
    }
    graph.apply(path);
    for (int v = 0; v < 50; v++) {
      graph.apply(new ChangeBatch().add(v, length - 1 - v, 1));
      assertThat(graph.summary().forestWeight()).isEqualTo(2.0 * (length - 1) - 1);
      graph.apply(new ChangeBatch().remove(v, length - 1 - v));
    }
    assertThat(graph.summary().forestWeight()).isEqualTo(2.0 * (length - 1));
  }

  @Test
  void theRimOfAWheelTakesOverFromItsHub() {
    int rim = 20_000;
    ChangeBatch wheel = new ChangeBatch();
    for (int v = 1; v <= rim; v++) {
      wheel.add(0, v, 1).add(v, v % 100 == 0 ? v : v + 1, 5);
    }
    DynamicGraph graph = builder.build();
    graph.apply(wheel);
    graph.apply(new ChangeBatch().removeVertex(0));
    assertThat(graph.summary().forestEdges()).isEqualTo(rim - rim / 100);
    Invariants.check(graph);
  }

  @Test
  void rebuildsForALargeWindowOnly() {
    ChangeBatch ladder = new ChangeBatch();
    for (int v = 0; v < 10_000; v++) {
      ladder.add(v, v + 1, v % 7).add(v, v + 2, v % 5);
    }
    DynamicGraph graph = builder.tuning(Tuning.DEFAULT).build();
    graph.apply(ladder);
    assertThat(graph.rebuilds()).isEqualTo(1);
    for (int v = 0; v < 10_000; v += 100) {
      graph.apply(new ChangeBatch().remove(v, v + 2).add(v, v + 3, 0));
    }
    assertThat(graph.rebuilds()).isEqualTo(1);
    Invariants.check(graph);
  }

  private static List<GraphEvent> events(DynamicGraph graph, ChangeBatch batch) {
    List<GraphEvent> events = new ArrayList<>();
    graph.apply(batch, events::add);
    return events;
  }
}
