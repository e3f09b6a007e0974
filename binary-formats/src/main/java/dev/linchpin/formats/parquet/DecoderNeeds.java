package dev.linchpin.formats.parquet;

import dev.linchpin.formats.reading.BadRecord;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesReader;

/** What the library's decoders will allocate for a page, since they believe the counts in it. */
final class DecoderNeeds {
  /** Counts bytes against a limit. */
  interface Budget {
    void take(long bytes) throws BadRecord;
  }

  private DecoderNeeds() {}

  /** Takes from the budget what the decoder of these values needs. */
  static void reserve(Encoding encoding, ByteBuffer values, Budget budget)
      throws IOException, BadRecord {
    if (!values.hasRemaining()) {
      return;
    }
    if (encoding.usesDictionary()) {
      budget.take(ofRuns(values, values.get() & 0xff));
    } else if (encoding == Encoding.RLE) {
      budget.take(ofRuns(values.position(Integer.BYTES), 1));
    } else if (encoding == Encoding.BYTE_STREAM_SPLIT) {
      budget.take(values.remaining());
    } else if (encoding != Encoding.PLAIN) {
      long count = reserveDeltas(values.duplicate(), budget);
      if (encoding == Encoding.DELTA_BYTE_ARRAY) {
        reservePrefixes(values, count, budget);
      }
    }
  }

  /** A run of packed numbers is unpacked whole. */
  static long ofRuns(ByteBuffer runs, int width) throws IOException {
    long longest = 0;
    while (runs.hasRemaining()) {
      long header = varint(runs);
      long groups = (header & 1) == 1 ? header >>> 1 : 0;
      long length = (header & 1) == 1 ? groups * width : (width + 7) / 8;
      runs.position(runs.position() + (int) Math.min(length, runs.remaining()));
      longest = Math.max(longest, groups);
    }
    return longest * (8 * Integer.BYTES + width);
  }

  /** Deltas are unpacked all at once. Returns their number. */
  private static long reserveDeltas(ByteBuffer deltas, Budget budget)
      throws IOException, BadRecord {
    long block = varint(deltas);
    long miniBlocks = varint(deltas);
    long count = varint(deltas);
    if (block == 0 || miniBlocks == 0) {
      throw new IOException("a block of deltas is empty");
    }
    budget.take((count + block + miniBlocks) * Long.BYTES);
    return count;
  }

  /** Each value repeats so many bytes of the one before; the lengths of the rest come next. */
  private static void reservePrefixes(ByteBuffer values, long count, Budget budget)
      throws IOException, BadRecord {
    int size = values.remaining();
    ByteBufferInputStream in = ByteBufferInputStream.wrap(values);
    ValuesReader prefixes = new DeltaBinaryPackingValuesReader();
    prefixes.initFromPage(0, in);
    for (long i = 0; i < count; i++) {
      if (Integer.toUnsignedLong(prefixes.readInteger()) > size) {
        throw new IOException("a prefix is longer than its page");
      }
    }
    reserveDeltas(in.slice(in.available()), budget);
  }

  private static long varint(ByteBuffer bytes) throws IOException {
    long value = 0;
    for (int shift = 0; shift < Integer.SIZE; shift += 7) {
      byte next = bytes.get();
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw new IOException("a count is too large");
  }
}
