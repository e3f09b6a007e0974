package dev.linchpin.flink.internal.state;

import java.io.IOException;
import java.io.OutputStream;

/** Writes a stream of bytes as consecutive pages. */
final class PageOutput extends OutputStream {
  private final GraphPages store;
  private final GraphPages.Series series;
  private final ByteOutput page = new ByteOutput(256);
  private long nextPage;
  private long written;

  PageOutput(GraphPages store, GraphPages.Series series, long firstPage) {
    this.store = store;
    this.series = series;
    this.nextPage = firstPage;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int part = Math.min(length - done, GraphPages.PAGE_BYTES - page.length());
      page.write(bytes, offset + done, part);
      done += part;
      if (page.length() == GraphPages.PAGE_BYTES) {
        store();
      }
    }
    written += length;
  }

  /** Stores the last page, and returns the number after it. */
  long finish() {
    if (page.length() > 0) {
      store();
    }
    return nextPage;
  }

  long written() {
    return written;
  }

  private void store() {
    store.write(series, nextPage++, page);
    page.clear();
  }
}
