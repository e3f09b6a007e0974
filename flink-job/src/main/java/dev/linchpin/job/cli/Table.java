package dev.linchpin.job.cli;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.flink.internal.json.JsonBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A table that can be exported. Its rows are the events that would build the graph from nothing.
 */
enum Table {
  COMPONENTS(Analysis.COMPONENTS, EventType.COMPONENT_ASSIGNED, "vertex,component"),
  BRIDGES(Analysis.BICONNECTIVITY, EventType.BRIDGE_ADDED, "source,target"),
  CUT_VERTICES(Analysis.BICONNECTIVITY, EventType.CUT_VERTEX_ADDED, "vertex"),
  BLOCKS(Analysis.BICONNECTIVITY, EventType.BLOCK_JOINED, "block,vertex"),
  SCCS(Analysis.SCC, EventType.SCC_ASSIGNED, "vertex,scc"),
  FOREST(Analysis.FOREST, EventType.FOREST_EDGE_ADDED, "source,target,weight");

  final Analysis analysis;
  final EventType event;
  private final String columns;

  Table(Analysis analysis, EventType event, String columns) {
    this.analysis = analysis;
    this.event = event;
    this.columns = columns;
  }

  String fileName() {
    return name().toLowerCase(Locale.ROOT) + ".csv";
  }

  List<String> header() {
    return List.of(("graph,window," + columns).split(",", -1));
  }

  static List<String> row(String graph, long window, GraphEvent event) {
    List<String> row = new ArrayList<>(List.of(safe(graph), Long.toString(window)));
    if (event instanceof GraphEvent.Assignment assignment) {
      row.addAll(List.of(safe(assignment.vertex()), String.valueOf(assignment.id())));
    } else if (event instanceof GraphEvent.Membership membership) {
      row.addAll(List.of(Long.toString(membership.id()), safe(membership.vertex())));
    } else if (event instanceof GraphEvent.Bridge bridge) {
      row.addAll(List.of(safe(bridge.source()), safe(bridge.target())));
    } else if (event instanceof GraphEvent.CutVertex cut) {
      row.add(safe(cut.vertex()));
    } else {
      GraphEvent.ForestEdge edge = (GraphEvent.ForestEdge) event;
      String weight = new JsonBuffer().decimal(edge.weight()).toString();
      row.addAll(List.of(safe(edge.source()), safe(edge.target()), weight));
    }
    return row;
  }

  /**
   * Puts an apostrophe before text that a spreadsheet would run as a formula. Text that starts with
   * an apostrophe gets one too, so that taking one away always gives the id back.
   */
  static String safe(String text) {
    String start = text.stripLeading();
    boolean formula =
        (!start.isEmpty() && "=+-@\uff1d\uff0b\uff0d\uff20".indexOf(start.charAt(0)) >= 0)
            || (!text.isEmpty() && "'\t\r\n".indexOf(text.charAt(0)) >= 0);
    return formula && !text.matches("-\\d+") ? "'" + text : text;
  }
}
