package dev.linchpin.connectors.kafka.time;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.connectors.kafka.time.TopicClock.ReaderProgress;
import dev.linchpin.connectors.kafka.time.TopicClock.WatermarkUpdate;
import java.util.BitSet;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One reader's partitions, and its watermark. A reader that has the whole topic moves time by
 * itself, record by record, so that what is late depends on the records and not on their speed.
 */
public final class ReaderClock {
  /**
   * A time this far past both the wall clock and a topic that was not ahead of it is an outlier.
   */
  private static final long MAX_AHEAD_MILLIS = 60_000;

  private final TimeRules rules;
  private final LongSupplier wallClock;
  private final Supplier<Optional<EndOffsets>> endOffsetsFetcher;
  private final Map<Integer, PartitionClock> partitions = new TreeMap<>();
  private final BitSet finished = new BitSet();
  private @Nullable EndOffsets endOffsets;
  private long reached = NO_TIME;
  private long openSlot = TimeRules.NO_SLOT_CLOSED;

  /**
   * A clock with no partitions yet.
   *
   * @param endOffsetsFetcher the topic as it is now, or nothing to leave time to the topic's clock
   */
  public ReaderClock(
      TimeRules rules, LongSupplier wallClock, Supplier<Optional<EndOffsets>> endOffsetsFetcher) {
    this.rules = rules;
    this.wallClock = wallClock;
    this.endOffsetsFetcher = endOffsetsFetcher;
  }

  /** Takes over a partition that was assigned to this reader. */
  public void add(PartitionClock partition) {
    partitions.put(partition.index(), partition);
    reached = Math.max(reached, partition.confirmed());
  }

  /** Null if this reader does not have the partition. */
  public @Nullable PartitionClock partition(int index) {
    return partitions.get(index);
  }

  /** The partitions of this reader, finished ones included. */
  public Collection<PartitionClock> partitions() {
    return partitions.values();
  }

  /** Says that a partition has been read to its stop, and so holds no window open. */
  public void finish(int index) {
    finished.set(index);
  }

  /** Whether it has this many partitions or more, and has read each to its stop. */
  public boolean hasFinished(int count) {
    return finished.nextClearBit(0) >= count && finished.cardinality() == partitions.size();
  }

  /** The windows before this slot may close. */
  public long openSlot() {
    return openSlot;
  }

  /** Takes a record's time. Returns false for one that is far ahead of the wall clock. */
  public boolean observe(PartitionClock partition, long time) {
    if (isFarAhead(time)) {
      partition.observeAhead(time);
      return false;
    }
    long before = partition.confirmed();
    partition.observe(time, rules.maxDelay());
    long after = partition.confirmed();
    if (after > before) {
      reached = Math.max(reached, after);
      if (rules.slotAt(after) > rules.slotAt(before)) {
        long slot = slowestSlot();
        openSlot = slot > openSlot && hasWholeTopic() ? slot : openSlot;
      }
    }
    return true;
  }

  /** A copy of where the partitions stand, to send to the {@link TopicClock}. */
  public ReaderProgress progress() {
    return new ReaderProgress(partitions.values().stream().map(PartitionClock::copy).toList());
  }

  /** Follows the whole topic's time; a stale update changes nothing. */
  public void accept(WatermarkUpdate update) {
    openSlot = Math.max(openSlot, update.openSlot());
    reached = Math.max(reached, update.reached());
  }

  private boolean isFarAhead(long time) {
    if (reached == NO_TIME || time <= reached + MAX_AHEAD_MILLIS) {
      return false;
    }
    long limit = wallClock.getAsLong() + MAX_AHEAD_MILLIS;
    return time > limit && reached <= limit;
  }

  private long slowestSlot() {
    long slowest = Long.MAX_VALUE;
    for (PartitionClock partition : partitions.values()) {
      if (!finished.get(partition.index())) {
        slowest = Math.min(slowest, partition.confirmed());
      }
    }
    return rules.slotAt(slowest);
  }

  /** End offsets say nothing of partitions that were added before a record written after them. */
  private boolean hasWholeTopic() {
    if (endOffsets == null
        || (endOffsets.partitions() <= partitions.size() && !isCoveredBy(endOffsets))) {
      endOffsets = endOffsetsFetcher.get().orElse(null);
    }
    return endOffsets != null && endOffsets.partitions() <= partitions.size();
  }

  private boolean isCoveredBy(EndOffsets known) {
    return partitions.values().stream().allMatch(known::covers);
  }
}
