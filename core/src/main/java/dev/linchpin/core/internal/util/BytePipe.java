package dev.linchpin.core.internal.util;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Enumeration;
import java.util.Queue;

/**
 * Any number of bytes on the heap, to be written through a buffer and then read. What was read is
 * garbage at once.
 */
public final class BytePipe extends OutputStream {
  private final Queue<InputStream> pages = new ArrayDeque<>();

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    pages.add(new ByteArrayInputStream(Arrays.copyOfRange(bytes, offset, offset + length)));
  }

  /** Ends the writing. */
  @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing else.
  public InputStream read() {
    return new SequenceInputStream(
        new Enumeration<>() {
          @Override
          public boolean hasMoreElements() {
            return !pages.isEmpty();
          }

          @Override
          public InputStream nextElement() {
            return pages.remove();
          }
        });
  }
}
