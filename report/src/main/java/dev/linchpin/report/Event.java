package dev.linchpin.report;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The fields of one event that a report uses. Reused from event to event. */
final class Event {
  /** The counts of {@code window.closed}. */
  static final List<String> COUNTS =
      List.of(
          "changes",
          "vertices",
          "edges",
          "components",
          "largest_component",
          "blocks",
          "bridges",
          "cut_vertices",
          "sccs",
          "largest_scc",
          "two_edge_components",
          "largest_two_edge_component");

  /** A number that is absent or null. */
  static final long NONE = -1;

  String type = "";
  String graph = "";
  long window;
  long id;
  long previous;
  long size;

  /** The vertex, or the source of an edge. */
  String vertex = "";

  String target = "";
  String start = "";
  String end = "";
  final long[] counts = new long[COUNTS.size()];

  /** Of the groups merged from or split into. */
  final LongArrayList partSizes = new LongArrayList();

  /** Whether the list goes on in the graph's next event. */
  boolean more;

  long count(String name) {
    return counts[COUNTS.indexOf(name)];
  }

  /** False for rejections and for the answers to questions. */
  boolean isOfGraph() {
    return window >= 0 && needsWindow();
  }

  boolean needsWindow() {
    return !type.equals("answer") && !type.equals("input.rejected");
  }

  boolean isOfHub() {
    return type.startsWith("hub.");
  }

  boolean closesWindow() {
    return type.equals("window.closed");
  }

  /** Reads the object that starts at the parser's current token. */
  void read(JsonParser parser) throws IOException {
    type = graph = vertex = target = start = end = "";
    window = id = previous = size = NONE;
    Arrays.fill(counts, NONE);
    partSizes.clear();
    more = false;
    for (String name; (name = parser.nextFieldName()) != null; parser.skipChildren()) {
      parser.nextToken();
      switch (name) {
        case "type" -> type = parser.getText();
        case "graph" -> graph = parser.getText();
        case "window" -> window = parser.getValueAsLong(NONE);
        case "id" -> id = number(parser);
        case "previous" -> previous = number(parser);
        case "size" -> size = number(parser);
        case "vertex", "source" -> vertex = parser.getText();
        case "target" -> target = parser.getText();
        case "start" -> start = Page.shorten(parser.getText());
        case "end" -> end = Page.shorten(parser.getText());
        case "more" -> more = parser.getValueAsBoolean();
        case "from", "into" -> readParts(parser);
        default -> {
          if (COUNTS.contains(name)) {
            counts[COUNTS.indexOf(name)] = number(parser);
          }
        }
      }
    }
  }

  private void readParts(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      return;
    }
    while (parser.nextToken() == JsonToken.START_OBJECT) {
      long partSize = 0;
      for (String name; (name = parser.nextFieldName()) != null; parser.skipChildren()) {
        parser.nextToken();
        partSize = name.equals("size") ? number(parser) : partSize;
      }
      partSizes.add(partSize);
    }
  }

  private static long number(JsonParser parser) throws IOException {
    return parser.currentToken() == JsonToken.VALUE_NUMBER_INT ? parser.getLongValue() : NONE;
  }
}
