package dev.linchpin.formats;

import dev.linchpin.formats.capture.NullValues;
import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.nested.RecordKeys;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Deferred;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.schema.SchemaDecoder;
import dev.linchpin.formats.schema.SchemaSource;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordDecoder;
import dev.linchpin.formats.spi.RecordValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads single records, as a Kafka topic holds them: by a schema, or else in the first format that
 * claims each. Its changes do not depend on where reading began: a record that needs an earlier
 * one, which has not been seen, stops the run. Not safe for several threads.
 */
public final class RecordParser {
  private static final int BYTES_SHOWN = 200;

  private final String input;
  private final ReadContext context;
  private final Charset charset;
  private final RecordDecoder[] decoders;
  private final RecordKeys keys = new RecordKeys();
  private final @Nullable SchemaSource source;
  private final @Nullable SchemaDecoder schemas;
  private @Nullable BinaryWatch watch;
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
    charset = Objects.requireNonNullElse(options.encoding(), StandardCharsets.UTF_8);
    decoders =
        Formats.IN_TURN.stream()
            .map(format -> format.decoder(context))
            .filter(Objects::nonNull)
            .toArray(RecordDecoder[]::new);
    schemas = source == null ? null : new SchemaDecoder(input, source, context);
    boolean saysText = options.encoding() != null || options.separator() != null;
    watch = source == null && !saysText ? new BinaryWatch() : null;
  }

  /** Whether a value is surely no row. */
  public static boolean isNull(byte @Nullable [] value) {
    String text = value == null ? "null" : new String(value, StandardCharsets.ISO_8859_1);
    return text.endsWith("null") || text.endsWith("\"payload\":null}");
  }

  /**
   * Says where to get some records of the topic, in case one with no value comes first: what that
   * means depends on the rows. The supplier may throw {@link UncheckedIOException}.
   */
  public void sampleBy(Supplier<List<TopicRecord>> records) {
    context.nulls().sampleBy(() -> nullsAfter(records.get()));
  }

  /** Says that an earlier parser has read some of the topic's records into the graphs. */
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
    boolean keyed = context.options().edgeIsKey();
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
      } else if (watch == null) {
        read(value, record.valueSchema(), handler);
      } else {
        readWatched(watch, record, value, handler);
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (BadRecord bad) {
      if (bad.scope == BadRecord.Scope.RUN) {
        throw new InputException(location.get(), bad.reason());
      }
      BinaryWatch holding = value == null ? null : watch;
      (holding == null ? handler : holding.held())
          .reject(bad.reason(), location.get(), excerpt(value, id));
      if (holding != null) {
        holding.countRejected(record);
        if (holding.isFull()) {
          endBatch(handler);
        }
      }
    }
  }

  /**
   * Hands over the rejections that wait. It must be called before a place in the topic is saved.
   *
   * @throws InputException if the topic needs a schema
   */
  public void endBatch(ChangeHandler handler) throws InputException {
    if (watch != null) {
      watch.settle(input, handler);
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
      return keys.fieldsOf(keyAsText(new Deferred()));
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
      for (TopicRecord record : records) {
        try {
          other.parse(record, 0, () -> input, new Deferred());
        } catch (InputException stop) {
          // Its form has been noted all the same.
        }
      }
      return other.context.nulls();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void readWatched(
      BinaryWatch watching, TopicRecord record, byte[] value, ChangeHandler handler)
      throws IOException, BadRecord {
    if (BinaryWatch.looksBinary(value)) {
      read(value, record.valueSchema(), handler);
      watching.countRead();
    } else {
      read(value, record.valueSchema(), watching.held());
      watching.release(handler);
      watch = null;
    }
  }

  private void read(byte[] value, byte @Nullable [] header, ChangeHandler handler)
      throws IOException, BadRecord {
    if (value.length > Limits.RECORD_BYTES) {
      throw new BadRecord(Limits.RECORD_TOO_LONG);
    }
    byte[] rest = value;
    if (schemas != null) {
      rest = schemas.decode(value, header, handler);
      if (rest == null) {
        describeIfFirst(schemas::description, handler);
      }
    } else if (header != null && value[0] != '{' && value[0] != '[') {
      throw new BadRecord(RecordValue.BINARY);
    }
    if (rest != null && rest.length > 0) {
      readText(rest, handler);
    }
  }

  private void readText(byte[] bytes, ChangeHandler handler) throws BadRecord {
    RecordValue text = new RecordValue(bytes, charset);
    for (RecordDecoder decoder : decoders) {
      if (decoder.decode(text, handler)) {
        describeIfFirst(decoder::description, handler);
        return;
      }
    }
    throw new BadRecord(Formats.NONE_FITS);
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
    if (!context.options().wholeRejections()) {
      return context.rows().fieldsRead.excerpt();
    }
    if (fields != null) {
      return fields;
    }
    if (schemas != null && BinaryWatch.looksBinary(value)) {
      String start = HexFormat.of().formatHex(value, 0, Math.min(value.length, BYTES_SHOWN));
      return "0x" + start + (value.length > BYTES_SHOWN ? "..." : "");
    }
    String start = new String(value, 0, Math.min(value.length, 4 * Limits.EXCERPT_CHARS), charset);
    return Excerpts.cut(start, Limits.EXCERPT_CHARS);
  }
}
