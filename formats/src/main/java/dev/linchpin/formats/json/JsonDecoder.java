package dev.linchpin.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.linchpin.formats.capture.NullValues;
import dev.linchpin.formats.nested.JsonFlattener;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.BufferedChanges;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.JsonTrees;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.text.CommentLines;
import dev.linchpin.formats.text.Frames;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Turns one JSON record, plain or captured from a table, into changes. */
public final class JsonDecoder {
  private static final int PARSED_PER_TEMPLATE = 64;

  private final ReadContext context;
  private final NestedDecoder nested;

  private final @Nullable Layout givenColumns;
  private @Nullable JsonTemplate template;
  private long parsed;

  /** A whole file, unlike a topic, is always read from its start. */
  public JsonDecoder(ReadContext context, boolean wholeFile) {
    this.context = context;
    ReadOptions options = context.options();
    givenColumns =
        options.columns.isEmpty()
            ? null
            : ColumnNames.byPosition(options, options.columns, List.of());
    nested = new NestedDecoder(context, wholeFile);
  }

  /** Takes the input's conventions from the objects at its start, and describes the first. */
  String learn(String head) throws IOException, BadRecord {
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(head)) {
      return nested.learn(() -> nextObject(parser, head));
    }
  }

  /** The same from one value, whose list may go on past the sample. */
  String learnFromList(String head) throws IOException, BadRecord {
    nested.json.readStart(head);
    AtomicBoolean unread = new AtomicBoolean(true);
    return nested.learn(() -> unread.getAndSet(false));
  }

  public String description() {
    return "JSON" + nested.describeLast();
  }

  /** Hands over the changes of the current frame; false if it is blank or a comment. */
  boolean decode(Frames frames, ChangeHandler handler) throws BadRecord {
    if (!frames.isOverlong()
        && decodeByTemplate(frames.buffer.bytes, frames.buffer.start, frames.end, handler)) {
      return true;
    }
    String text = frames.text();
    boolean isRecord = text.startsWith("{") || CommentLines.hasSubstance(text);
    if (isRecord) {
      decode(text, handler);
    }
    return isRecord;
  }

  /** Hands over the changes of a text that is one JSON value. */
  public void decode(String text, ChangeHandler handler) throws BadRecord {
    Row row = nested.record.row;
    if (!nested.json.readWhole(text)) {
      context.nulls().decodeWritten(handler);
    } else if (nested.json.isPositional()) {
      Layout layout =
          givenColumns != null ? givenColumns : BareRows.layoutOf(row, context.rows().words);
      context.nulls().follow(layout, NullValues.Deletes.PLAIN);
      context.rows().decode(row, layout, handler);
    } else if (!nested.expandsLists() && nested.shape().isBatch()) {
      decodeBatch(text, handler);
    } else {
      // Only now and then, so that input which fits no template does not pay for trying.
      if (!nested.expandsLists() && parsed++ % PARSED_PER_TEMPLATE == 0) {
        JsonTemplate learnt =
            JsonTemplate.of(nested.shape(), text.getBytes(StandardCharsets.UTF_8));
        template = learnt == null ? template : learnt;
      }
      nested.decode(handler);
    }
  }

  /** Returns false unless the bytes are written like the records before. */
  public boolean decodeByTemplate(byte[] bytes, int from, int to, ChangeHandler handler)
      throws BadRecord {
    JsonTemplate known = template;
    nested.record.begin();
    if (known == null || !known.read(bytes, from, to, nested.record.row)) {
      return false;
    }
    nested.decode(known.shape, handler);
    return true;
  }

  /** Canal's record has all rows that a statement changed, and a fault in one rejects it whole. */
  private void decodeBatch(String text, ChangeHandler handler) throws BadRecord {
    BufferedChanges all = new BufferedChanges();
    try {
      ObjectNode record = JsonTrees.MAPPER.readValue(text, ObjectNode.class);
      JsonNode rows = record.path("data");
      JsonNode old = record.path("old");
      record.remove("sql");
      record.properties().removeIf(field -> field.getValue().isContainerNode());
      for (int i = 0; i < rows.size(); i++) {
        context.rows().fieldsRead.clear();
        nested.json.readWhole(
            record.<ObjectNode>set("data", rows.get(i)).set("old", old.get(i)).toString());
        nested.decode(all);
      }
    } catch (IOException e) {
      throw JsonFlattener.invalid(e);
    }
    all.handTo(handler);
  }

  private boolean nextObject(JsonParser parser, String text) throws IOException, BadRecord {
    for (JsonToken token; (token = parser.nextToken()) != null; ) {
      if (token == JsonToken.START_OBJECT) {
        nested.json.read(parser, text);
        return true;
      }
    }
    return false;
  }
}
