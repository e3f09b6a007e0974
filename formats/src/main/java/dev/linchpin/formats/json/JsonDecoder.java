package dev.linchpin.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.linchpin.formats.capture.NullValues;
import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.JsonFlattener;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.nested.NestedReader;
import dev.linchpin.formats.nested.RecordShape;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Deferred;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordDecoder;
import dev.linchpin.formats.spi.RecordValue;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns one JSON record, plain or captured from a table, into changes. */
final class JsonDecoder implements RecordDecoder {
  private static final int PARSED_PER_TEMPLATE = 64;
  private final ReadContext context;
  private final ReadOptions options;
  private final RowDecoder decoder;

  private final NullValues nulls;
  private final NestedDecoder nested;
  private final JsonFlattener flattener;
  private final FlatRecord record;
  private @Nullable JsonTemplate template;
  private long parsed;
  private boolean inBatch;
  private final Layout givenColumns;

  JsonDecoder(ReadContext context, boolean wholeFile) {
    this.context = context;
    options = context.options();
    decoder = context.rows();

    nulls = context.evidence().nulls();
    givenColumns = ColumnNames.byPosition(options, options.columns(), List.of());
    nested = new NestedDecoder(context, wholeFile);
    flattener = nested.json();
    record = nested.record();
  }

  /** Takes the input's conventions from its start, and describes its first record. */
  String learn(String head) throws BadRecord {
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(head)) {
      return NestedReader.learn(() -> nextObject(parser), nested, context);
    } catch (IOException e) {
      throw JsonFlattener.invalid(e);
    }
  }

  /** The same for one value whose list goes on past the sample. */
  String learnCutOff(String head) throws IOException, BadRecord {
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(head)) {
      parser.nextToken();
      flattener.read(parser);
    } catch (IOException | BadRecord cutOff) {
      // Its first elements have been laid out.
    }
    Iterator<FlatRecord> once = List.of(record).iterator();
    return NestedReader.learn(() -> once.hasNext() && once.next() != null, nested, context);
  }

  private boolean nextObject(JsonParser parser) throws IOException, BadRecord {
    for (JsonToken token; (token = parser.nextToken()) != null; ) {
      if (token == JsonToken.START_OBJECT) {
        flattener.read(parser);
        return true;
      }
    }
    return false;
  }

  @Override
  public String description() {
    return "JSON" + nested.describeLast();
  }

  @Override
  public boolean decode(RecordValue value, ChangeHandler handler) throws BadRecord {
    byte[] bytes = value.bytes();
    if (value.isUtf8() && decodeByTemplate(bytes, 0, bytes.length, handler)) {
      return true;
    }
    if (bytes.length > 1 && bytes[0] == '{' && bytes[1] == '"' && value.isAscii()) {
      decodeByParser(bytes, 0, bytes.length, handler);
      return true;
    }
    String text = value.text();
    boolean json = text.startsWith("[") || text.startsWith("{") || text.equals("null");
    if (json) {
      decode(text, handler);
    }
    return json;
  }

  /** The bytes are ASCII. */
  void decode(byte[] bytes, int from, int to, ChangeHandler handler) throws BadRecord {
    if (!decodeByTemplate(bytes, from, to, handler)) {
      decodeByParser(bytes, from, to, handler);
    }
  }

  /** Takes any bytes, and returns false unless they are written like the records before. */
  boolean decodeByTemplate(byte[] bytes, int from, int to, ChangeHandler handler) throws BadRecord {
    JsonTemplate known = template;
    if (known == null) {
      return false;
    }
    record.begin();
    if (!known.read(bytes, from, to, record.row())) {
      return false;
    }
    nested.decode(known.shape, handler);
    return true;
  }

  /** The bytes are ASCII. */
  void decodeByParser(byte[] bytes, int from, int to, ChangeHandler handler) throws BadRecord {
    boolean present;
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(bytes, from, to - from)) {
      present = parse(parser);
    } catch (IOException e) {
      throw JsonFlattener.invalid(e);
    }
    if (present) {
      // Only now and then, so that input which fits no template does not pay for trying.
      if (!flattener.isPositional()
          && !nested.expandsLists()
          && parsed++ % PARSED_PER_TEMPLATE == 0) {
        JsonTemplate learnt = JsonTemplate.of(nested.shape(), bytes, from, to);
        template = learnt == null ? template : learnt;
      }
      handOver(() -> new String(bytes, from, to - from, StandardCharsets.ISO_8859_1), handler);
    } else {
      nulls.decodeWritten(handler);
    }
  }

  void decode(String text, ChangeHandler handler) throws BadRecord {
    boolean present;
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(text)) {
      present = parse(parser);
    } catch (IOException e) {
      throw JsonFlattener.invalid(e);
    }
    if (present) {
      handOver(() -> text, handler);
    } else {
      nulls.decodeWritten(handler);
    }
  }

  /** Returns false for {@code null}. */
  private boolean parse(JsonParser parser) throws IOException, BadRecord {
    JsonToken token = parser.nextToken();
    if (token != JsonToken.VALUE_NULL) {
      if (token == null || !token.isStructStart()) {
        throw new BadRecord("the record is not a JSON object");
      }
      flattener.read(parser);
    }
    if (parser.nextToken() != null) {
      throw new BadRecord("the record holds more than one JSON value");
    }
    return token != JsonToken.VALUE_NULL;
  }

  private void handOver(Supplier<String> text, ChangeHandler handler) throws BadRecord {
    if (flattener.isPositional()) {
      Layout layout =
          options.columns().isEmpty()
              ? BareRows.layoutOf(record.row(), decoder.ops())
              : givenColumns;
      nulls.follow(layout, NullValues.Deletes.PLAIN);
      decoder.decode(record.row(), layout, handler);
      return;
    }
    if (nested.expandsLists()) {
      nested.decode(handler);
      return;
    }
    RecordShape shape = nested.settle();
    if (!shape.isBatch() || inBatch) {
      nested.decode(shape, handler);
      return;
    }
    try {
      handOverBatch(CanalBatch.split(text.get()), handler);
    } catch (IOException e) {
      throw JsonFlattener.invalid(e);
    }
  }

  private void handOverBatch(List<String> rows, ChangeHandler handler) throws BadRecord {
    Deferred all = new Deferred();
    inBatch = true;
    try {
      for (String row : rows) {
        decoder.fieldsRead().clear();
        decode(row, all);
      }
    } finally {
      inBatch = false;
    }
    all.handTo(handler);
  }
}
