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
    if (encoding == Encoding.BYTE_STREAM_SPLIT) {
      budget.take(values.remaining());
    } else if (encoding != Encoding.PLAIN) {
      long count = reserveDeltas(values.duplicate(), budget);
      if (encoding == Encoding.DELTA_BYTE_ARRAY) {
        reservePrefixes(values, count, budget);
      }
    }
  }

  /** Deltas are unpacked all at once. Returns their number. */
  private static long reserveDeltas(ByteBuffer deltas, Budget budget)
      throws IOException, BadRecord {
    long block = Runs.varint(deltas);
    long miniBlocks = Runs.varint(deltas);
    long count = Runs.varint(deltas);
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
}
