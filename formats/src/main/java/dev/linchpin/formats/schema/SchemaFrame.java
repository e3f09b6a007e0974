package dev.linchpin.formats.schema;

import dev.linchpin.formats.reading.BadRecord;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A record's bytes, and the schema that they name in Confluent's framing.
 *
 * <p>The name is a zero and a 4-byte id, or a one and a 16-byte GUID. For Protobuf a count and that
 * many message indexes follow, as zigzag varints. All of it stands before the payload, or else in a
 * header of the record.
 *
 * @param start where the payload starts, or the indexes before it
 * @param schemaId the id in digits, or the GUID; empty for a bare record
 * @param restOfHeader what follows the name in a header; null if the name is not in one
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record SchemaFrame(
    byte[] bytes, int start, String schemaId, byte @Nullable [] restOfHeader, boolean isKey) {
  private static final int ID_END = 5;
  private static final int GUID_END = 17;

  static boolean isPrefixed(byte[] bytes) {
    return (bytes.length >= ID_END && bytes[0] == 0) || (bytes.length >= GUID_END && bytes[0] == 1);
  }

  /** Null if the record names no schema. A header wins over a prefix. */
  static @Nullable SchemaFrame of(byte[] bytes, byte @Nullable [] header, boolean isKey)
      throws BadRecord {
    byte[] named = header != null ? header : bytes;
    if (!isPrefixed(named)) {
      if (header != null) {
        throw new BadRecord("the record's schema id header holds no id and no GUID");
      }
      return null;
    }
    ByteBuffer name = ByteBuffer.wrap(named);
    Object id = name.get() == 0 ? name.getInt() : new UUID(name.getLong(), name.getLong());
    byte[] rest =
        header == null ? null : Arrays.copyOfRange(header, name.position(), header.length);
    return new SchemaFrame(bytes, header == null ? name.position() : 0, id.toString(), rest, isKey);
  }

  public boolean isBare() {
    return schemaId.isEmpty();
  }

  /** Whether this may be a key that is a long or a UUID, and only starts as a frame does. */
  boolean mayBePlain() {
    return isKey && start > 0 && (bytes.length == Long.BYTES || bytes.length == 2 * Long.BYTES);
  }

  byte[] payload() {
    return Arrays.copyOfRange(bytes, start, bytes.length);
  }
}
