package dev.linchpin.connectors.kafka.time;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.api.connector.source.SourceEvent;
import org.jspecify.annotations.Nullable;

/**
 * The event time of a whole topic. It proposes a slot from the records read so far, and opens it
 * once end offsets that were asked for <em>after</em> them show that nothing older waits unread.
 *
 * <p>Every {@code now} is in milliseconds of a clock that never steps.
 */
public final class TopicClock {
  /** A producer's batches for different partitions land this far apart at most. */
  private static final long IN_FLIGHT_MILLIS = 1000;

  /** Brokers that take longer to list offsets may have kept the producers waiting too. */
  private static final long SLOW_FETCH_MILLIS = 1000;

  /** The readers need only a rough time, and an update that stays the same need not be sent. */
  private static final long REACHED_STEP_MILLIS = 10_000;

  private static final int MOST_PROPOSALS = 32;
  private static final long NOT_ASKING = Long.MIN_VALUE;

  /** What a reader reports: copies of its partitions' clocks. */
  public record ReaderProgress(List<PartitionClock> partitions) implements SourceEvent {}

  /**
   * What every reader is told.
   *
   * @param openSlot the windows before this slot may close
   * @param reached roughly the latest time that any partition has confirmed
   */
  public record WatermarkUpdate(long openSlot, long reached) implements SourceEvent {}

  /** A partition as last reported. */
  private static final class Reported {
    PartitionClock clock;
    long lastRecordAt;

    /** The clock's count of records when end offsets last showed it idle. */
    long recordsWhenIdle = Long.MIN_VALUE;

    Reported(PartitionClock clock, long now) {
      this.clock = clock;
      this.lastRecordAt = now;
    }
  }

  /** A slot that waits for end offsets that are asked for at {@code askFrom} or later. */
  private static final class Proposal {
    final long slot;

    /** Whether it rests on the wall clock, and so holds only if every partition is idle. */
    final boolean quiet;

    final long madeAt;
    final long askFrom;
    @Nullable EndOffsets endOffsets;

    Proposal(long slot, boolean quiet, long madeAt, long askFrom) {
      this.slot = slot;
      this.quiet = quiet;
      this.madeAt = madeAt;
      this.askFrom = askFrom;
    }
  }

  private final TimeRules rules;
  private final Map<Integer, Reported> partitions = new TreeMap<>();
  private final List<Proposal> proposals = new ArrayList<>();
  private long openSlot = TimeRules.NO_SLOT_CLOSED;
  private long reached = NO_TIME;
  private long askedAt = NOT_ASKING;
  private boolean lastFetchWasSlow;

  /** Knows of no partition yet. */
  public TopicClock(TimeRules rules) {
    this.rules = rules;
  }

  /** Takes a reader's report of its partitions. */
  public void onProgress(ReaderProgress progress, long now) {
    for (PartitionClock clock : progress.partitions()) {
      Reported known =
          partitions.computeIfAbsent(clock.index(), unused -> new Reported(clock, now));
      known.lastRecordAt =
          clock.timedRecords == known.clock.timedRecords ? known.lastRecordAt : now;
      known.clock = clock;
      reached = Math.max(reached, clock.confirmed());
    }
  }

  /** Moves time on as far as it can. Returns true if the end offsets are to be fetched now. */
  public boolean advance(long now, long wallTime) {
    long sharedTime = sharedTime();
    for (Iterator<Proposal> each = proposals.iterator(); each.hasNext(); ) {
      if (settle(each.next(), sharedTime)) {
        each.remove();
      }
    }
    propose(now, wallTime, sharedTime);
    boolean asks =
        askedAt == NOT_ASKING
            && proposals.stream().anyMatch(each -> each.endOffsets == null && each.askFrom <= now);
    askedAt = asks ? now : askedAt;
    return asks;
  }

  /** Takes the answer to the last request; null if the brokers gave none. */
  public void onEndOffsets(@Nullable EndOffsets endOffsets, long now) {
    boolean slow = endOffsets == null || now - askedAt > SLOW_FETCH_MILLIS;
    // A lack of records during an outage proves nothing. But brokers that are always slow must not
    // stop time.
    if (endOffsets == null || (slow && !lastFetchWasSlow)) {
      partitions.values().forEach(known -> known.lastRecordAt = now);
    }
    for (Proposal proposal : proposals) {
      if (proposal.endOffsets == null && proposal.askFrom <= askedAt) {
        proposal.endOffsets = endOffsets;
      }
    }
    lastFetchWasSlow = slow;
    askedAt = NOT_ASKING;
  }

  /** What the readers should be told now. */
  public WatermarkUpdate update() {
    return new WatermarkUpdate(
        openSlot,
        reached == NO_TIME ? NO_TIME : reached - Math.floorMod(reached, REACHED_STEP_MILLIS));
  }

  /**
   * Opens what the end offsets allow. Returns false while an inactive partition has more to read.
   */
  private boolean settle(Proposal proposal, long sharedTime) {
    EndOffsets endOffsets = proposal.endOffsets;
    if (endOffsets == null) {
      return false;
    }
    if (endOffsets.partitions() > partitions.size()) {
      return true;
    }
    long slot = proposal.slot;
    boolean settled = true;
    for (Reported known : partitions.values()) {
      boolean inactive = isInactive(known, proposal.madeAt);
      if (inactive && endOffsets.isExhaustedBy(known.clock)) {
        known.recordsWhenIdle = known.clock.timedRecords;
      } else if (proposal.quiet && !inactive) {
        return true;
      } else {
        settled &= !inactive;
        slot = Math.min(slot, rules.slotAt(timeOf(known, sharedTime)));
      }
    }
    if (settled || !proposal.quiet) {
      openSlot = Math.max(openSlot, slot);
    }
    return settled;
  }

  private void propose(long now, long wallTime, long sharedTime) {
    long slowest = Long.MAX_VALUE;
    long lastRecordAt = Long.MIN_VALUE;
    boolean anyInactive = false;
    boolean anyUnproven = false;
    for (Reported known : partitions.values()) {
      lastRecordAt = Math.max(lastRecordAt, known.lastRecordAt);
      if (isInactive(known, now)) {
        anyInactive = true;
        anyUnproven |= known.recordsWhenIdle != known.clock.timedRecords;
      } else {
        slowest = Math.min(slowest, timeOf(known, sharedTime));
      }
    }
    if (partitions.isEmpty()) {
      return;
    }
    boolean quiet = slowest == Long.MAX_VALUE;
    long slot =
        quiet
            ? new IdleTopicPolicy(
                    rules, partitions.values().stream().map(each -> each.clock).toList())
                .openSlot(wallTime, now - lastRecordAt)
            : rules.slotAt(slowest);
    boolean isNew = slot > openSlot && proposals.stream().allMatch(each -> each.slot < slot);
    if ((isNew || (anyUnproven && proposals.isEmpty())) && makeRoom()) {
      long wait = anyInactive && !quiet ? Math.min(IN_FLIGHT_MILLIS, rules.idleTimeout()) : 0;
      proposals.add(new Proposal(slot, quiet, now, now + wait));
    }
  }

  /** Keeps the oldest proposal, since a partition may never be read to later end offsets. */
  private boolean makeRoom() {
    if (proposals.size() == MOST_PROPOSALS && proposals.get(1).endOffsets != null) {
      proposals.remove(1);
    }
    return proposals.size() < MOST_PROPOSALS;
  }

  /** Whether it had had no record for the idle timeout by then, and has had none since. */
  private boolean isInactive(Reported known, long then) {
    return then - known.lastRecordAt >= rules.idleTimeout();
  }

  /**
   * A lone record after idleness may be confirmed by another partition's. Otherwise, among many
   * sparse partitions, one that had just become active would always hold time at its record before
   * last.
   */
  private static long timeOf(Reported known, long sharedTime) {
    PartitionClock clock = known.clock;
    return clock.timedRecords == known.recordsWhenIdle + 1
        ? Math.max(clock.confirmed(), Math.min(clock.last(), sharedTime))
        : clock.confirmed();
  }

  /** The latest time that the last records of two partitions have reached. */
  private long sharedTime() {
    long first = NO_TIME;
    long second = NO_TIME;
    for (Reported known : partitions.values()) {
      second = Math.max(second, Math.min(first, known.clock.last()));
      first = Math.max(first, known.clock.last());
    }
    return second;
  }
}
