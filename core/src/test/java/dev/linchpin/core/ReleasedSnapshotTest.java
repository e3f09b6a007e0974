package dev.linchpin.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.testkit.Invariants;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * What releases wrote after the first {@link #SAVED_AFTER} batches. It must open in every later
 * release, so never write the files again, nor change the batches.
 */
class ReleasedSnapshotTest {
  static final int SAVED_AFTER = 40;

  private static final int BATCHES = 120;
  private static final int VERTICES = 90;
  private static final int NEIGHBOURHOOD = 6;
  private static final int BATCHES_TO_LIVE = 8;

  @Test
  void goesOnAsAnUnbrokenGraphWithEveryAnalysis() throws IOException {
    try (InputStream saved = getClass().getResourceAsStream("/format-1/every-analysis.snapshot");
        DynamicGraph restored = options().restore(saved);
        DynamicGraph unbroken = options().build()) {
      List<ChangeBatch> batches = batches();
      batches.subList(0, SAVED_AFTER).forEach(unbroken::apply);
      assertThat(restored.summary())
          .isEqualTo(unbroken.summary())
          .isEqualTo(new Summary(94, 133, 9, 24, 10, 17, 24, 69, 6, 85, 141.25, null));
      assertThat(structure(restored)).isEqualTo(structure(unbroken));

      Set<EventType> seen = EnumSet.noneOf(EventType.class);
      for (ChangeBatch batch : batches.subList(SAVED_AFTER, BATCHES)) {
        List<GraphEvent> events = events(restored, batch);
        assertThat(events).isEqualTo(events(unbroken, batch));
        Invariants.check(restored);
        events.forEach(event -> seen.add(event.type()));
      }
      assertThat(seen).as("the types of event that release 0.1.0 has").hasSize(22);
    }
  }

  @Test
  void goesOnAsAnUnbrokenGraphWithTwoEdgeAndHubs() throws IOException {
    DynamicGraph.Builder builder =
        options().analyses(Analysis.COMPONENTS, Analysis.TWO_EDGE).maxDegree(4);
    try (InputStream saved = getClass().getResourceAsStream("/format-1/two-edge-hubs.snapshot");
        DynamicGraph restored = builder.restore(saved);
        DynamicGraph unbroken = builder.build()) {
      batches().subList(0, SAVED_AFTER).forEach(unbroken::apply);
      assertThat(structure(restored))
          .isEqualTo(structure(unbroken))
          .extracting(GraphEvent::type)
          .contains(EventType.HUB_ADDED, EventType.TWO_EDGE_CREATED);
      for (ChangeBatch batch : batches().subList(SAVED_AFTER, BATCHES)) {
        assertThat(events(restored, batch)).isEqualTo(events(unbroken, batch));
      }
    }
  }

  static DynamicGraph.Builder options() {
    return DynamicGraph.builder()
        .analyses(Analysis.COMPONENTS, Analysis.BICONNECTIVITY, Analysis.SCC, Analysis.FOREST)
        .directed(true)
        .parallelEdges(true)
        .expiry(true);
  }

  /** Edges join near vertices, which makes many small groups, and copies of an edge. */
  static List<ChangeBatch> batches() {
    // Random's sequence is part of its specification.
    Random random = new Random(1);
    List<ChangeBatch> batches = new ArrayList<>();
    for (int time = 0; time < BATCHES; time++) {
      ChangeBatch batch = new ChangeBatch().expireBefore(time - BATCHES_TO_LIVE);
      for (int i = 0; i < 30; i++) {
        int near = random.nextInt(VERTICES);
        String source = id(near + random.nextInt(NEIGHBOURHOOD));
        String target = id(near + random.nextInt(NEIGHBOURHOOD));
        switch (random.nextInt(20)) {
          case 0 -> batch.removeVertex(source);
          case 1, 2, 3, 4 -> batch.remove(source, target);
          default -> batch.add(source, target, (random.nextInt(40) - 8) / 4.0, time);
        }
      }
      batches.add(batch);
    }
    return batches;
  }

  private static String id(int vertex) {
    return switch (vertex % 5) {
      case 0 -> "zo\u00eb " + vertex;
      case 1 -> "00" + vertex;
      case 2 -> Long.toString(Long.MIN_VALUE + vertex);
      default -> Integer.toString(vertex);
    };
  }

  private static List<GraphEvent> structure(DynamicGraph graph) {
    List<GraphEvent> events = new ArrayList<>();
    graph.describe(events::add);
    return events;
  }

  private static List<GraphEvent> events(DynamicGraph graph, ChangeBatch batch) {
    List<GraphEvent> events = new ArrayList<>();
    graph.apply(batch, events::add);
    return events;
  }
}
