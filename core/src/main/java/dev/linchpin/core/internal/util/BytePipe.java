package dev.linchpin.core.internal.util;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;

/** Any number of bytes on the heap, to be written and then read. What was read is garbage. */
public final class BytePipe extends OutputStream {
  private static final int FIRST_PAGE_BYTES = 1024;
  private static final int PAGE_BYTES = 64 * 1024;

  private final ArrayDeque<ByteBuffer> pages = new ArrayDeque<>();

  /** No bytes yet. */
  public BytePipe() {
    pages.add(ByteBuffer.allocate(FIRST_PAGE_BYTES));
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      if (!pages.getLast().hasRemaining()) {
        pages.add(ByteBuffer.allocate(Math.min(PAGE_BYTES, 2 * pages.getLast().capacity())));
      }
      int part = Math.min(length - done, pages.getLast().remaining());
      pages.getLast().put(bytes, offset + done, part);
      done += part;
    }
  }

  /** Ends the writing. */
  public InputStream read() {
    pages.forEach(ByteBuffer::flip);
    return new InputStream() {
      @Override
      public int read() {
        return hasMore() ? pages.element().get() & 0xFF : -1;
      }

      @Override
      public int read(byte[] bytes, int offset, int length) {
        if (!hasMore()) {
          return -1;
        }
        int part = Math.min(length, pages.element().remaining());
        pages.element().get(bytes, offset, part);
        return part;
      }
    };
  }

  private boolean hasMore() {
    while (!pages.isEmpty() && !pages.element().hasRemaining()) {
      pages.remove();
    }
    return !pages.isEmpty();
  }
}
