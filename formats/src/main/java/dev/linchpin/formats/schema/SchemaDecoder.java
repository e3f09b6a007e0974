package dev.linchpin.formats.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.spi.ReadContext;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the records and keys of a topic by their schemas. Not safe for several threads. */
public final class SchemaDecoder {
  private final String input;
  private final NestedDecoder nested;
  private final FlatRecord record;
  private final SchemaFrame frame = new SchemaFrame();
  // A key may be read while its value is.
  private final FlatRecord keyRecord = new FlatRecord();
  private final @Nullable SchemaCache cache;
  private final RecordTypes types;
  // That of the last value; with no registry, of all.
  private @Nullable BinarySchema schema;
  private String schemaId = "";
  private boolean laidOut;

  /** Asks no registry yet. The input's name is used in messages. */
  public SchemaDecoder(String input, SchemaSource source, ReadContext context)
      throws InputException {
    this.input = input;
    nested = new NestedDecoder(context, /* wholeFile= */ false);
    record = nested.record;
    types = new RecordTypes(context.options());
    cache = source instanceof RegistryAccess registry ? new SchemaCache(registry) : null;
    try {
      schema = source instanceof SchemaText text ? text.compile() : null;
    } catch (BadRecord bad) {
      throw new InputException("--schema", bad.reason());
    }
  }

  /**
   * Hands over a record's changes.
   *
   * @return null if that is done, and otherwise the part of the value that is to be read as text
   */
  public byte @Nullable [] decode(byte[] value, byte @Nullable [] header, ChangeHandler handler)
      throws IOException, BadRecord {
    if (cache == null) {
      frame.setBare(value);
    } else if (!frame.set(value, header)) {
      return value;
    } else if (!frame.schemaId().equals(schemaId)) {
      schema = find(cache, handler);
      schemaId = frame.schemaId();
    }
    if (schema == null) {
      return afterFrame();
    }
    String type = layOut(schema);
    laidOut = true;
    types.apply(type, nested);
    nested.decode(handler);
    laidOut = false;
    return null;
  }

  /** A key as JSON would have it, so that an edge keeps its id when the key's schema changes. */
  public byte[] keyAsText(byte[] key, byte @Nullable [] header, ChangeHandler handler)
      throws IOException, BadRecord {
    try {
      if (cache == null || !frame.setKey(key, header)) {
        return key;
      }
      BinarySchema its = find(cache, handler);
      if (its == null) {
        return afterFrame();
      }
      its.layOut(frame, keyRecord);
      return keyRecord.toJson().getBytes(UTF_8);
    } catch (BadRecord bad) {
      if (header == null && frame.mayBePlain()) {
        return key;
      }
      throw new BadRecord("the key cannot be read: " + bad.reason());
    }
  }

  public String description() {
    return requireNonNull(schema).format() + nested.describeLast();
  }

  /** Whether a record with this header has a schema, whatever its value. */
  public boolean takes(byte @Nullable [] header) {
    return cache == null || header != null;
  }

  /** The fields of the record that was just refused; null if it did not come to that. */
  public @Nullable String takeExcerpt() {
    String fields = laidOut ? record.excerpt() : null;
    laidOut = false;
    return fields;
  }

  private String layOut(BinarySchema its) throws BadRecord {
    try {
      return its.layOut(frame, record);
    } catch (BadRecord bad) {
      if (frame.isBare() && SchemaFrame.isPrefixed(frame.bytes())) {
        throw new BadRecord(
            bad.reason() + "; if it has Confluent's framing, give --schema-registry instead");
      }
      throw bad;
    }
  }

  private @Nullable BinarySchema find(SchemaCache schemas, ChangeHandler handler)
      throws IOException, BadRecord {
    return schemas.find(frame, text -> handler.waiting(input, Excerpts.oneLine(text)));
  }

  private byte[] afterFrame() {
    return Arrays.copyOfRange(frame.bytes(), frame.start(), frame.bytes().length);
  }
}
