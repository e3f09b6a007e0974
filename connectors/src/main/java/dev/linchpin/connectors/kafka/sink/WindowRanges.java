package dev.linchpin.connectors.kafka.sink;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.linchpin.connectors.json.JsonOutput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The windows whose events a transaction holds, for the message if it comes to grief. */
final class WindowRanges {
  private static final int MOST_GRAPHS = 10;
  private static final JsonFactory FACTORY = new JsonFactory();
  private static final long NO_WINDOW = -1;
  private static final byte[] REJECTION =
      ("{\"type\":\"" + JsonOutput.REJECTED).getBytes(StandardCharsets.UTF_8);

  /** Two of a graph's events. They are parsed only when the span is asked for. */
  private static final class Span {
    final byte[] first;
    byte[] last;

    Span(byte[] event) {
      first = event;
      last = event;
    }
  }

  private final Map<String, Span> spans = new LinkedHashMap<>();
  private boolean hasMoreGraphs;
  private boolean hasOtherEvents;

  /** The window of one event. */
  static String describe(String graph, byte[] event) throws IOException {
    WindowRanges one = new WindowRanges();
    one.add(graph, event);
    return one.describe();
  }

  void add(String graph, byte[] event) throws IOException {
    Span span = spans.get(graph);
    if (span == null && spans.size() == MOST_GRAPHS) {
      hasMoreGraphs = true;
    } else if (isRejection(event) || (span == null && windowOf(event) == NO_WINDOW)) {
      hasOtherEvents = true;
    } else if (span == null) {
      spans.put(graph, new Span(event));
    } else {
      span.last = event;
    }
  }

  /** Such as "windows 3 to 7 of graph 'berlin'". */
  String describe() throws IOException {
    List<String> parts = new ArrayList<>();
    for (Map.Entry<String, Span> each : spans.entrySet()) {
      long first = windowOf(each.getValue().first);
      long last = windowOf(each.getValue().last);
      parts.add(
          (first == last ? "window " + first : "windows " + first + " to " + last)
              + " of graph '"
              + each.getKey()
              + "'");
    }
    if (hasMoreGraphs) {
      parts.add("windows of further graphs");
    }
    if (hasOtherEvents) {
      parts.add("rejections or answers");
    }
    return String.join(", ", parts);
  }

  private static boolean isRejection(byte[] event) {
    return Arrays.equals(
        event, 0, Math.min(event.length, REJECTION.length), REJECTION, 0, REJECTION.length);
  }

  private static long windowOf(byte[] event) throws IOException {
    try (JsonParser parser = FACTORY.createParser(event)) {
      parser.nextToken();
      for (String name; (name = parser.nextFieldName()) != null; parser.skipChildren()) {
        parser.nextToken();
        if (name.equals("window")) {
          return parser.getValueAsLong(NO_WINDOW);
        }
      }
      return NO_WINDOW;
    }
  }
}
