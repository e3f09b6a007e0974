package dev.linchpin.connectors.kafka.time;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.util.ArrayList;
import java.util.List;

/**
 * The obvious logic, which the simulation must catch out: a partition that has been silent, and has
 * nothing to be read, is idle until its next record; and a quiet topic's last record is believed.
 */
final class InactivityRule implements TimeLogic {
  private static final class Watched {
    PartitionClock clock;
    long nextAtLastCheck;
    long inactiveSince;
    boolean idle;
    boolean asking;
  }

  private final Simulation world;
  private final TimeRules rules;
  private final List<Watched> partitions = new ArrayList<>();
  private long openSlot = TimeRules.NO_SLOT_CLOSED;
  private long busyUntil;

  InactivityRule(Simulation world) {
    this.world = world;
    rules = world.rules();
    busyUntil = world.now;
  }

  @Override
  public void assign(PartitionClock partition) {
    Watched watched = new Watched();
    watched.clock = partition;
    watched.nextAtLastCheck = partition.next();
    watched.inactiveSince = world.now;
    partitions.add(watched);
  }

  @Override
  public void onChange(PartitionClock partition, long time) {
    partition.observe(time, rules.maxDelay());
  }

  @Override
  public void step() {
    long slowest = Long.MAX_VALUE;
    long latest = ChangeColumns.NO_TIME;
    for (Watched each : partitions) {
      look(each);
      slowest = each.idle ? slowest : Math.min(slowest, each.clock.confirmed());
      latest = Math.max(latest, Math.max(each.clock.confirmed(), each.clock.last()));
    }
    if (slowest != Long.MAX_VALUE) {
      busyUntil = world.now;
      openSlot = Math.max(openSlot, rules.slotAt(slowest));
    } else if (latest != ChangeColumns.NO_TIME) {
      long time = Math.max(world.wallTime(), latest + world.now - busyUntil);
      openSlot =
          Math.max(openSlot, Math.min(rules.windowing().indexOf(latest) + 1, rules.slotAt(time)));
    }
  }

  @Override
  public long openSlot() {
    return openSlot;
  }

  private void look(Watched each) {
    long next = each.clock.next();
    if (next != each.nextAtLastCheck) {
      each.nextAtLastCheck = next;
      each.inactiveSince = world.now;
      each.idle = false;
    } else if (!each.idle
        && !each.asking
        && world.now - each.inactiveSince >= rules.idleTimeout()) {
      each.asking = true;
      world.ask(
          () -> world.history.partitions.get(each.clock.index()).stableAt(next, world.now) == null,
          isEmpty -> {
            each.idle = Boolean.TRUE.equals(isEmpty) && next == each.clock.next();
            each.asking = false;
          });
    }
  }
}
