package dev.linchpin.report;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.reading.InputException;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Reads files of events, which may be compressed. */
final class EventFiles {

  private static final String NOT_EVENTS = "this is not an event; give the output of linchpin run";

  private EventFiles() {}

  /**
   * Hands over a file's events, in one reused object.
   *
   * @param name what messages call the file
   * @return false if the last event is cut off, as it is while a job still writes
   */
  static boolean read(Path file, String name, Consumer<Event> consumer) throws IOException {
    boolean whole = true;
    try (Unpacker unpacker = Unpacker.of(file)) {
      for (Unpacker.Member member; (member = unpacker.next()) != null; ) {
        whole &= read(member.content(), name, consumer);
      }
    }
    return whole;
  }

  private static boolean read(InputStream in, String name, Consumer<Event> consumer)
      throws IOException {
    Event event = new Event();
    // By graph, the parts so far of a merge or a split that a topic got in slices.
    Map<String, LongArrayList> slices = new HashMap<>();
    boolean any = false;
    JsonParser parser = Page.JSON.createParser(in);
    try {
      for (JsonToken token; (token = parser.nextToken()) != null; any = true) {
        if (token == JsonToken.START_OBJECT) {
          event.read(parser);
        }
        boolean placed = event.window >= 0 || !event.needsWindow();
        if (token != JsonToken.START_OBJECT || event.type.isEmpty() || (!placed && !any)) {
          throw new InputException(name + ":" + parser.currentLocation().getLineNr(), NOT_EVENTS);
        }
        LongArrayList earlier = event.isOfGraph() ? slices.remove(event.graph) : null;
        if (earlier != null) {
          event.partSizes.addAll(0, earlier);
        }
        if (event.more && event.isOfGraph()) {
          slices.put(event.graph, event.partSizes.clone());
        } else {
          consumer.accept(event);
        }
      }
      return true;
    } catch (JsonProcessingException e) {
      int line = parser.currentLocation().getLineNr();
      if (any && (e instanceof JsonEOFException || isOnLastLine(parser, in))) {
        return false;
      }
      throw new InputException(name + ":" + line, NOT_EVENTS);
    } finally {
      parser.close();
    }
  }

  private static boolean isOnLastLine(JsonParser parser, InputStream in) throws IOException {
    return parser.releaseBuffered(OutputStream.nullOutputStream()) <= 0 && in.read() < 0;
  }
}
