package dev.linchpin.flink.internal.order;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Gathers notes for a page, where they lie one after another. */
final class PageBuffer {
  private byte[] bytes = {};
  private int size;

  int size() {
    return size;
  }

  void add(ByteBuffer notes, int at) {
    int length = HistoryEntryCodec.length(notes, at);
    if (size + length > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * size, size + length));
    }
    notes.get(at, bytes, size, length);
    size += length;
  }

  /** Returns the page, and starts the next. */
  byte[] take() {
    byte[] page = Arrays.copyOf(bytes, size);
    size = 0;
    return page;
  }
}
