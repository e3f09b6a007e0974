package dev.linchpin.report;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.IOException;
import java.util.List;

/** Writes events for tests, and keeps the counts that close each window. */
final class EventLog {
  private final Appendable out;
  private final String graph;
  private long window = 1;
  private long vertices;
  private long blocks;
  private long bridges;

  EventLog(Appendable out, String graph) {
    this.out = out;
    this.graph = graph;
  }

  /** Two triangles, joined by a bridge in window 2 that goes again in window 3 and returns in 4. */
  static String twoTriangles(String graph, String left, String right) throws IOException {
    StringBuilder text = new StringBuilder();
    EventLog log = new EventLog(text, graph);
    for (String vertex : List.of("ann", "bob", left, right, "eve", "fay")) {
      log.vertex(vertex);
    }
    log.block(List.of("ann", "bob", left)).block(List.of(right, "eve", "fay")).close();
    log.bridge(left, right, true).close();
    log.event(
        "component.split",
        "\"id\":1,\"size\":6,\"into\":[{\"id\":1,\"size\":3},{\"id\":2,\"size\":3}]");
    log.event("component.assigned", "\"vertex\":" + quote(right) + ",\"id\":2,\"previous\":1");
    log.bridge(left, right, false).close();
    log.bridge(left, right, true).close();
    return text.toString();
  }

  EventLog vertex(String name) throws IOException {
    vertices++;
    return event("component.assigned", "\"vertex\":" + quote(name) + ",\"id\":1,\"previous\":null");
  }

  EventLog block(List<String> members) throws IOException {
    blocks++;
    for (String member : members) {
      event("block.joined", "\"vertex\":" + quote(member) + ",\"id\":" + blocks);
    }
    return this;
  }

  EventLog bridge(String source, String target, boolean added) throws IOException {
    bridges += added ? 1 : -1;
    return event(
        added ? "bridge.added" : "bridge.removed",
        "\"source\":" + quote(source) + ",\"target\":" + quote(target));
  }

  EventLog hub(String vertex, boolean added) throws IOException {
    return event(added ? "hub.added" : "hub.removed", "\"vertex\":" + quote(vertex));
  }

  EventLog close() throws IOException {
    event(
        "window.closed",
        "\"changes\":1,\"vertices\":"
            + vertices
            + ",\"edges\":0,\"components\":1,\"largest_component\":"
            + vertices
            + ",\"blocks\":"
            + blocks
            + ",\"bridges\":"
            + bridges
            + ",\"cut_vertices\":0");
    window++;
    return this;
  }

  EventLog event(String type, String fields) throws IOException {
    out.append(
        "{\"type\":\""
            + type
            + "\",\"graph\":"
            + quote(graph)
            + ",\"window\":"
            + window
            + ","
            + fields
            + "}\n");
    return this;
  }

  private static String quote(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }
}
