package dev.linchpin.core.internal.storage.snapshot;

import dev.linchpin.core.internal.spi.util.BinaryReader;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Reads what {@link SnapshotWriter} wrote. */
final class TaggedSections extends SnapshotReader {
  // Of the section that the stream is in, or 0 at its end.
  private int tag;
  private ByteArrayInputStream chunk = new ByteArrayInputStream(new byte[0]);

  TaggedSections(BinaryReader in) {
    super(in);
    tag = in.readCount();
  }

  @Override
  public @Nullable BinaryReader find(Section section) {
    skipTo(section.tag);
    if (tag != section.tag) {
      return null;
    }
    return new BinaryReader(
        new InputStream() {
          @Override
          public int read() {
            return hasMore(section) ? chunk.read() : -1;
          }

          @Override
          public int read(byte[] bytes, int offset, int length) {
            return hasMore(section) ? chunk.read(bytes, offset, length) : -1;
          }
        });
  }

  @Override
  public boolean canSkip() {
    return true;
  }

  @Override
  void skipRest() {
    skipTo(Integer.MAX_VALUE);
  }

  private boolean hasMore(Section section) {
    if (tag == section.tag && chunk.available() == 0) {
      nextChunk();
    }
    return tag == section.tag;
  }

  private void skipTo(int wanted) {
    while (tag != 0 && tag < wanted) {
      nextChunk();
    }
  }

  private void nextChunk() {
    byte[] bytes = new byte[in.readBelow(SnapshotWriter.CHUNK_BYTES + 1)];
    in.read(bytes);
    chunk = new ByteArrayInputStream(bytes);
    tag = bytes.length == 0 ? in.readCount() : tag;
  }
}
