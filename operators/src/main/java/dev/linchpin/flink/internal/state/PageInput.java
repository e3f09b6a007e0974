package dev.linchpin.flink.internal.state;

import java.io.IOException;
import java.io.InputStream;

/** Reads what {@link PageOutput} wrote, a page at a time. */
final class PageInput extends InputStream {
  private final GraphPages store;
  private final GraphPages.Series series;
  private final long pages;
  private ByteInput page = new ByteInput(new byte[0], 0, 0);
  private long nextPage;

  PageInput(GraphPages store, GraphPages.Series series, long pages) {
    this.store = store;
    this.series = series;
    this.pages = pages;
  }

  boolean hasMore() {
    while (page.available() == 0 && nextPage < pages) {
      page = store.read(series, nextPage++);
    }
    return page.available() > 0;
  }

  @Override
  public int read() throws IOException {
    return hasMore() ? page.readUnsignedByte() : -1;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    return length == 0 ? 0 : hasMore() ? page.read(bytes, offset, length) : -1;
  }
}
