package dev.linchpin.formats.schema;

import static java.util.Objects.requireNonNull;

import dev.linchpin.formats.reading.BadRecord;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A record's bytes, and the schema that they name in Confluent's framing. Reused.
 *
 * <p>The name is a zero and a 4-byte id, or a one and a 16-byte GUID. For Protobuf a count and that
 * many message indexes follow, as zigzag varints. All of it stands before the payload, or else in a
 * header of the record.
 */
public final class SchemaFrame {
  private static final int ID_END = 5;
  private static final int GUID_END = 17;
  private static final int UUID_BYTES = 16;

  private byte[] payload = {};
  private byte @Nullable [] name;
  private boolean inHeader;
  private boolean isKey;
  private int nameEnd;

  static boolean isPrefixed(byte[] bytes) {
    return (bytes.length >= ID_END && bytes[0] == 0) || (bytes.length >= GUID_END && bytes[0] == 1);
  }

  void setBare(byte[] bytes) {
    payload = bytes;
    name = null;
  }

  /** Moves on to a record, and tells whether it names a schema. A header wins over a prefix. */
  boolean set(byte[] bytes, byte @Nullable [] header) throws BadRecord {
    byte[] named = header != null ? header : bytes;
    if (!isPrefixed(named)) {
      if (header != null) {
        throw new BadRecord("the record's schema id header holds no id and no GUID");
      }
      return false;
    }
    payload = bytes;
    name = named;
    inHeader = header != null;
    isKey = false;
    nameEnd = named[0] == 0 ? ID_END : GUID_END;
    return true;
  }

  /** The same for a record's key. */
  boolean setKey(byte[] bytes, byte @Nullable [] header) throws BadRecord {
    boolean framed = set(bytes, header);
    isKey = true;
    return framed;
  }

  boolean isKey() {
    return isKey;
  }

  /** Whether this may be a key that is a long or a UUID, and only starts as a frame does. */
  boolean mayBePlain() {
    return isKey && !inHeader && (payload.length == Long.BYTES || payload.length == UUID_BYTES);
  }

  /** The payload is in these, from {@link #start} on. */
  public byte[] bytes() {
    return payload;
  }

  /** Where the payload starts, or the indexes before it. */
  public int start() {
    return name == null || inHeader ? 0 : nameEnd;
  }

  public boolean isBare() {
    return name == null;
  }

  /** What follows the schema's name in a header; null if the name is not in one. */
  public byte @Nullable [] restOfHeader() {
    return name != null && inHeader ? Arrays.copyOfRange(name, nameEnd, name.length) : null;
  }

  /** The schema's id in digits, or its GUID. */
  String schemaId() {
    ByteBuffer own = ByteBuffer.wrap(requireNonNull(name));
    return own.get() == 0
        ? Integer.toString(own.getInt())
        : new UUID(own.getLong(), own.getLong()).toString();
  }

  boolean hasGuid() {
    return requireNonNull(name)[0] == 1;
  }
}
