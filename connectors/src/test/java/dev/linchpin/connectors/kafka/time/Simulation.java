package dev.linchpin.connectors.kafka.time;

import static dev.linchpin.connectors.kafka.time.History.CALM;
import static dev.linchpin.connectors.kafka.time.History.END;
import static dev.linchpin.connectors.kafka.time.History.QUIET;
import static dev.linchpin.connectors.kafka.time.History.STEP;

import dev.linchpin.connectors.kafka.time.History.Entry;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A job that reads one {@link History}, through backlogs, stalls, slow brokers and restarts. It
 * knows what was written when, and so judges the time logic by what users are promised.
 */
final class Simulation {
  /** No stall, slow reply or open transaction lasts longer. */
  static final long LONGEST_FAULT = 21_000;

  private static final long DISCOVERY = 10_000;
  private static final long CHECKPOINT = 3000;

  private record Message(long due, Runnable delivery) {}

  final History history;
  int parallelism;
  long now;

  /** How many changes were read, and how many of them were late. */
  long changes;

  long excused;

  private final Random random;
  private final TimeLogic.Factory factory;
  private final int recordsAStep;
  private final double faultRate;
  private final long slowReplies;
  private final Queue<Message> messages = new ArrayDeque<>();
  private final List<Message> replies = new ArrayList<>();
  private final List<PartitionClock> assigned = new ArrayList<>();
  private final long[] stalledUntil = new long[3];
  private final long[] starvedUntil;

  /** When each slot became the first open one. */
  private TreeMap<Long, Long> openedAt = new TreeMap<>();

  private List<PartitionClock> savedClocks = List.of();
  private TreeMap<Long, Long> savedOpenedAt = new TreeMap<>();
  private TimeLogic logic;
  private long startsAt;
  private long slowUntil;
  private String fault;

  Simulation(long seed, TimeLogic.Factory factory) {
    this.factory = factory;
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    history = new History(random);
    startsAt = random.nextBoolean() ? 0 : STEP * random.nextInt(300);
    recordsAStep = random.nextBoolean() ? 6 : 1000;
    faultRate = random.nextBoolean() ? 0 : 0.004;
    slowReplies = random.nextInt(5) == 0 ? 1500 : 0;
    starvedUntil = new long[history.partitions.size()];
  }

  /** The first broken promise. */
  Optional<String> run() {
    for (now = 0; now <= END && fault == null; now += STEP) {
      if (now >= startsAt) {
        step();
      }
      if (now == QUIET || now == END) {
        requireClosed(now == QUIET ? CALM : END);
      }
    }
    return Optional.ofNullable(fault);
  }

  TimeRules rules() {
    return history.rules;
  }

  long wallTime() {
    return History.EPOCH + now;
  }

  int readerOf(PartitionClock partition) {
    return partition.index() % parallelism;
  }

  boolean isStalled(int reader) {
    return now < stalledUntil[reader];
  }

  boolean brokersAreSlow() {
    return now < slowUntil;
  }

  /** Between a reader and the coordinator, in order. */
  void send(Runnable delivery) {
    messages.add(new Message(now + random.nextInt(2) * STEP, delivery));
  }

  /** The brokers answer at once, but the answer may take long, or be lost and come as null. */
  <T> void ask(Supplier<T> question, Consumer<T> answer) {
    T result = brokersAreSlow() && random.nextBoolean() ? null : question.get();
    replies.add(new Message(Math.max(slowUntil, now + slowReplies), () -> answer.accept(result)));
  }

  private void step() {
    if (now == startsAt) {
      start();
    }
    if ((now - startsAt) % DISCOVERY == 0) {
      for (int index = assigned.size(); index < history.endOffsets(now).partitions(); index++) {
        assign(new PartitionClock(index, -2));
      }
    }
    int first = random.nextInt(assigned.size());
    for (int i = 0; i < assigned.size(); i++) {
      read(assigned.get((first + i) % assigned.size()));
    }
    logic.step();
    while (!messages.isEmpty() && messages.element().due <= now) {
      messages.remove().delivery.run();
    }
    List<Message> due = replies.stream().filter(reply -> reply.due <= now).toList();
    replies.removeAll(due);
    due.forEach(reply -> reply.delivery.run());
    followWatermark();
    if ((now - startsAt) % CHECKPOINT == CHECKPOINT - STEP) {
      savedClocks = assigned.stream().map(PartitionClock::copy).toList();
      savedOpenedAt = new TreeMap<>(openedAt);
    }
    if (now < CALM - 10_000) {
      injectFaults();
    }
  }

  private void start() {
    parallelism = 1 + random.nextInt(stalledUntil.length);
    logic = factory.start(this);
    messages.clear();
    replies.clear();
    assigned.clear();
    savedClocks.forEach(saved -> assign(saved.copy()));
    openedAt = new TreeMap<>(savedOpenedAt);
  }

  private void assign(PartitionClock partition) {
    assigned.add(partition);
    logic.assign(partition);
  }

  private void injectFaults() {
    long until = now + STEP * (1 + random.nextInt(100));
    if (random.nextDouble() < 4 * faultRate) {
      switch (random.nextInt(4)) {
        case 0 -> startsAt = until;
        case 1 -> slowUntil = until;
        case 2 -> stalledUntil[random.nextInt(parallelism)] = until;
        default -> starvedUntil[random.nextInt(starvedUntil.length)] = until;
      }
    }
  }

  private void read(PartitionClock clock) {
    if (isStalled(readerOf(clock)) || now < starvedUntil[clock.index()]) {
      return;
    }
    History.Partition partition = history.partitions.get(clock.index());
    Entry entry;
    for (int left = now < CALM ? recordsAStep : 1000;
        left > 0 && (entry = partition.stableAt(clock.next(), now)) != null;
        left--) {
      clock.moveTo(Math.max(clock.next(), partition.start) + 1);
      if (entry.isChangeInOrder()) {
        requireInTime(entry, clock);
      }
      if (!entry.hidden && entry.time != ChangeColumns.NO_TIME) {
        logic.onChange(clock, entry.time);
        followWatermark();
      }
    }
  }

  private void followWatermark() {
    if (openedAt.isEmpty() || logic.openSlot() > openedAt.lastKey()) {
      openedAt.put(logic.openSlot(), now);
    }
  }

  private void requireInTime(Entry entry, PartitionClock clock) {
    changes++;
    var closing = openedAt.higherEntry(rules().windowing().indexOf(entry.time));
    if (closing == null) {
      return;
    }
    excused++;
    if (history.isOnTime(entry) || !entry.producer.wasSilent(closing.getValue(), entry)) {
      fail(
          "late: offset %d of partition %d, written at %d; its window closed at %d"
              .formatted(clock.next() - 1, clock.index(), entry.appendedAt, closing.getValue()));
    }
  }

  private void requireClosed(long writtenBefore) {
    for (History.Partition partition : history.partitions) {
      for (Entry entry : partition.entries) {
        if (entry.isChangeInOrder()
            && entry.appendedAt < writtenBefore
            && rules().windowing().indexOf(entry.time) >= openedAt.lastKey()) {
          fail("stuck: the window of a change written at %d is open".formatted(entry.appendedAt));
          return;
        }
      }
    }
  }

  private void fail(String what) {
    fault = fault == null ? what + " (now " + now + ", " + rules() + ")" : fault;
  }
}
