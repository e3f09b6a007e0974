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

/** The windows whose events a transaction holds, for the message if it cannot be committed. */
final class WindowRanges {
  private static final int MOST_GRAPHS = 10;
  private static final JsonFactory FACTORY = new JsonFactory();
  private static final long NO_WINDOW = -1;
  private static final byte[] REJECTION =
      ("{\"type\":\"" + JsonOutput.REJECTED).getBytes(StandardCharsets.UTF_8);

  /** Two of a graph's events. They are parsed only when the range is asked for. */
  private static final class Range {
    final byte[] first;
    byte[] last;

    Range(byte[] event) {
      first = event;
      last = event;
    }
  }

  private final Map<String, Range> ranges = new LinkedHashMap<>();
  private boolean hasMoreGraphs;
  private boolean hasOtherEvents;

  /** The window of one event. */
  static String describe(String graph, byte[] event) throws IOException {
    WindowRanges one = new WindowRanges();
    one.add(graph, event);
    return one.describe();
  }

  void add(String graph, byte[] event) throws IOException {
    Range range = ranges.get(graph);
    if (range == null && ranges.size() == MOST_GRAPHS) {
      hasMoreGraphs = true;
    } else if (isRejection(event) || (range == null && windowOf(event) == NO_WINDOW)) {
      hasOtherEvents = true;
    } else if (range == null) {
      ranges.put(graph, new Range(event));
    } else {
      range.last = event;
    }
  }

  /** Such as "windows 3 to 7 of graph 'berlin'". */
  String describe() throws IOException {
    List<String> parts = new ArrayList<>();
    for (Map.Entry<String, Range> each : ranges.entrySet()) {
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
