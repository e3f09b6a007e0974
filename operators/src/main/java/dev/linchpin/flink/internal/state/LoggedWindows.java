package dev.linchpin.flink.internal.state;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;

/** Reads a graph's log, in which each window is its length and then its bytes. */
final class LoggedWindows implements Iterator<ChangeColumns> {
  private final PageInput pages;
  private final DataInputStream log;

  LoggedWindows(PageInput pages) {
    this.pages = pages;
    log = new DataInputStream(pages);
  }

  @Override
  public boolean hasNext() {
    try {
      return pages.hasMore();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public ChangeColumns next() {
    try {
      byte[] record = new byte[log.readInt()];
      log.readFully(record);
      return ChangeColumns.fromBytes(record);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
