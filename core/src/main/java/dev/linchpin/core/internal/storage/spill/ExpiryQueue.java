package dev.linchpin.core.internal.storage.spill;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import java.util.function.ToLongFunction;

/**
 * The spilled records in the order of one of their times. An entry stays when its record is loaded,
 * so it counts only while a spilled record of that number has that time.
 */
final class ExpiryQueue {
  private final DiskQueue queue;
  private final SpillRecords records;
  private final ToLongFunction<RecordHeader> time;
  // The first entry's record, once it is known to count.
  private int checked = NONE;

  ExpiryQueue(DiskQueue queue, SpillRecords records, ToLongFunction<RecordHeader> time) {
    this.queue = queue;
    this.records = records;
    this.time = time;
  }

  /** The earliest time of any spilled record, or {@code NO_TIME}. */
  long earliest() {
    return firstBefore(Long.MAX_VALUE) == NONE ? NO_TIME : queue.firstKey();
  }

  /**
   * The spilled record with the earliest time, if that is before the limit; or else {@code NONE}.
   */
  int firstBefore(long limit) {
    for (; !queue.isEmpty() && queue.firstKey() < limit; queue.removeFirst()) {
      int number = queue.firstRecord();
      if (number == checked && !records.isLoaded(number)) {
        return number;
      }
      StoredRecord record = records.find(number);
      boolean counts = record != null && time.applyAsLong(record.header()) == queue.firstKey();
      checked = counts ? number : NONE;
      if (counts) {
        return number;
      }
    }
    return NONE;
  }

  /** Called after each spill, with the entries that {@link #note} made. */
  void addAll(DiskQueue.Batch batch) {
    checked = NONE;
    queue.addAll(batch);
  }

  void note(int number, RecordHeader header, DiskQueue.Batch batch) {
    if (time.applyAsLong(header) != NO_TIME) {
      batch.add(time.applyAsLong(header), number);
    }
  }
}
