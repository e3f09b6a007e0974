package dev.linchpin.formats.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.BulkStream;
import dev.linchpin.formats.reading.Limits;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import org.apache.parquet.format.FileMetaData;

/** An open file: its footer, its bytes, and the heap that its columns may hold together. */
final class ParquetFile {
  private static final int MAGIC_BYTES = 4;
  private static final int TAIL_BYTES = 8;

  /** About how much larger the footer is on the heap. */
  private static final int FOOTER_GROWTH = 8;

  final FileMetaData footer;

  private final SeekableByteChannel channel;
  private final long dataEnd;
  private long held;

  ParquetFile(SeekableByteChannel channel) throws IOException, BadRecord {
    this.channel = channel;
    long tailStart = channel.size() - TAIL_BYTES;
    byte[] tail = new byte[TAIL_BYTES];
    if (tailStart < MAGIC_BYTES
        || !new String(fill(tailStart, tail), ISO_8859_1).endsWith("PAR1")) {
      throw damaged("it has no footer");
    }
    int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    dataEnd = tailStart - length;
    if (length < 0 || dataEnd < MAGIC_BYTES) {
      throw damaged("its footer is longer than the file");
    }
    reserve((long) FOOTER_GROWTH * length, "its footer");
    InputStream bytes = new ByteArrayInputStream(fill(dataEnd, new byte[length]));
    footer = BoundedThrift.read(new FileMetaData(), bytes, length);
    if (footer.isSetEncryption_algorithm()) {
      throw BadRecord.ofWholeInput("the Parquet file is encrypted");
    }
  }

  static BadRecord damaged(String how) {
    return BadRecord.ofWholeInput("the Parquet file is cut off or damaged (" + how + ")");
  }

  /** Counts bytes against the quarter of the heap that the file may take. */
  void reserve(long bytes, String what) throws BadRecord {
    if (bytes < 0) {
      throw damaged(what + " has a negative size");
    }
    if (bytes > 2L * Limits.blockBytes() - held) {
      throw BadRecord.ofWholeInput(
          "%s is damaged, or needs more than a quarter of the heap (%d MiB); raise the heap, or write smaller pages"
              .formatted(what, Limits.blockBytes() >> 19));
    }
    held += bytes;
  }

  void release(long bytes) {
    held -= bytes;
  }

  /** A part of the data. Several can be read in turn, each through a buffer of this size. */
  InputStream range(long start, long length, int bufferBytes) throws BadRecord {
    if (start < MAGIC_BYTES || length < 1 || length > dataEnd - start) {
      throw damaged("a column lies outside the file");
    }
    InputStream range =
        new BulkStream() {
          private long position = start;

          @Override
          public int read(byte[] bytes, int offset, int most) throws IOException {
            int count = (int) Math.min(most, start + length - position);
            fill(position, ByteBuffer.wrap(bytes, offset, count));
            position += count;
            return count == 0 && most > 0 ? -1 : count;
          }
        };
    return new BufferedInputStream(range, (int) Math.min(length, bufferBytes));
  }

  private byte[] fill(long position, byte[] bytes) throws IOException {
    fill(position, ByteBuffer.wrap(bytes));
    return bytes;
  }

  private void fill(long position, ByteBuffer bytes) throws IOException {
    channel.position(position);
    while (bytes.hasRemaining()) {
      if (channel.read(bytes) < 0) {
        throw new EOFException("the file has become shorter");
      }
    }
  }
}
