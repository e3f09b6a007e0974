package dev.linchpin.core.internal.spi.util;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/**
 * Buffers the primitives of the stored formats. Whole numbers are LEB128 varints, signed ones
 * zigzagged first. Text is a length and its UTF-16 units as varints, which unlike UTF-8 keeps every
 * Java string distinct.
 */
public final class BinaryWriter {
  private static final int LONGEST_PRIMITIVE = 10;
  private static final int ASCII_AT_ONCE = 64;

  private final OutputStream out;
  private final byte[] buffer = new byte[1024];
  private final CRC32C checksum = new CRC32C();
  private int position;

  /** Holds bytes back until {@link #flush}. */
  public BinaryWriter(OutputStream out) {
    this.out = out;
  }

  /** The bytes that an action writes. */
  public static byte[] toBytes(Consumer<BinaryWriter> action) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    BinaryWriter out = new BinaryWriter(bytes);
    action.accept(out);
    out.flush();
    return bytes.toByteArray();
  }

  /** Writes the low eight bits. */
  public void writeByte(int value) {
    makeRoom();
    buffer[position++] = (byte) value;
  }

  /** Seven bits to a byte, so that small numbers are short. */
  public void writeUnsigned(long value) {
    makeRoom();
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      buffer[position++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    buffer[position++] = (byte) rest;
  }

  /** In zigzag form, so that small negative numbers are short too. */
  public void writeSigned(long value) {
    writeUnsigned((value << 1) ^ (value >> 63));
  }

  /** Writes 0 for the value that stands for none, or else 1 and the value. */
  public void writeOptional(long value, long none) {
    writeByte(value == none ? 0 : 1);
    if (value != none) {
      writeSigned(value);
    }
  }

  /** Reversed, the zero bytes that end a round number's mantissa take no room. */
  public void writeDouble(double value) {
    writeUnsigned(Long.reverseBytes(Double.doubleToRawLongBits(value)));
  }

  /** By UTF-16 code units, so that any Java string comes back as it was. */
  public void writeText(String text) {
    writeUnsigned(text.length());
    for (int i = 0; i < text.length(); i++) {
      writeUnsigned(text.charAt(i));
    }
  }

  /** As {@link #writeText} does, for ASCII that is held as {@link Words}. */
  public void writeAscii(long[] words, int at, int length) {
    writeUnsigned(length);
    for (int done = 0; done < length; done += ASCII_AT_ONCE) {
      if (position > buffer.length - ASCII_AT_ONCE) {
        flush();
      }
      int part = Math.min(length - done, ASCII_AT_ONCE);
      Words.unpack(words, at + done / Long.BYTES, part, buffer, position);
      position += part;
    }
  }

  /** Writes the length, and then the bytes. */
  public void writeBytes(byte[] bytes) {
    writeUnsigned(bytes.length);
    write(bytes);
  }

  /** Writes the bytes alone. */
  public void write(byte[] bytes) {
    write(bytes, bytes.length);
  }

  /** Writes the first so many. */
  public void write(byte[] bytes, int length) {
    for (int done = 0; done < length; ) {
      makeRoom();
      int part = Math.min(length - done, buffer.length - position);
      System.arraycopy(bytes, done, buffer, position, part);
      position += part;
      done += part;
    }
  }

  /** Writes the CRC-32C of all that came before. */
  public void writeChecksum() {
    flush();
    writeUnsigned(checksum.getValue());
  }

  /** Hands all buffered bytes to the stream. */
  public void flush() {
    checksum.update(buffer, 0, position);
    try {
      out.write(buffer, 0, position);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    position = 0;
  }

  private void makeRoom() {
    if (position > buffer.length - LONGEST_PRIMITIVE) {
      flush();
    }
  }
}
