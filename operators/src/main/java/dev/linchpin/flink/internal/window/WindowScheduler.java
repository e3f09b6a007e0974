package dev.linchpin.flink.internal.window;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.config.LatePolicy;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.config.Windowing.Clock;
import dev.linchpin.flink.internal.order.ReorderLimit;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.state.SubtaskState;
import java.util.stream.IntStream;
import org.apache.flink.streaming.api.TimerService;

/** A subtask's view of time: which slot a change belongs to, and which slots are due to close. */
public final class WindowScheduler {
  private final Windowing windowing;
  private final boolean reopens;
  private final boolean endless;
  private final boolean endsWait;
  private long run;
  private long inputTime = ChangeColumns.NO_TIME;
  private boolean started;
  private boolean ended;
  private long openSlot = Long.MIN_VALUE;
  private long lastSlot = Long.MIN_VALUE;

  public WindowScheduler(Settings settings) {
    Windowing given = settings.windowing();
    // The router turns the arrival clock into watermarks.
    boolean routed = settings.isSharded() && given.clock() == Clock.ARRIVAL;
    this.windowing = routed ? new Windowing(Clock.EVENT, given.size(), given.ttl()) : given;
    this.reopens = settings.get(Settings.LATE) == LatePolicy.REOPEN;
    this.endless = !settings.get(Settings.BOUNDED);
    this.endsWait = settings.get(Settings.RESUMABLE);
    this.started = !settings.awaitsStart();
  }

  /**
   * Flink does not save watermarks, so a closed window would otherwise open again. But the end of
   * one run's input says nothing of the next's, and makes none of it late.
   */
  public void resume(SubtaskState saved) {
    run = Math.max(run, saved.run() + (saved.ended() ? 1 : 0));
    lastSlot = Math.max(lastSlot, saved.lastSlot());
    if (!reopens && !saved.ended()) {
      openSlot = Math.max(openSlot, saved.openSlot());
    }
  }

  public long openSlot() {
    return openSlot;
  }

  public long lastSlot() {
    return lastSlot;
  }

  public long run() {
    return run;
  }

  public ReorderLimit.InputProgress progress(long now) {
    return new ReorderLimit.InputProgress(inputTime, run, endless, now);
  }

  /** False for files that are read once, whose rows may be in any order and are never late. */
  public boolean followsInput() {
    return endless || inputTime != ChangeColumns.NO_TIME;
  }

  /** Takes a watermark of the changes' own times, whatever the windows follow. */
  public void onInputTime(long watermark) {
    inputTime = Windowing.isTime(watermark) ? Math.max(inputTime, watermark) : inputTime;
  }

  public boolean hasStarted() {
    return started;
  }

  public boolean hasEnded() {
    return ended;
  }

  public void onWatermark(long watermark) {
    started |= watermark >= Windowing.START;
    if (watermark == Long.MAX_VALUE) {
      // Time stops with the window of the last change, or every edge would expire.
      ended = true;
      openSlot = Math.max(openSlot, lastSlot + 1);
    } else if (watermark > -Windowing.TIME_LIMIT) {
      openSlot = Math.max(openSlot, windowing.slotOf(watermark + 1));
    }
  }

  public void onLastTime(long time) {
    onLastSlot(windowing.slotOf(time));
  }

  public void onLastSlot(long slot) {
    lastSlot = Math.max(lastSlot, slot);
  }

  public boolean isLate(long time) {
    return windowing.slotOf(time) < earliestSlot();
  }

  /** In event time, the earliest that a change may be put in. */
  public long earliestSlot() {
    return reopens ? Long.MIN_VALUE : openSlot;
  }

  /** For a graph at this position: the windows before this slot have closed, and no other has. */
  public long firstOpen(long position) {
    if (!started || ended) {
      return ended ? Windowing.NO_SLOT : Windowing.INITIAL_SLOT;
    }
    return windowing.clock() == Clock.COUNT
        ? windowing.slotOf(position)
        : Math.max(openSlot, Windowing.INITIAL_SLOT + 1);
  }

  /** Puts changes in the window of a slot that has been decided. */
  public void put(GraphState state, long slot, ChangeColumns changes) {
    if (changes.size() > 0) {
      state.open.add(slot, changes, 0, changes.size());
      onLastSlot(slot);
    }
  }

  /** The slot of the graph's next change; in event time, the earliest that it can have. */
  public long currentSlot(GraphState state, long now) {
    return switch (windowing.clock()) {
      case COUNT -> windowing.slotOf(state.position);
      case ARRIVAL -> Math.max(windowing.slotOf(now), state.closedSlot);
      case EVENT -> Math.max(earliestSlot(), state.closedSlot);
    };
  }

  /** Puts each change in an open window. */
  public void assign(GraphState state, ChangeColumns changes, long now) {
    long slot = currentSlot(state, now);
    switch (windowing.clock()) {
      case COUNT -> assignByCount(state, changes);
      case ARRIVAL ->
          state.open.add(slot, windowing.ttl() > 0 ? at(now, changes) : changes, 0, changes.size());
      case EVENT -> assignByTime(state, changes, slot);
    }
  }

  /** Puts the initial graph's changes in window 0, and the ends of its spans in their own. */
  public void assignInitial(GraphState state, ChangeColumns changes) {
    ChangeColumns ends = new ChangeColumns();
    for (int from = 0, to; from < changes.size(); from = to + 1) {
      to = from;
      while (to < changes.size() && !changes.endsInterval(to)) {
        to++;
      }
      if (to > from) {
        state.open.add(Windowing.INITIAL_SLOT, changes, from, to);
      }
      if (to < changes.size()) {
        ends.append(changes, to);
      }
    }
    state.history.admitInitialEnds(ends);
    assignByTime(state, ends, earliestSlot());
  }

  /** The next slot in which the graph has a change or an expiry, or {@link Windowing#NO_SLOT}. */
  public long nextSlot(GraphState state) {
    long first = state.open.firstSlot();
    return state.oldestEdgeTime == ChangeColumns.NO_TIME
        ? first
        : Math.min(first, windowing.slotOf(state.oldestEdgeTime + windowing.ttl()));
  }

  public boolean isDue(GraphState state, long slot, long now) {
    if (!started || slot == Windowing.NO_SLOT) {
      return false;
    }
    return slot == Windowing.INITIAL_SLOT
        || switch (windowing.clock()) {
          case COUNT -> ended || slot < windowing.slotOf(state.position);
          case EVENT -> slot < openSlot;
          case ARRIVAL ->
              slot < windowing.slotOf(now)
                  || (ended && state.open.firstSlot() != Windowing.NO_SLOT);
        };
  }

  /** Makes sure that a timer will wake the graph when it next has work. A graph has one of each. */
  public void setTimers(GraphState state, TimerService timers) {
    long slot = nextSlot(state);
    boolean waits = slot != Windowing.NO_SLOT;
    // The end of the input lets a history forget.
    if (!waits && !state.hasQuestions() && (ended || state.history.storedBytes() == 0)) {
      return;
    }
    long watermark = Long.MAX_VALUE;
    if (!started) {
      watermark = Windowing.START;
    } else if (waits && windowing.clock() == Clock.EVENT) {
      watermark = windowing.end(slot) - 1;
    }
    if (isSooner(watermark, state.eventTimer)) {
      if (state.eventTimer != GraphState.NO_TIMER) {
        timers.deleteEventTimeTimer(state.eventTimer);
      }
      timers.registerEventTimeTimer(watermark);
      state.eventTimer = watermark;
    }
    if (started && waits && windowing.clock() == Clock.ARRIVAL) {
      long end = windowing.end(slot);
      if (isSooner(end, state.processingTimer)) {
        if (state.processingTimer != GraphState.NO_TIMER) {
          timers.deleteProcessingTimeTimer(state.processingTimer);
        }
        timers.registerProcessingTimeTimer(end);
        state.processingTimer = end;
      }
    }
  }

  private static boolean isSooner(long time, long timer) {
    return timer == GraphState.NO_TIMER || time < timer;
  }

  private void assignByCount(GraphState state, ChangeColumns changes) {
    for (int from = 0; from < changes.size(); ) {
      long slot = windowing.slotOf(state.position);
      int rows = (int) Math.min(changes.size() - from, windowing.end(slot) - state.position);
      state.open.add(slot, changes, from, from + rows);
      state.position += rows;
      from += rows;
    }
  }

  public void assignByTime(GraphState state, ChangeColumns changes, long earliest) {
    for (int from = 0, to; from < changes.size(); from = to) {
      long own = windowing.slotOf(changes.time(from));
      long start = windowing.start(own);
      long end = windowing.end(own);
      to = from + 1;
      while (to < changes.size() && changes.time(to) >= start && changes.time(to) < end) {
        to++;
      }
      long slot = Math.max(own, earliest);
      state.open.add(slot, changes, from, to);
      if (slot > lastSlot && movesTime(changes, from, to)) {
        lastSlot = slot;
      }
    }
  }

  /** The end of a span says nothing of how far the input has come, if more input may follow. */
  private boolean movesTime(ChangeColumns changes, int from, int to) {
    return !endsWait || IntStream.range(from, to).anyMatch(row -> !changes.endsInterval(row));
  }

  /** By the arrival clock, an edge's life starts when it arrives. */
  public static ChangeColumns at(long time, ChangeColumns changes) {
    ChangeColumns stamped = new ChangeColumns();
    for (int row = 0; row < changes.size(); row++) {
      stamped.appendAt(time, changes, row);
    }
    return stamped;
  }
}
