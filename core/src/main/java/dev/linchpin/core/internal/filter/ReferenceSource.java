package dev.linchpin.core.internal.filter;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;

/** Says which {@link EdgeReferences} a graph's changes to edges make and release. */
interface ReferenceSource {
  /** Looks at a window before its first change, while the graph is as the last one left it. */
  default void open(ChangeColumns changes) {}

  void add(ChangeColumns changes, int row);

  void remove(ChangeColumns changes, int row);

  /** Releases a hold whose span has ended, or one of whose ends is removed. */
  void release(int hold);

  /** Ends a window, and releases the holds that were last added before this time. */
  void close(long expireBefore);

  /** The earliest time that can expire, or {@code NO_TIME}. */
  long oldestTime();

  /** The time by which one hold expires, or {@code NO_TIME}. */
  long timeOf(int hold);

  void write(int hold, BinaryWriter out);

  void read(int hold, BinaryReader in);

  /** Called for each hold, once all those of its edge are read. */
  default void afterReading(int hold) {}

  /** The steps taken so far to keep holds in an order of its own. */
  default long work() {
    return 0;
  }

  long bytes();
}
