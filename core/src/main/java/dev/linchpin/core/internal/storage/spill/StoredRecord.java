package dev.linchpin.core.internal.storage.spill;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.function.IntFunction;

/** A spilled record, to be read once. Its parts after the first are fetched as they are needed. */
final class StoredRecord {
  private final byte[] first;
  private final int parts;
  private final IntFunction<byte[]> fetch;
  private long fetchedBytes;

  StoredRecord(byte[] first, int parts, IntFunction<byte[]> fetch) {
    this.first = first;
    this.parts = parts;
    this.fetch = fetch;
    fetchedBytes = first.length;
  }

  RecordHeader header() {
    return RecordHeader.read(new BinaryReader(first));
  }

  /** Its length, or up to a part more. */
  long roughLength() {
    return (long) parts * first.length;
  }

  /** Its length, once it has been read to its end. */
  long length() {
    return fetchedBytes;
  }

  BinaryReader open() {
    return parts == 1 ? new BinaryReader(first) : new BinaryReader(new Fetcher());
  }

  private final class Fetcher extends InputStream {
    private ByteArrayInputStream part = new ByteArrayInputStream(first);
    private int next = 1;

    @Override
    public int read() {
      return current().read();
    }

    @Override
    public int read(byte[] bytes, int offset, int length) {
      return current().read(bytes, offset, length);
    }

    private ByteArrayInputStream current() {
      if (part.available() == 0 && next < parts) {
        part = new ByteArrayInputStream(fetch.apply(next++));
        fetchedBytes += part.available();
      }
      return part;
    }
  }
}
