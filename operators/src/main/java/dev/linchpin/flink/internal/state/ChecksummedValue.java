package dev.linchpin.flink.internal.state;

import dev.linchpin.flink.internal.failure.FatalException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** The wrapping of every stored value: one byte of format, the contents, and a checksum. */
public final class ChecksummedValue {
  /** The format that this release writes, and the newest that it reads. */
  public static final int FORMAT = 3;

  static final TypeInformation<byte[]> TYPE = PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO;

  private ChecksummedValue() {}

  /** A list of such values, which savepoints hold by this name. */
  public static ListStateDescriptor<byte[]> list(String name) {
    return new ListStateDescriptor<>(name, TYPE);
  }

  /** One such value, likewise. */
  public static ValueStateDescriptor<byte[]> value(String name) {
    return new ValueStateDescriptor<>(name, TYPE);
  }

  /** Such values by key, likewise. */
  public static <K> MapStateDescriptor<K, byte[]> map(String name, TypeInformation<K> keys) {
    return new MapStateDescriptor<>(name, keys, TYPE);
  }

  /** The contents with the format in front and the checksum behind. */
  public static byte[] seal(ByteOutput contents) {
    return seal(contents.getSharedBuffer(), contents.length());
  }

  /** The same for a whole array. */
  public static byte[] seal(byte[] contents) {
    return seal(contents, contents.length);
  }

  private static byte[] seal(byte[] contents, int length) {
    ByteBuffer sealed = ByteBuffer.allocate(1 + length + Integer.BYTES);
    sealed.put((byte) FORMAT).put(contents, 0, length);
    return sealed.putInt(checksum(sealed.array())).array();
  }

  /** The contents of a stored value. Fails if it is damaged or of a newer format. */
  public static ByteInput open(byte[] sealed) {
    int end = sealed.length - Integer.BYTES;
    if (end < 1 || ByteBuffer.wrap(sealed).getInt(end) != checksum(sealed)) {
      throw damaged("a checksum does not match");
    }
    requireReadable(Byte.toUnsignedInt(sealed[0]));
    return new ByteInput(sealed, 1, end - 1);
  }

  /** The same as an array. */
  public static byte[] contents(byte[] sealed) {
    return Arrays.copyOfRange(sealed, 1, 1 + open(sealed).available());
  }

  /** Fails if the format is of a newer release. */
  public static void requireReadable(int format) {
    if (format > FORMAT) {
      throw new FatalException(
          "the saved state has format %d, from a newer release; this release reads up to format %d"
              .formatted(format, FORMAT));
    }
  }

  /** The failure for state that cannot be what was saved. */
  public static FatalException damaged(String how) {
    return new FatalException("the saved state is damaged: " + how);
  }

  private static int checksum(byte[] sealed) {
    CRC32C crc = new CRC32C();
    crc.update(sealed, 0, sealed.length - Integer.BYTES);
    return (int) crc.getValue();
  }
}
