package dev.linchpin.core.internal.cold;

import dev.linchpin.core.internal.util.BinaryReader;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Enumeration;
import java.util.function.IntFunction;

/** A cold record, to be read once. Its parts after the first are fetched as they are needed. */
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

  RecordHead head() {
    return RecordHead.read(new BinaryReader(first));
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
    return parts == 1
        ? new BinaryReader(first)
        : new BinaryReader(new SequenceInputStream(new Fetcher()));
  }

  private final class Fetcher implements Enumeration<InputStream> {
    private int next;

    @Override
    public boolean hasMoreElements() {
      return next < parts;
    }

    @Override
    public InputStream nextElement() {
      byte[] part = next == 0 ? first : fetch.apply(next);
      fetchedBytes += next++ == 0 ? 0 : part.length;
      return new ByteArrayInputStream(part);
    }
  }
}
