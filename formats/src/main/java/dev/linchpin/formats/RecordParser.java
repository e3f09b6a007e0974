package dev.linchpin.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.capture.NullValues;
import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.json.JsonDecoder;
import dev.linchpin.formats.nested.RecordKeys;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.BufferedChanges;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.schema.SchemaDecoder;
import dev.linchpin.formats.schema.SchemaSource;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.table.TableRecords;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads single records, as a Kafka topic holds them: by a schema, or else as JSON or as a delimited
 * row. Its changes do not depend on where reading began: a record that needs an earlier one, which
 * has not been seen, stops the run. Not safe for several threads.
 */
public final class RecordParser {
  private static final int BYTES_SHOWN = 200;
  private static final String BINARY =
      "the record is binary, as Avro and Protobuf are; give --schema-registry or --schema";
  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x1f&&[^\\t\\n\\r]]");

  private final String input;
  private final ReadContext context;
  private final Charset charset;
  private final JsonDecoder json;
  private final TableRecords table;
  private final RecordKeys keys = new RecordKeys();
  private final @Nullable SchemaSource source;
  private final @Nullable SchemaDecoder schemas;
  private Supplier<List<TopicRecord>> sample = List::of;
  private boolean mayNeedSchema;
  private boolean described;
  private TopicRecord current = new TopicRecord(null, null);
  private long skippedTombstones;

  /** The input's name is used in messages. */
  public RecordParser(String input, ReadOptions options, @Nullable SchemaSource source)
      throws InputException {
    this.input = input;
    context = ReadContext.begin(options, Map.of());
    this.source = source;
    context.key().parseBy(this::keyFields);
    charset = Objects.requireNonNullElse(options.encoding(), UTF_8);
    json = new JsonDecoder(context, /* wholeFile= */ false);
    table = new TableRecords(context);
    schemas = source == null ? null : new SchemaDecoder(input, source, context);
    mayNeedSchema = source == null && options.encoding() == null && options.separator == null;
  }

  /** Whether a value is surely no row. */
  public static boolean isNull(byte @Nullable [] value) {
    String text = value == null ? "null" : new String(value, ISO_8859_1);
    return text.endsWith("null") || text.endsWith("\"payload\":null}");
  }

  /**
   * Says where to get some records of the topic, in case one with no value or no text comes first:
   * what that means depends on the others. The supplier may throw {@link UncheckedIOException}.
   */
  public void sampleBy(Supplier<List<TopicRecord>> records) {
    sample = records;
    context.nulls().sampleBy(() -> nullsAfter(records.get()));
  }

  public void resume() {
    context.seen().resume();
  }

  /** How many tombstones have meant nothing since the last call. */
  public long takeSkippedTombstones() {
    long count = skippedTombstones;
    skippedTombstones = 0;
    return count;
  }

  /**
   * Hands over a record's changes, or its rejection.
   *
   * @param fallbackTime the time of a change that has none, or {@code ChangeColumns.NO_TIME}
   * @throws IOException if the record may well be right, but cannot be read: it must be read again
   */
  public void parse(
      TopicRecord record, long fallbackTime, Supplier<String> location, ChangeHandler handler)
      throws IOException {
    boolean keyed = context.options().edgeIsKey;
    byte[] value = record.value();
    // A Protobuf message of nothing but defaults is empty.
    if (value != null
        && value.length == 0
        && (schemas == null || !schemas.takes(record.valueSchema()))) {
      return;
    }
    String id = null;
    current = record;
    context.key().set(record.key());
    context.rows().fieldsRead.clear();
    try {
      id = keyed ? RecordKeys.idOf(keyAsText(handler)) : null;
      context.rows().beginRecord(fallbackTime, id);
      if (value == null) {
        skippedTombstones += context.nulls().decodeTombstone(handler) ? 0 : 1;
      } else {
        read(value, record.valueSchema(), handler);
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (BadRecord bad) {
      if (bad.scope == BadRecord.Scope.RUN) {
        throw new InputException(location.get(), bad.reason());
      }
      handler.reject(bad.reason(), location.get(), excerpt(value, id));
    }
  }

  private byte @Nullable [] keyAsText(ChangeHandler handler) throws IOException, BadRecord {
    byte[] key = current.key();
    return schemas == null || key == null
        ? key
        : schemas.keyAsText(key, current.keySchema(), handler);
  }

  private RecordKey.Fields keyFields() {
    try {
      return keys.fieldsOf(keyAsText(new BufferedChanges()));
    } catch (BadRecord unreadable) {
      return RecordKey.Fields.none();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads the records apart, since they are no part of this run. */
  private NullValues nullsAfter(List<TopicRecord> records) {
    try {
      RecordParser other = new RecordParser(input, context.options(), source);
      other.mayNeedSchema = false;
      for (TopicRecord record : records) {
        try {
          other.parse(record, 0, () -> input, new BufferedChanges());
        } catch (InputException stop) {
          // Its form has been noted all the same.
        }
      }
      return other.context.nulls();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether it names a schema, or has a control character that no text has. */
  private static boolean looksBinary(TopicRecord record) {
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    return CONTROL.matcher(new String(value, ISO_8859_1)).find()
        || (record.valueSchema() != null && value.length > 0 && value[0] != '{' && value[0] != '[');
  }

  private void read(byte[] value, byte @Nullable [] header, ChangeHandler handler)
      throws IOException, BadRecord {
    BadRecord.rejectIf(value.length > Limits.RECORD_BYTES, Limits.RECORD_TOO_LONG);
    if (mayNeedSchema && !context.rows().sawChange() && looksBinary(current)) {
      // A topic of text may have a stray record.
      List<TopicRecord> others = sample.get();
      if (2 * others.stream().filter(RecordParser::looksBinary).count() >= others.size()) {
        throw new InputException(
            input,
            "its records are binary, as Avro and Protobuf are; give --schema-registry URL, or --schema FILE if they have no framing (if they are text, name its --encoding)");
      }
      mayNeedSchema = false;
    }
    byte[] rest = schemas == null ? value : schemas.decode(value, header, handler);
    if (schemas != null && rest == null) {
      describeIfFirst(schemas::description, handler);
    } else if (schemas == null && header != null && value[0] != '{' && value[0] != '[') {
      throw new BadRecord(BINARY);
    } else if (rest != null && rest.length > 0) {
      readText(rest, handler);
    }
  }

  private void readText(byte[] bytes, ChangeHandler handler) throws BadRecord {
    boolean isJson =
        charset.equals(UTF_8) && json.decodeByTemplate(bytes, 0, bytes.length, handler);
    if (!isJson) {
      String text = textOf(bytes);
      isJson = text.startsWith("[") || text.startsWith("{") || text.equals("null");
      if (isJson) {
        json.decode(text, handler);
      } else if (text.startsWith("\0")) {
        throw new BadRecord(BINARY);
      } else {
        table.decode(text, handler);
      }
    }
    describeIfFirst(isJson ? json::description : table::description, handler);
  }

  /** Without a byte-order mark, leading spaces and its line's end. */
  private String textOf(byte[] bytes) throws BadRecord {
    try {
      String whole = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return StringUtils.stripStart(whole, "\ufeff \r\n").stripTrailing();
    } catch (CharacterCodingException e) {
      throw new BadRecord("the record is not valid %s; name its --encoding", charset);
    }
  }

  private void describeIfFirst(Supplier<String> description, ChangeHandler handler) {
    if (!described && context.rows().sawChange()) {
      described = true;
      handler.described(input, description.get());
    }
  }

  private String excerpt(byte @Nullable [] value, @Nullable String id) {
    String fields = schemas == null ? null : schemas.takeExcerpt();
    if (value == null) {
      return Excerpts.cut(Objects.toString(id, ""), Limits.EXCERPT_CHARS);
    }
    if (!context.options().wholeRejections) {
      return context.rows().fieldsRead.excerpt();
    }
    if (fields != null) {
      return fields;
    }
    if (schemas != null && looksBinary(current)) {
      String start = HexFormat.of().formatHex(value, 0, Math.min(value.length, BYTES_SHOWN));
      return "0x" + start + (value.length > BYTES_SHOWN ? "..." : "");
    }
    String start = new String(value, 0, Math.min(value.length, 4 * Limits.EXCERPT_CHARS), charset);
    return Excerpts.cut(start, Limits.EXCERPT_CHARS);
  }
}
