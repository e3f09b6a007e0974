package dev.linchpin.formats.testkit;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.reading.ReadOptions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The graphs that a reader's changes make, taken in time order as the job takes them. */
public final class AppliedGraphs {
  private AppliedGraphs() {}

  /** The changes from one time up to, but not including, another. */
  public static ChangeBatch between(ChangeColumns all, long start, long end) {
    ChangeColumns window = new ChangeColumns();
    IntStream.range(0, all.size())
        .filter(row -> all.time(row) >= start && all.time(row) < end)
        .boxed()
        .sorted(Comparator.comparingLong(all::time))
        .forEach(row -> window.append(all, row));
    return new ChangeBatch(window);
  }

  /** The counts, the bridges and the forest, none of which depends on how the graph came to be. */
  public static List<Object> structure(DynamicGraph graph) {
    List<Object> facts = new ArrayList<>(List.of(graph.summary()));
    graph.describe(
        event -> {
          if (event instanceof GraphEvent.Bridge || event instanceof GraphEvent.ForestEdge) {
            facts.add(event);
          }
        });
    return facts;
  }

  /** Vertices, edges and components, and then a spanning forest: {@code 3/2/1 a-b b-c}. */
  public static String graph(ReadResult read, ReadOptions options, long end) {
    List<String> graphs = new ArrayList<>();
    read.columns.forEach(
        (name, changes) -> {
          DynamicGraph graph =
              DynamicGraph.builder()
                  .analyses(Analysis.COMPONENTS, Analysis.FOREST)
                  .directed(options.directed)
                  .edgeIds(options.hasEdgeIds())
                  .build();
          graph.apply(between(changes, Long.MIN_VALUE, end));
          Summary counts = graph.summary();
          StringBuilder text =
              new StringBuilder(
                  "%d/%d/%d".formatted(counts.vertices(), counts.edges(), counts.components()));
          for (Object fact : structure(graph)) {
            if (fact instanceof GraphEvent.ForestEdge edge) {
              text.append(" ").append(edge.source()).append("-").append(edge.target());
            }
          }
          graphs.add(text.toString());
        });
    return String.join("; ", graphs);
  }
}
