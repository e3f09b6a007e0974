package dev.linchpin.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.linchpin.core.Op;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.Notices;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordDecoder;
import dev.linchpin.formats.spi.RecordValue;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns one JSON record, plain or captured from a table, into changes. */
final class JsonDecoder implements RecordDecoder {
  private static final int MAX_SHAPES = 64;
  private static final int SAMPLE_RECORDS = 1000;
  private static final int PARSED_PER_TEMPLATE = 64;
  private final ReadOptions options;
  private final RowDecoder decoder;
  private final Notices notices;
  private final CaptureDecoder captures;
  private final JsonFlattener record = new JsonFlattener();
  private final Map<List<JsonFlattener.Field>, JsonShape> shapes = new HashMap<>();
  private @Nullable JsonShape lastShape;
  private @Nullable JsonTemplate template;
  private long parsed;
  private boolean inBatch;
  private final Layout givenColumns;

  JsonDecoder(ReadContext context, boolean wholeFile) {
    options = context.options();
    decoder = context.rows();
    notices = context.notices();
    givenColumns = ColumnNames.byPosition(options, List.of());
    captures = new CaptureDecoder(context, record, wholeFile);
  }

  /** Takes the input's conventions from its start, and describes its first record. */
  String learn(String head) throws BadRecord {
    Map<Role, List<String>> values = new EnumMap<>(Role.class);
    String description = "";
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(head)) {
      JsonToken token;
      for (int i = 0; i < SAMPLE_RECORDS && (token = parser.nextToken()) != null; i++) {
        if (token == JsonToken.START_OBJECT) {
          record.read(parser);
          RowDecoder.collect(record.row, settle().layout, values);
          description = description.isEmpty() ? describeLast() : description;
        }
      }
    } catch (IOException | BadRecord reportedWhenRead) {
      // The sample ends here, most often in the middle of a record.
    }
    decoder.learn(values, "", false);
    return description;
  }

  @Override
  public String description() {
    return "JSON" + describeLast();
  }

  /** How the last record was read, as the end of a sentence; empty if it named no ends. */
  private String describeLast() {
    JsonShape shape = lastShape;
    if (shape == null) {
      return "";
    }
    String from = shape.envelope == null ? "" : " from " + shape.envelope.producer().title;
    if (!shape.layout.hasEnds()) {
      return shape.isBatch() ? from : "";
    }
    return from + ": " + shape.layout.describe(shape.paths);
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
    if (known == null || !known.read(bytes, from, to, record.row)) {
      return false;
    }
    lastShape = known.shape;
    record.schema.clear();
    handOver(known.shape, handler);
    return true;
  }

  /** The bytes are ASCII. */
  void decodeByParser(byte[] bytes, int from, int to, ChangeHandler handler) throws BadRecord {
    boolean present;
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(bytes, from, to - from)) {
      present = parse(parser);
    } catch (IOException e) {
      throw invalid(e);
    }
    if (present) {
      // Only now and then, so that input which fits no template does not pay for trying.
      if (!record.positional && parsed++ % PARSED_PER_TEMPLATE == 0) {
        JsonTemplate learnt = JsonTemplate.of(shape(), bytes, from, to);
        template = learnt == null ? template : learnt;
      }
      handOver(() -> new String(bytes, from, to - from, StandardCharsets.ISO_8859_1), handler);
    }
  }

  void decode(String text, ChangeHandler handler) throws BadRecord {
    boolean present;
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(text)) {
      present = parse(parser);
    } catch (IOException e) {
      throw invalid(e);
    }
    if (present) {
      handOver(() -> text, handler);
    }
  }

  /** Returns false for {@code null}, which is how a tombstone is written to a file. */
  private boolean parse(JsonParser parser) throws IOException, BadRecord {
    JsonToken token = parser.nextToken();
    if (token != JsonToken.VALUE_NULL) {
      if (token == null || !token.isStructStart()) {
        throw new BadRecord("the record is not a JSON object");
      }
      record.read(parser);
    }
    if (parser.nextToken() != null) {
      throw new BadRecord("the record holds more than one JSON value");
    }
    return token != JsonToken.VALUE_NULL;
  }

  private static BadRecord invalid(IOException e) {
    String detail =
        e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.toString();
    if (e instanceof StreamConstraintsException) {
      return new BadRecord(
          detail.contains("nesting")
              ? "the JSON is nested past " + Limits.JSON_DEPTH + " levels"
              : "a JSON name or number is longer than 4 KiB");
    }
    String cause = detail.split(": | \\(for | \\(start marker", 2)[0];
    return new BadRecord("not valid JSON: " + Excerpts.oneLine(Excerpts.cut(cause, 100)));
  }

  private void handOver(Supplier<String> text, ChangeHandler handler) throws BadRecord {
    if (record.positional) {
      decoder.decode(record.row, byPosition(record.row), handler);
      return;
    }
    try {
      JsonShape shape = settle();
      if (shape.isBatch() && !inBatch) {
        handOverBatch(CanalBatch.split(text.get()), handler);
      } else {
        handOver(shape, handler);
      }
    } catch (IOException e) {
      throw invalid(e);
    }
  }

  private void handOverBatch(List<String> rows, ChangeHandler handler) throws BadRecord {
    Deferred all = new Deferred();
    inBatch = true;
    try {
      for (String row : rows) {
        decode(row, all);
      }
    } finally {
      inBatch = false;
    }
    all.handTo(handler);
  }

  private void handOver(JsonShape shape, ChangeHandler handler) throws BadRecord {
    Row row = record.row;
    if (shape.payload >= 0 && row.isEmpty(shape.payload)) {
      return;
    }
    if (shape.envelope != null) {
      captures.decode(shape, shape.envelope, handler);
      return;
    }
    Layout layout = shape.layout;
    if (decoder.skipsIfFailing(row, layout, handler)) {
      return;
    }
    Op op = decoder.op(row, layout);
    boolean namesAny =
        layout.source >= 0 || layout.target >= 0 || (op == Op.REMOVE && options.hasEdgeIds());
    if (!layout.hasEnds() && (!namesAny || decoder.needsEnds(op))) {
      throw noEnds(shape);
    }
    decoder.decode(row, layout, op, handler);
  }

  /** Decodes what a producer has encoded in the record's values, and returns its shape. */
  private JsonShape settle() throws IOException, BadRecord {
    JsonShape shape = shape();
    Row row = record.row;
    if (shape.envelope != null && row.text(shape.envelope.connector()).equals("mongodb")) {
      record.unfold(shape.at("before"));
      record.unfold(shape.at("after"));
      shape = shape();
    }
    record.schema.decode(record, shape);
    for (int column : shape.scaledDecimals) {
      ConnectSchema.decodeDecimal(row, column, row.text(column + 2), row.text(column + 1));
    }
    return shape;
  }

  static BadRecord noEnds(JsonShape shape) {
    for (String list : List.of("edges", "links", "relationships")) {
      if (shape.paths.contains(list + ".0")) {
        return new BadRecord(
            "the edges are inside an object; give their array alone, as from jq ." + list);
      }
    }
    return new BadRecord(
        "no source and target among the fields "
            + shape.listValues()
            + "; name them with --fields source=PATH,target=PATH");
  }

  private Layout byPosition(Row row) throws BadRecord {
    if (!options.columns().isEmpty()) {
      return givenColumns;
    }
    boolean leadingOp = row.size() > 2 && decoder.ops().findWord(row.text(0)) != null;
    if (!leadingOp) {
      BareRows.refuseUnknownOp(row);
    }
    if (row.size() > (leadingOp ? 3 : 2)) {
      BareRows.noteFurtherColumns(notices);
    }
    return leadingOp ? BareRows.LEADING_OP : BareRows.ENDS;
  }

  private JsonShape shape() throws BadRecord {
    JsonShape shape = lastShape;
    if (shape == null || !shape.matches(record.fields)) {
      shape = shapes.get(record.fields);
      if (shape == null) {
        shape = newShape();
      }
      lastShape = shape;
    }
    return shape;
  }

  private JsonShape newShape() throws BadRecord {
    if (shapes.size() == MAX_SHAPES) {
      shapes.clear();
    }
    List<JsonFlattener.Field> fields = List.copyOf(record.fields);
    JsonShape shape = new JsonShape(fields, options);
    shapes.put(fields, shape);
    for (Map.Entry<Role, String> given : options.fields().entrySet()) {
      String path = given.getValue();
      boolean missing = shape.layout.hasEnds() && shape.layout.get(given.getKey()) < 0;
      if (missing && !path.equals("_")) {
        notices.once(path, () -> "some records lack " + Excerpts.quote(path) + " of --fields");
      }
    }
    return shape;
  }
}
