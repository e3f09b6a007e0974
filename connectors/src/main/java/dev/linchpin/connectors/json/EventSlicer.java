package dev.linchpin.connectors.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Cuts an event that is too long into several, each with the same fields and a slice of its list.
 * An item that is too long by itself is cut in the same way. The JSON must have no white space.
 */
public final class EventSlicer {
  private static final JsonFactory FACTORY = new JsonFactory();
  private static final byte[] MORE = ",\"more\":true}".getBytes(StandardCharsets.UTF_8);

  /** Where one value lies in the event. */
  private record Span(int from, int to) {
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
            new EventSlicer(event).cut(new Span(0, event.length), mostBytes - MORE.length));
    for (int i = 0; i < slices.size() - 1; i++) {
      byte[] slice = slices.get(i);
      byte[] marked = Arrays.copyOf(slice, slice.length - 1 + MORE.length);
      System.arraycopy(MORE, 0, marked, slice.length - 1, MORE.length);
      slices.set(i, marked);
    }
    return slices;
  }

  private List<byte[]> cut(Span value, int room) throws IOException {
    if (value.length() <= room) {
      return List.of(Arrays.copyOfRange(json, value.from, value.to));
    }
    List<Span> inner = valuesIn(value);
    if (inner.isEmpty()) {
      return List.of();
    }
    if (json[value.from] == '[') {
      return cutList(inner, room);
    }
    // An answer comes last, after the list of vertices that it repeats, which may be longer.
    List<byte[]> slices = cutField(value, inner.get(inner.size() - 1), room);
    return slices.isEmpty()
        ? cutField(value, Collections.max(inner, Comparator.comparingInt(Span::length)), room)
        : slices;
  }

  private List<byte[]> cutField(Span object, Span field, int room) throws IOException {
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

  private List<byte[]> cutList(List<Span> items, int room) throws IOException {
    List<byte[]> slices = new ArrayList<>();
    for (int first = 0, end; first < items.size(); first = end) {
      int from = items.get(first).from;
      end = first + 1;
      while (end < items.size() && items.get(end).to - from + 2 <= room) {
        end++;
      }
      List<byte[]> parts = cut(new Span(from, items.get(end - 1).to), room - 2);
      if (parts.isEmpty()) {
        return List.of();
      }
      for (byte[] part : parts) {
        byte[] list = new byte[part.length + 2];
        list[0] = '[';
        System.arraycopy(part, 0, list, 1, part.length);
        list[list.length - 1] = ']';
        slices.add(list);
      }
    }
    return slices;
  }

  /** The items of a list, or the values of an object's fields. */
  private List<Span> valuesIn(Span value) throws IOException {
    List<Span> values = new ArrayList<>();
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
        values.add(new Span(from, token.isStructEnd() ? value.to - 1 : next - 1));
      }
    }
    return values;
  }
}
