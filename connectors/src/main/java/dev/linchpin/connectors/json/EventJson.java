package dev.linchpin.connectors.json;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.Summary;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.json.JsonBuffer;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The fields of events that follow {@code type}, {@code graph} and {@code window}. */
final class EventJson {
  private EventJson() {}

  static void fields(GraphEvent event, JsonBuffer json) {
    if (event instanceof GraphEvent.Assignment assignment) {
      json.raw(",\"vertex\":").text(assignment.vertex());
      id(assignment.id(), json.raw(",\"id\":"));
      id(assignment.previous(), json.raw(",\"previous\":"));
    } else if (event instanceof GraphEvent.Membership membership) {
      json.raw(",\"vertex\":").text(membership.vertex()).raw(",\"id\":").number(membership.id());
    } else if (event instanceof GraphEvent.Bridge bridge) {
      json.raw(",\"source\":").text(bridge.source()).raw(",\"target\":").text(bridge.target());
    } else if (event instanceof GraphEvent.CutVertex cut) {
      json.raw(",\"vertex\":").text(cut.vertex());
    } else if (event instanceof GraphEvent.Group group) {
      group(group, json);
    } else {
      GraphEvent.ForestEdge edge = (GraphEvent.ForestEdge) event;
      json.raw(",\"source\":").text(edge.source()).raw(",\"target\":").text(edge.target());
      json.raw(",\"weight\":").decimal(edge.weight());
    }
  }

  static void fields(LinchpinEvent.WindowClosed event, Set<Analysis> analyses, JsonBuffer json) {
    Instant start = event.start();
    Instant end = event.end();
    if (start != null && end != null) {
      json.raw(",\"start\":").text(start.toString()).raw(",\"end\":").text(end.toString());
    }
    json.raw(",\"changes\":").number(event.changes()).raw(",");
    counts(event.summary(), analyses, json);
  }

  /** Writes the counts of the analyses that run, with no comma before the first. */
  static void counts(Summary summary, Set<Analysis> analyses, JsonBuffer json) {
    json.raw("\"vertices\":").number(summary.vertices()).raw(",\"edges\":").number(summary.edges());
    if (analyses.contains(Analysis.COMPONENTS)) {
      json.raw(",\"components\":").number(summary.components());
      json.raw(",\"largest_component\":").number(summary.largestComponent());
    }
    if (analyses.contains(Analysis.BICONNECTIVITY)) {
      json.raw(",\"blocks\":").number(summary.blocks());
      json.raw(",\"bridges\":").number(summary.bridges());
      json.raw(",\"cut_vertices\":").number(summary.cutVertices());
    }
    if (analyses.contains(Analysis.SCC)) {
      json.raw(",\"sccs\":").number(summary.sccs());
      json.raw(",\"largest_scc\":").number(summary.largestScc());
    }
    if (analyses.contains(Analysis.FOREST)) {
      json.raw(",\"forest_edges\":").number(summary.forestEdges());
      json.raw(",\"forest_weight\":").decimal(summary.forestWeight());
    }
  }

  private static void group(GraphEvent.Group group, JsonBuffer json) {
    json.raw(",\"id\":").number(group.id()).raw(",\"size\":").number(group.size());
    if (!group.parts().isEmpty()) {
      String before = group.type().jsonName().endsWith("merged") ? ",\"from\":[" : ",\"into\":[";
      for (GraphEvent.Part part : group.parts()) {
        json.raw(before).raw("{\"id\":").number(part.id());
        json.raw(",\"size\":").number(part.size()).raw("}");
        before = ",";
      }
      json.raw("]");
    }
  }

  private static void id(@Nullable Long id, JsonBuffer json) {
    if (id == null) {
      json.raw("null");
    } else {
      json.number(id);
    }
  }
}
