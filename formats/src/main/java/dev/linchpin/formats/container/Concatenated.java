package dev.linchpin.formats.container;

import dev.linchpin.formats.reading.BulkStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/** Compressed streams one after another, and then any zeros that pad them to a block's size. */
final class Concatenated extends BulkStream {
  /** Opens one stream, and reads no byte past its end. */
  @FunctionalInterface
  interface Opener {
    InputStream open(InputStream packed) throws IOException;
  }

  private final InputStream packed;
  private final Opener opener;
  private @Nullable InputStream current;

  /** The packed stream must support marks. */
  Concatenated(InputStream packed, Opener opener) throws IOException {
    this.packed = packed;
    this.opener = opener;
    current = openNext();
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    while (current != null) {
      int count = current.read(bytes, offset, length);
      if (count >= 0) {
        return count;
      }
      current.close();
      current = openNext();
    }
    return -1;
  }

  @Override
  public void close() throws IOException {
    if (current != null) {
      current.close();
    }
  }

  private @Nullable InputStream openNext() throws IOException {
    int next;
    do {
      packed.mark(1);
      next = packed.read();
    } while (next == 0);
    packed.reset();
    return next < 0 ? null : opener.open(CloseShieldInputStream.wrap(packed));
  }
}
