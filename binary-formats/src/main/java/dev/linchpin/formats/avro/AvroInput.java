package dev.linchpin.formats.avro;

import dev.linchpin.formats.reading.Limits;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** Encoded values in memory. No length or count that it reads can cost more than the bytes do. */
final class AvroInput extends InputStream {
  private static final int FREE_STEPS = 2 * Limits.FIELDS;
  private static final int STEPS_A_BYTE = Limits.DEPTH;
  private static final int DEEPEST_SKIPPED = 500;

  final BinaryDecoder values = DecoderFactory.get().directBinaryDecoder(this, null);
  byte[] bytes = {};
  int position;

  private int recordStart;
  private long steps;

  static String describe(IOException e) {
    return e instanceof EOFException ? "it is cut off" : String.valueOf(e.getMessage());
  }

  /** Stands before the record at this place. */
  void set(byte[] source, int from) {
    bytes = source;
    position = from;
    recordStart = from;
    steps = 0;
  }

  @Override
  public int read() {
    return position < bytes.length ? bytes[position++] & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    int count = Math.min(length, available());
    System.arraycopy(bytes, position, into, offset, count);
    position += count;
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public int available() {
    return bytes.length - position;
  }

  /** An int or a long. The library's decoder would make a call for each byte. */
  long number() throws IOException {
    long bits = 0;
    for (int at = position, shift = 0; at < bytes.length && shift < Long.SIZE; shift += 7) {
      byte next = bytes[at++];
      bits |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        position = at;
        return (bits >>> 1) ^ -(bits & 1);
      }
    }
    throw new EOFException();
  }

  /** Reads past so many bytes, and returns where they start. */
  int take(long length) throws IOException {
    if (length < 0 || length > available()) {
      throw new EOFException();
    }
    position += (int) length;
    return position - (int) length;
  }

  /** Reads past a text or bytes, and returns where they start. */
  int takeSized() throws IOException {
    return take(number());
  }

  /** Reads the index of a union's branch or an enum's symbol. */
  int index(int choices) throws IOException {
    long index = number();
    if (index < 0 || index >= choices) {
      throw new IOException("a union or an enum has no choice " + index);
    }
    return (int) index;
  }

  /** Reads the number of items in the next block of an array or a map; 0 at its end. */
  long items() throws IOException {
    long count = number();
    if (count < 0) {
      number();
    }
    if (count == Long.MIN_VALUE) {
      throw new EOFException();
    }
    return Math.abs(count);
  }

  /** Reads past a value. A null takes no byte, so the steps are counted as well. */
  void skipValue(Schema schema, int depth) throws IOException {
    if (depth > DEEPEST_SKIPPED
        || ++steps > FREE_STEPS + (long) STEPS_A_BYTE * (position - recordStart)) {
      throw new IOException("it has too many values, or is nested too deeply");
    }
    switch (schema.getType()) {
      case NULL -> {}
      case BOOLEAN -> take(1);
      case INT, LONG, ENUM -> number();
      case FLOAT -> take(Float.BYTES);
      case DOUBLE -> take(Double.BYTES);
      case STRING, BYTES -> takeSized();
      case FIXED -> take(schema.getFixedSize());
      case UNION -> skipValue(schema.getTypes().get(index(schema.getTypes().size())), depth);
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          skipValue(field.schema(), depth + 1);
        }
      }
      case ARRAY, MAP -> {
        boolean isMap = schema.getType() == Schema.Type.MAP;
        for (long left = items(); left > 0; left = left > 1 ? left - 1 : items()) {
          if (isMap) {
            takeSized();
          }
          skipValue(isMap ? schema.getValueType() : schema.getElementType(), depth + 1);
        }
      }
    }
  }
}
