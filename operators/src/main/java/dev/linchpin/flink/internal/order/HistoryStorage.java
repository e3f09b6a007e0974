package dev.linchpin.flink.internal.order;

/** Numbered pages in a graph's keyed state. A failure is unchecked. */
public interface HistoryStorage {
  /** A page that was written. */
  byte[] read(long page);

  /** Keeps the array. */
  void write(long page, byte[] bytes);

  /** Removes the pages from {@code from} up to, but not including, {@code to}. */
  void remove(long from, long to);
}
