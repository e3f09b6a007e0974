package dev.linchpin.flink.internal.state;

import dev.linchpin.flink.internal.order.HistoryStorage;
import dev.linchpin.flink.internal.state.GraphPages.Series;

/** A graph's notes, among its cold pages. */
record KeyedHistoryPages(SpillPages cold) implements HistoryStorage {
  @Override
  public byte[] read(long page) {
    byte[] bytes = cold.get(Series.NOTES, page);
    if (bytes == null) {
      throw ChecksummedValue.damaged("a page is missing");
    }
    return bytes;
  }

  @Override
  public void write(long page, byte[] bytes) {
    cold.put(Series.NOTES, page, bytes);
  }

  @Override
  public void remove(long from, long to) {
    cold.remove(Series.NOTES, from, to);
  }
}
