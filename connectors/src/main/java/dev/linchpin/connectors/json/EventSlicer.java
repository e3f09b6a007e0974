package dev.linchpin.connectors.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Cuts an event that is too long into several, each with the same fields and a slice of its list.
 * An item that is too long by itself is cut in the same way. The JSON must have no white space.
 */
public final class EventSlicer {
  private static final JsonFactory FACTORY = new JsonFactory();
  private static final byte[] MORE = ",\"more\":true}".getBytes(StandardCharsets.UTF_8);

  /** Where one value lies in the event. */
  private record Range(int from, int to) {
    int length() {
      return to - from;
    }
  }

  private final byte[] json;

  private EventSlicer(byte[] json) {
    this.json = json;
  }

  /** Events of at most so many bytes, all but the last with "more"; none if no cut will do. */
  public static List<byte[]> of(byte[] event, int mostBytes) throws IOException {
    List<byte[]> slices =
        new ArrayList<>(
            new EventSlicer(event).cut(new Range(0, event.length), mostBytes - MORE.length));
    for (int i = 0; i < slices.size() - 1; i++) {
      byte[] open = Arrays.copyOf(slices.get(i), slices.get(i).length - 1);
      slices.set(i, ArrayUtils.addAll(open, MORE));
    }
    return slices;
  }

  private List<byte[]> cut(Range value, int room) throws IOException {
    if (value.length() <= room) {
      return List.of(Arrays.copyOfRange(json, value.from, value.to));
    }
    List<Range> inner = valuesIn(value);
    if (inner.isEmpty()) {
      return List.of();
    }
    if (json[value.from] == '[') {
      return cutList(inner, room);
    }
    // An answer comes last, after the list of vertices that it repeats, which may be longer.
    List<byte[]> slices = cutField(value, inner.get(inner.size() - 1), room);
    return slices.isEmpty()
        ? cutField(value, Collections.max(inner, Comparator.comparingInt(Range::length)), room)
        : slices;
  }

  private List<byte[]> cutField(Range object, Range field, int room) throws IOException {
    List<byte[]> slices = new ArrayList<>();
    for (byte[] part : cut(field, room - (object.length() - field.length()))) {
      ByteArrayOutputStream slice = new ByteArrayOutputStream();
      slice.write(json, object.from, field.from - object.from);
      slice.writeBytes(part);
      slice.write(json, field.to, object.to - field.to);
      slices.add(slice.toByteArray());
    }
    return slices;
  }

  private List<byte[]> cutList(List<Range> items, int room) throws IOException {
    List<byte[]> slices = new ArrayList<>();
    for (int first = 0, end; first < items.size(); first = end) {
      int from = items.get(first).from;
      end = first + 1;
      while (end < items.size() && items.get(end).to - from + 2 <= room) {
        end++;
      }
      List<byte[]> parts = cut(new Range(from, items.get(end - 1).to), room - 2);
      if (parts.isEmpty()) {
        return List.of();
      }
      for (byte[] part : parts) {
        slices.add(
            ByteBuffer.allocate(part.length + 2).put((byte) '[').put(part).put((byte) ']').array());
      }
    }
    return slices;
  }

  /** The items of a list, or the values of an object's fields. */
  private List<Range> valuesIn(Range value) throws IOException {
    List<Range> values = new ArrayList<>();
    if (json[value.from] != '[' && json[value.from] != '{') {
      return values;
    }
    try (JsonParser parser = FACTORY.createParser(json, value.from, value.length())) {
      parser.nextToken();
      for (JsonToken token = parser.nextToken(); !token.isStructEnd(); ) {
        if (token == JsonToken.FIELD_NAME) {
          parser.nextToken();
        }
        int from = value.from + (int) parser.currentTokenLocation().getByteOffset();
        token = parser.skipChildren().nextToken();
        int next = value.from + (int) parser.currentTokenLocation().getByteOffset();
        values.add(new Range(from, token.isStructEnd() ? value.to - 1 : next - 1));
      }
    }
    return values;
  }
}
