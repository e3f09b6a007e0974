package dev.linchpin.formats.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.spi.ReadContext;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads the records and keys of a topic by their schemas. Not safe for several threads. */
public final class SchemaDecoder {

  private final NestedDecoder nested;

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

    nested = new NestedDecoder(context, /* wholeFile= */ false);

    types = new RecordTypes(context.options());
    cache = source instanceof RegistryAccess registry ? new SchemaCache(input, registry) : null;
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
    SchemaFrame frame =
        cache == null
            ? new SchemaFrame(value, 0, "", null, false)
            : SchemaFrame.of(value, header, false);
    if (frame == null) {
      return value;
    }
    if (cache != null && !frame.schemaId().equals(schemaId)) {
      schema = cache.find(frame, handler);
      schemaId = frame.schemaId();
    }
    if (schema == null) {
      return frame.payload();
    }
    String type;
    try {
      type = schema.layOut(frame, nested.record);
    } catch (BadRecord bad) {
      String hint = "%s; if it has Confluent's framing, give --schema-registry instead";
      throw frame.isBare() && SchemaFrame.isPrefixed(value)
          ? new BadRecord(hint, bad.reason())
          : bad;
    }
    laidOut = true;
    types.apply(type, nested);
    nested.decode(handler);
    laidOut = false;
    return null;
  }

  /** A key as JSON would have it, so that an edge keeps its id when the key's schema changes. */
  public byte[] keyAsText(byte[] key, byte @Nullable [] header, ChangeHandler handler)
      throws IOException, BadRecord {
    SchemaFrame frame = null;
    try {
      frame = cache == null ? null : SchemaFrame.of(key, header, /* isKey= */ true);
      if (cache == null || frame == null) {
        return key;
      }
      BinarySchema its = cache.find(frame, handler);
      if (its == null) {
        return frame.payload();
      }
      its.layOut(frame, keyRecord);
      return keyRecord.toJson().getBytes(UTF_8);
    } catch (BadRecord bad) {
      if (frame != null && frame.mayBePlain()) {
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
    String fields = laidOut ? nested.record.excerpt() : null;
    laidOut = false;
    return fields;
  }
}
