package dev.linchpin.core.internal.spi.util;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.zip.CRC32C;

/** Reads what {@link BinaryWriter} wrote. It reads ahead, so it takes over the stream. */
public final class BinaryReader {
  private final InputStream in;
  private final byte[] buffer;
  private final CRC32C checksum = new CRC32C();
  private int position;
  private int limit;

  /** Reads a stream, perhaps further than it is asked to. */
  public BinaryReader(InputStream in) {
    this.in = in;
    this.buffer = new byte[8192];
  }

  /** Reads these bytes in place. */
  public BinaryReader(byte[] bytes) {
    this.in = InputStream.nullInputStream();
    this.buffer = bytes;
    this.limit = bytes.length;
  }

  /** The next byte, from 0 to 255. */
  public int readByte() {
    if (position == limit) {
      fill();
    }
    return buffer[position++] & 0xFF;
  }

  /** Reads what {@link BinaryWriter#writeUnsigned} wrote. */
  public long readUnsigned() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = readByte();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw damaged("a number is too long");
  }

  /** Reads a number from 0 up to, but not including, the bound. */
  public int readBelow(int bound) {
    long value = readUnsigned();
    if (value < 0 || value >= bound) {
      throw damaged("a number is out of range");
    }
    return (int) value;
  }

  /** An unsigned number that must fit an {@code int}. */
  public int readCount() {
    return readBelow(Integer.MAX_VALUE);
  }

  public long readSigned() {
    long zigzag = readUnsigned();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  public long readOptional(long none) {
    return readByte() == 0 ? none : readSigned();
  }

  public double readDouble() {
    return Double.longBitsToDouble(Long.reverseBytes(readUnsigned()));
  }

  public String readText() {
    return readText(readCount());
  }

  /** Reads a text whose length has been read. */
  public String readText(int length) {
    StringBuilder text = new StringBuilder(Math.min(length, 1024));
    for (int i = 0; i < length; i++) {
      text.append((char) readUnsigned());
    }
    return text.toString();
  }

  /** Whether {@link #readAscii} can read the next text, whose length has been read. */
  public boolean canReadAscii(int length) {
    return length <= limit - position - Long.BYTES && Words.areAscii(buffer, position, length);
  }

  /** Reads a text as {@link Words}. */
  public void readAscii(int length, long[] words, int at) {
    Words.pack(buffer, position, length, words, at);
    position += length;
  }

  /** Reads what {@link BinaryWriter#writeBytes} wrote. The length is trusted. */
  public byte[] readBytes() {
    byte[] bytes = new byte[readCount()];
    read(bytes);
    return bytes;
  }

  /** Fills an array. */
  public void read(byte[] bytes) {
    for (int done = 0; done < bytes.length; ) {
      if (position == limit) {
        fill();
      }
      int part = Math.min(bytes.length - done, limit - position);
      System.arraycopy(buffer, position, bytes, done, part);
      position += part;
      done += part;
    }
  }

  /** Reads the checksum that ends the data, and compares it with that of all before it. */
  public void verifyChecksum() {
    checksum.update(buffer, 0, position);
    if (checksum.getValue() != readUnsigned()) {
      throw damaged("its checksum is wrong");
    }
  }

  /** The failure for bytes that cannot be what was written. */
  public static UncheckedIOException damaged(String cause) {
    return new UncheckedIOException(new IOException("the stored data is damaged: " + cause));
  }

  private void fill() {
    checksum.update(buffer, 0, limit);
    try {
      int read = in.read(buffer);
      if (read <= 0) {
        throw new EOFException("the stored data is damaged: it ends too early");
      }
      position = 0;
      limit = read;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
