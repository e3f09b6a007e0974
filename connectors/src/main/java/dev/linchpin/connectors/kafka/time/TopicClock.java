package dev.linchpin.connectors.kafka.time;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The event time of a whole topic. It proposes a slot from the records read so far, and opens it
 * once a survey that was asked for <em>after</em> them shows that nothing older waits unread.
 *
 * <p>Every {@code now} is in milliseconds of a clock that never steps.
 */
public final class TopicClock {
  /** A producer's batches for different partitions land this far apart at most. */
  private static final long IN_FLIGHT_MILLIS = 1000;

  /** Brokers that take longer over a survey may have kept the producers waiting too. */
  private static final long SLOW_SURVEY_MILLIS = 1000;

  /** The readers need only a rough time, and a verdict that stays the same need not be sent. */
  private static final long REACHED_STEP_MILLIS = 10_000;

  private static final int MOST_PROPOSALS = 32;
  private static final long NOT_ASKING = Long.MIN_VALUE;

  /** A partition as last reported. */
  private static final class Known {
    PartitionClock clock;
    long heardAt;

    /** The clock's count of records when a survey last showed it idle. */
    long heardWhenIdle = Long.MIN_VALUE;

    Known(PartitionClock clock, long now) {
      this.clock = clock;
      this.heardAt = now;
    }
  }

  /** A slot that waits for its evidence: a survey asked for at {@code askFrom} or later. */
  private static final class Proposal {
    final long slot;

    /** Whether it rests on the wall clock, and so holds only if every partition is idle. */
    final boolean quiet;

    final long madeAt;
    final long askFrom;
    @Nullable EndOffsets survey;

    Proposal(long slot, boolean quiet, long madeAt, long askFrom) {
      this.slot = slot;
      this.quiet = quiet;
      this.madeAt = madeAt;
      this.askFrom = askFrom;
    }
  }

  private final TimeRules rules;
  private final Map<Integer, Known> partitions = new TreeMap<>();
  private final List<Proposal> proposals = new ArrayList<>();
  private long openSlot = TimeRules.NO_SLOT_CLOSED;
  private long reached = NO_TIME;
  private long askedAt = NOT_ASKING;
  private boolean lastSurveyWasSlow;

  /** Knows of no partition yet. */
  public TopicClock(TimeRules rules) {
    this.rules = rules;
  }

  /** Takes a reader's report of its partitions. */
  public void onReading(ReaderProgress reading, long now) {
    for (PartitionClock clock : reading.partitions()) {
      Known known = partitions.computeIfAbsent(clock.index(), unused -> new Known(clock, now));
      known.heardAt = clock.heard() == known.clock.heard() ? known.heardAt : now;
      known.clock = clock;
      reached = Math.max(reached, clock.confirmed());
    }
  }

  /** Moves time on as far as it can. Returns true if the brokers are to be surveyed now. */
  public boolean advance(long now, long wallTime) {
    long witnessed = witnessedTime();
    for (Iterator<Proposal> each = proposals.iterator(); each.hasNext(); ) {
      if (settle(each.next(), witnessed)) {
        each.remove();
      }
    }
    propose(now, wallTime, witnessed);
    boolean asks =
        askedAt == NOT_ASKING
            && proposals.stream().anyMatch(each -> each.survey == null && each.askFrom <= now);
    askedAt = asks ? now : askedAt;
    return asks;
  }

  /** Takes the answer to the last request; null if the brokers gave none. */
  public void onSurvey(@Nullable EndOffsets survey, long now) {
    boolean slow = survey == null || now - askedAt > SLOW_SURVEY_MILLIS;
    // Silence during an outage proves nothing. But brokers that are always slow must not stop time.
    if (survey == null || (slow && !lastSurveyWasSlow)) {
      partitions.values().forEach(known -> known.heardAt = now);
    }
    for (Proposal proposal : proposals) {
      if (proposal.survey == null && proposal.askFrom <= askedAt) {
        proposal.survey = survey;
      }
    }
    lastSurveyWasSlow = slow;
    askedAt = NOT_ASKING;
  }

  /** What the readers should be told now. */
  public WatermarkUpdate verdict() {
    return new WatermarkUpdate(
        openSlot,
        reached == NO_TIME ? NO_TIME : reached - Math.floorMod(reached, REACHED_STEP_MILLIS));
  }

  /** Opens what the evidence allows. Returns false while a silent partition has more to read. */
  private boolean settle(Proposal proposal, long witnessed) {
    EndOffsets survey = proposal.survey;
    if (survey == null) {
      return false;
    }
    if (survey.partitions() > partitions.size()) {
      return true;
    }
    long slot = proposal.slot;
    boolean settled = true;
    for (Known known : partitions.values()) {
      boolean silent = isSilent(known, proposal.madeAt);
      if (silent && survey.isExhaustedBy(known.clock)) {
        known.heardWhenIdle = known.clock.heard();
      } else if (proposal.quiet && !silent) {
        return true;
      } else {
        settled &= !silent;
        slot = Math.min(slot, rules.slotAt(timeOf(known, witnessed)));
      }
    }
    if (settled || !proposal.quiet) {
      openSlot = Math.max(openSlot, slot);
    }
    return settled;
  }

  private void propose(long now, long wallTime, long witnessed) {
    long slowest = Long.MAX_VALUE;
    long lastHeardAt = Long.MIN_VALUE;
    boolean anySilent = false;
    boolean anyUnproven = false;
    for (Known known : partitions.values()) {
      lastHeardAt = Math.max(lastHeardAt, known.heardAt);
      if (isSilent(known, now)) {
        anySilent = true;
        anyUnproven |= known.heardWhenIdle != known.clock.heard();
      } else {
        slowest = Math.min(slowest, timeOf(known, witnessed));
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
                .openSlot(wallTime, now - lastHeardAt)
            : rules.slotAt(slowest);
    boolean isNew = slot > openSlot && proposals.stream().allMatch(each -> each.slot < slot);
    if ((isNew || (anyUnproven && proposals.isEmpty())) && makeRoom()) {
      long wait = anySilent && !quiet ? Math.min(IN_FLIGHT_MILLIS, rules.idleTimeout()) : 0;
      proposals.add(new Proposal(slot, quiet, now, now + wait));
    }
  }

  /** Keeps the oldest proposal, since a partition may never be read to a later survey's end. */
  private boolean makeRoom() {
    if (proposals.size() == MOST_PROPOSALS && proposals.get(1).survey != null) {
      proposals.remove(1);
    }
    return proposals.size() < MOST_PROPOSALS;
  }

  /** Whether it had been silent for the timeout by then, and has been since. */
  private boolean isSilent(Known known, long then) {
    return then - known.heardAt >= rules.idleTimeout();
  }

  /**
   * A lone record after idleness may be confirmed by another partition's. Otherwise, among many
   * sparse partitions, one that had just woken would always hold time at its record before last.
   */
  private static long timeOf(Known known, long witnessed) {
    PartitionClock clock = known.clock;
    return clock.heard() == known.heardWhenIdle + 1
        ? Math.max(clock.confirmed(), Math.min(clock.last(), witnessed))
        : clock.confirmed();
  }

  /** The latest time that the last records of two partitions have reached. */
  private long witnessedTime() {
    long first = NO_TIME;
    long second = NO_TIME;
    for (Known known : partitions.values()) {
      second = Math.max(second, Math.min(first, known.clock.last()));
      first = Math.max(first, known.clock.last());
    }
    return second;
  }
}
