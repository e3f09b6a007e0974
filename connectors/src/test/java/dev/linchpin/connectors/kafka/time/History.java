package dev.linchpin.connectors.kafka.time;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.config.Windowing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * What seeded producers write to a topic, and when. Anything may happen until {@link #CALM}. Then
 * they write steadily, some only tombstones, and from {@link #QUIET} no more changes.
 */
final class History {
  static final long STEP = 100;
  static final long CALM = 45_000;
  static final long QUIET = 90_000;
  static final long END = 125_000;

  /** The wall clock at step 0. */
  static final long EPOCH = 1_800_000_000_000L;

  private static final long NINE_HOURS = 9 * 3_600_000;
  private static final long SKEW = 15_000;

  /** One offset. It has no time if it is a tombstone, a bad record or a marker. */
  static final class Entry {
    long appendedAt;
    long time = ChangeColumns.NO_TIME;
    boolean stray;
    Producer producer;

    /** When its transaction ends. */
    long decidedAt;

    /** A marker, an aborted record or a compacted one, which no consumer gets. */
    boolean hidden;

    boolean isChangeInOrder() {
      return time != ChangeColumns.NO_TIME && !hidden && !stray;
    }
  }

  static final class Partition {
    final List<Entry> entries = new ArrayList<>();
    long createdAt;

    /** The offset of the first entry; retention took those before it. */
    long start;

    boolean hasHadStray;

    long highWatermark(long now) {
      int low = 0;
      for (int high = entries.size(); low < high; ) {
        int middle = (low + high) >>> 1;
        if (entries.get(middle).appendedAt <= now) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return start + low;
    }

    /** The entry at this offset, if it is below the last stable offset. */
    Entry stableAt(long offset, long now) {
      int index = (int) Math.max(0, offset - start);
      Entry entry = index < entries.size() ? entries.get(index) : null;
      return entry != null && Math.max(entry.appendedAt, entry.decidedAt) <= now ? entry : null;
    }
  }

  /** Writes in time order, give or take the delay, to all partitions or to one of its own. */
  final class Producer {
    private final int own;
    private final long skew = isSkewed ? random.nextLong(-SKEW, SKEW) : 0;
    private final double rate = pick(0.05, 0.3, 0.9);
    private final boolean pauses = random.nextBoolean();
    private final long transactionMillis = pick(0, 0, 2000, 20_000);
    private final boolean retires;
    private final List<Long> appends = new ArrayList<>(List.of(0L));
    private final List<Entry> open = new ArrayList<>();
    private final List<Partition> touched = new ArrayList<>();
    private long pausedUntil;
    private long commitAt;
    private int favourite;

    Producer(int own) {
      this.own = own;
      retires = own > 0 && random.nextBoolean();
    }

    /** Whether a window that closed at this moment did so because this producer was silent. */
    boolean wasSilent(long closedAt, Entry next) {
      for (int i = 1; i < appends.size() && appends.get(i) <= next.appendedAt; i++) {
        long timedOutAt = appends.get(i - 1) + rules.idleTimeout();
        if (timedOutAt <= Math.min(appends.get(i), closedAt)
            && closedAt <= appends.get(i) + Simulation.LONGEST_FAULT) {
          return true;
        }
      }
      return false;
    }

    private void step(long now) {
      if (!open.isEmpty() && now >= commitAt) {
        endTransaction(now, /* aborts= */ random.nextInt(6) == 0);
      }
      if (now < CALM && pauses && random.nextInt(150) == 0) {
        pausedUntil = Math.min(CALM, now + random.nextLong(15_000));
      }
      if (now >= pausedUntil && now < (retires ? CALM : QUIET) && random.nextDouble() < rate) {
        for (int burst = random.nextInt(20) == 0 ? 12 : 1; burst > 0; burst--) {
          write(now);
        }
      }
    }

    private void write(long now) {
      List<Partition> known = partitions.stream().filter(each -> each.createdAt <= now).toList();
      // Keys are uneven, so that a partition can be idle while its producer is busy.
      favourite = random.nextInt(30) == 0 ? random.nextInt(known.size()) : favourite;
      int any = isEven && now < CALM ? random.nextInt(known.size()) : favourite;
      Partition partition = known.get(own >= 0 ? own : any);
      long time = (isLive ? EPOCH : EPOCH / 2) + (now + skew) * speed;
      int strays = now < CALM && random.nextInt(60) == 0 ? straysFor(partition) : 0;
      for (int i = 0; i < Math.max(1, strays); i++) {
        Entry entry = append(partition, now + (now < CALM ? random.nextLong(inFlight + 1) : 0));
        entry.producer = this;
        entry.stray = strays > 0;
        entry.time =
            entry.stray ? time + NINE_HOURS + i : time - random.nextLong(rules.maxDelay() + 1);
        if (transactionMillis > 0 && now < CALM) {
          commitAt = open.isEmpty() ? Math.min(CALM, now + transactionMillis) : commitAt;
          open.add(entry);
          touched.addAll(touched.contains(partition) ? List.of() : List.of(partition));
        }
      }
    }

    /**
     * Two strays in a row are told from a real leap only by the wall clock and what went before.
     */
    private int straysFor(Partition partition) {
      if (isLive && partition.entries.stream().filter(this::isCommittedChange).count() >= 2) {
        return 1 + random.nextInt(3);
      }
      boolean isFirst = !partition.hasHadStray;
      partition.hasHadStray = true;
      return isFirst ? 1 : 0;
    }

    private boolean isCommittedChange(Entry entry) {
      return entry.isChangeInOrder() && !open.contains(entry);
    }

    private void endTransaction(long now, boolean aborts) {
      for (Partition partition : touched) {
        Entry marker = append(partition, now + random.nextLong(2 * STEP));
        marker.hidden = true;
        for (Entry entry : partition.entries) {
          entry.decidedAt = open.contains(entry) ? marker.appendedAt : entry.decidedAt;
        }
      }
      open.forEach(entry -> entry.hidden = aborts);
      open.clear();
      touched.clear();
    }
  }

  final List<Partition> partitions = new ArrayList<>();
  final TimeRules rules;

  private final Random random;
  private final boolean isLive;
  private final boolean isSkewed;
  private final boolean isEven;
  private final long speed;
  private final long inFlight;

  History(Random random) {
    this.random = random;
    isLive = random.nextBoolean();
    isSkewed = random.nextInt(3) == 0;
    isEven = random.nextBoolean();
    speed = isLive ? 1 : pick(1, 1000);
    inFlight = pick(0, 500);
    rules =
        new TimeRules(
            new Windowing(Windowing.Clock.EVENT, speed * pick(200, 1000, 5000), 0),
            speed * pick(0, 500, 3000),
            pick(1000, 5000),
            true);
    boolean oneProducer = random.nextInt(3) > 0;
    for (int left = pick(1, 2, 3, 8); left > 0; left--) {
      partitions.add(new Partition());
      partitions.get(partitions.size() - 1).start = pick(0, 1000);
    }
    for (long at = 0; oneProducer && (at += random.nextLong(2 * CALM)) < CALM; ) {
      partitions.add(new Partition());
      partitions.get(partitions.size() - 1).createdAt = at;
    }
    List<Producer> producers = new ArrayList<>();
    for (int i = 0; i < (oneProducer ? 1 : partitions.size()); i++) {
      producers.add(new Producer(oneProducer ? -1 : i));
    }
    play(producers);
  }

  /** Whether no pause excuses its lateness, since the wall clock had not passed its window. */
  boolean isOnTime(Entry entry) {
    return isLive && !isSkewed && entry.time >= EPOCH + entry.appendedAt - rules.maxDelay();
  }

  EndOffsets endOffsets(long now) {
    List<Partition> existing = partitions.stream().filter(each -> each.createdAt <= now).toList();
    return new EndOffsets(
        existing.stream().map(each -> each.start).toList(),
        existing.stream().map(each -> each.highWatermark(now)).toList(),
        false);
  }

  private void play(List<Producer> producers) {
    double untimedRate = pick(0, 0.05, 0.5);
    for (long now = 0; now < END; now += STEP) {
      for (Producer producer : producers) {
        producer.step(now);
      }
      Partition any = partitions.get(random.nextInt(partitions.size()));
      if (any.createdAt <= now && random.nextDouble() < untimedRate) {
        append(any, now).hidden = random.nextInt(4) == 0;
      }
    }
    for (Partition partition : partitions) {
      for (Entry entry : partition.entries) {
        if (entry.isChangeInOrder()) {
          entry.producer.appends.add(entry.appendedAt);
        }
      }
    }
    producers.forEach(producer -> Collections.sort(producer.appends));
  }

  private static Entry append(Partition partition, long at) {
    List<Entry> entries = partition.entries;
    Entry entry = new Entry();
    entry.appendedAt =
        Math.max(at, entries.isEmpty() ? 0 : entries.get(entries.size() - 1).appendedAt);
    entries.add(entry);
    return entry;
  }

  private int pick(int... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private double pick(double... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
