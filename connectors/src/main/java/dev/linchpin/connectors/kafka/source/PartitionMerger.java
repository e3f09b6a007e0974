package dev.linchpin.connectors.kafka.source;

import static java.util.Objects.requireNonNull;

import dev.linchpin.core.internal.spi.util.Prefetch;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Hands out a reader's records in the order of their timestamps, each partition's in its own order.
 * A consumer fetches megabytes of one partition at a time, so without this a backlog's windows
 * would show graphs that never were, and most of its changes would be late.
 *
 * <p>It waits only for partitions that the brokers have more of, and not for long. No result
 * depends on it but the windows on the way.
 */
final class PartitionMerger {
  /** Stands for a partition that is read for ever. */
  static final long NO_STOP = Long.MAX_VALUE;

  private static final long MAX_WAIT_MILLIS = 2000;
  private static final long NOT_WAITING = Long.MIN_VALUE;
  private static final int RECORDS_AHEAD = 65_536;
  private static final int FEWEST_RECORDS_AHEAD = 256;
  private static final int RECORD_BYTES = 200;
  private static final int PREFETCHED_AT_ONCE = 16;

  /** Stops or starts the fetching of a partition. */
  interface Fetcher {
    void setPaused(int partition, boolean paused);
  }

  private static final class Partition {
    final int index;
    final long stop;
    final ArrayDeque<ConsumerRecord<byte[], byte[]>> records = new ArrayDeque<>();
    long firstTimestamp;
    long fetched;
    long end;
    boolean paused;
    boolean awaited;
    // It has kept the others waiting too long, and does not again until it has delivered.
    boolean stalled;

    Partition(int index, long from, long stop) {
      this.index = index;
      this.fetched = from;
      this.stop = stop;
    }
  }

  private final Fetcher fetcher;
  private final IntConsumer onFinished;
  private final long mostBytes;
  private final Map<Integer, Partition> partitions = new HashMap<>();
  private final PriorityQueue<Partition> ready =
      new PriorityQueue<>(
          (one, other) ->
              one.firstTimestamp == other.firstTimestamp
                  ? Integer.compare(one.index, other.index)
                  : Long.compare(one.firstTimestamp, other.firstTimestamp));
  private @Nullable Partition lastFilled;
  // That of the record last handed out, which its reader may not have finished with.
  private @Nullable Partition emptied;
  private int recordsAhead;
  private int awaited;
  private long bytes;
  private long waitingSince = NOT_WAITING;

  /** A partition is finished once all records before its stop have been handed out. */
  PartitionMerger(Fetcher fetcher, IntConsumer onFinished, long mostBytes) {
    this.fetcher = fetcher;
    this.onFinished = onFinished;
    this.mostBytes = mostBytes;
  }

  void add(int partition, long from, long stop) {
    partitions.put(partition, new Partition(partition, from, stop));
    recordsAhead = Math.max(FEWEST_RECORDS_AHEAD, RECORDS_AHEAD / partitions.size());
  }

  /** Takes the offset up to which a partition can be read now. */
  void setEnd(int index, long end) {
    Partition partition = partitions.get(index);
    if (partition != null) {
      partition.end = end;
      updateAwaited(partition);
    }
  }

  /** Takes a partition's first offset, for a consumer that skips the offsets that are gone. */
  void setStart(int index, long start, boolean skipsToEnd) {
    Partition partition = partitions.get(index);
    if (partition != null
        && partition.stop != NO_STOP
        && partition.fetched < Math.min(start, partition.stop)
        && (skipsToEnd || start >= partition.stop)) {
      partition.fetched = partition.stop;
      updateStatus(partition);
    }
  }

  void offer(ConsumerRecord<byte[], byte[]> record) {
    Partition partition = lastFilled;
    if (partition == null || partition.index != record.partition()) {
      partition = requireNonNull(partitions.get(record.partition()));
      lastFilled = partition;
    }
    if (partition.fetched >= partition.stop) {
      return;
    }
    partition.fetched = record.offset() + 1;
    partition.stalled = false;
    if (record.offset() < partition.stop) {
      partition.records.add(record);
      bytes += bytesOf(record);
      if (partition.records.size() == 1) {
        enqueue(partition);
      }
    }
    if (partition.records.size() >= recordsAhead) {
      setPaused(partition, true);
    }
    updateStatus(partition);
  }

  /** The next record; null if there is none, or an earlier one may be on its way. */
  @Nullable ConsumerRecord<byte[], byte[]> poll() {
    Partition last = emptied;
    if (last != null) {
      emptied = null;
      updateStatus(last);
    }
    if (ready.isEmpty() || (awaited > 0 && bytes < mostBytes)) {
      return null;
    }
    waitingSince = NOT_WAITING;
    Partition partition = ready.remove();
    ConsumerRecord<byte[], byte[]> record = partition.records.remove();
    bytes -= bytesOf(record);
    if (partition.records.isEmpty()) {
      emptied = partition;
    } else {
      enqueue(partition);
    }
    if (partition.paused
        && partition.fetched < partition.stop
        && 2 * partition.records.size() < recordsAhead) {
      setPaused(partition, false);
    }
    return record;
  }

  /** Is told when the consumer has nothing. Returns whether it has stopped waiting. */
  boolean givesUp(long now) {
    if (ready.isEmpty() || waitingSince == NOT_WAITING) {
      waitingSince = ready.isEmpty() ? NOT_WAITING : now;
      return false;
    }
    if (now - waitingSince < MAX_WAIT_MILLIS) {
      return false;
    }
    for (Partition partition : partitions.values()) {
      partition.stalled |= partition.awaited;
      updateAwaited(partition);
    }
    return true;
  }

  private void enqueue(Partition partition) {
    // A record that has waited is no longer in the processor's cache.
    if (partitions.size() > 1 && partition.records.size() % PREFETCHED_AT_ONCE == 0) {
      int sum = 0;
      Iterator<ConsumerRecord<byte[], byte[]>> next = partition.records.iterator();
      for (int i = 0; i < PREFETCHED_AT_ONCE; i++) {
        ConsumerRecord<byte[], byte[]> record = next.next();
        byte[] value = record.value();
        sum += record.headers().lastHeader("") == null ? 0 : 1;
        sum += value == null || value.length == 0 ? 0 : value[value.length - 1];
      }
      Prefetch.keep(sum);
    }
    partition.firstTimestamp = partition.records.element().timestamp();
    ready.add(partition);
  }

  private void updateStatus(Partition partition) {
    updateAwaited(partition);
    if (partition.fetched >= partition.stop) {
      setPaused(partition, true);
      if (partition.records.isEmpty()) {
        onFinished.accept(partition.index);
      }
    }
  }

  private void updateAwaited(Partition partition) {
    boolean isAwaited =
        partition.records.isEmpty()
            && !partition.stalled
            && partition.fetched < Math.min(partition.end, partition.stop);
    awaited += (isAwaited ? 1 : 0) - (partition.awaited ? 1 : 0);
    partition.awaited = isAwaited;
  }

  private void setPaused(Partition partition, boolean paused) {
    if (partition.paused != paused) {
      partition.paused = paused;
      fetcher.setPaused(partition.index, paused);
    }
  }

  private static int bytesOf(ConsumerRecord<byte[], byte[]> record) {
    return RECORD_BYTES + record.serializedKeySize() + record.serializedValueSize();
  }
}
