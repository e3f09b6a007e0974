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

/**
 * A subtask's view of time: which window a change belongs to, and which windows are due to close.
 */
public final class WindowScheduler {
  // As in SubtaskState.
  long run;
  long openIndex = Long.MIN_VALUE;
  long lastIndex = Long.MIN_VALUE;

  private final Windowing windowing;
  private final boolean reopens;
  private final boolean endless;
  private final boolean endsWait;

  private long inputTime = ChangeColumns.NO_TIME;
  private boolean started;
  private boolean ended;

  WindowScheduler(Settings settings, Windowing windowing) {
    this.windowing = windowing;
    this.reopens = settings.get(Settings.LATE) == LatePolicy.REOPEN;
    this.endless = !settings.get(Settings.BOUNDED);
    this.endsWait = settings.get(Settings.RESUMABLE);
    this.started = !settings.awaitsStart();
  }

  /**
   * Flink does not save watermarks, so a closed window would otherwise open again. But the end of
   * one run's input says nothing of the next's, and makes none of it late.
   */
  void resume(SubtaskState saved) {
    run = Math.max(run, saved.run() + (saved.ended() ? 1 : 0));
    lastIndex = Math.max(lastIndex, saved.lastIndex());
    if (!reopens && !saved.ended()) {
      openIndex = Math.max(openIndex, saved.openIndex());
    }
  }

  public long lastIndex() {
    return lastIndex;
  }

  ReorderLimit.InputProgress progress(long now) {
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

  /** Takes a watermark of the clock that the windows follow. */
  public void onWatermark(long watermark) {
    started |= watermark >= Windowing.START;
    if (watermark == Long.MAX_VALUE) {
      // Time stops with the window of the last change, or every edge would expire.
      ended = true;
      openIndex = Math.max(openIndex, lastIndex + 1);
    } else if (watermark > -Windowing.TIME_LIMIT) {
      openIndex = Math.max(openIndex, windowing.indexOf(watermark + 1));
    }
  }

  public void onLastTime(long time) {
    onLastIndex(windowing.indexOf(time));
  }

  public void onLastIndex(long index) {
    lastIndex = Math.max(lastIndex, index);
  }

  boolean isLate(long time) {
    return windowing.indexOf(time) < earliestIndex();
  }

  /** In event time, the earliest that a change may be put in. */
  public long earliestIndex() {
    return reopens ? Long.MIN_VALUE : openIndex;
  }

  /** For a graph at this position: the windows before this index have closed, and no other has. */
  public long firstOpen(long position) {
    if (!started || ended) {
      return ended ? Windowing.NO_INDEX : Windowing.INITIAL_INDEX;
    }
    return windowing.clock() == Clock.COUNT
        ? windowing.indexOf(position)
        : Math.max(openIndex, Windowing.INITIAL_INDEX + 1);
  }

  /** Puts changes in the window of an index that has been decided. */
  public void put(GraphState<?> state, long index, ChangeColumns changes) {
    if (changes.size() > 0) {
      state.open.add(index, changes);
      onLastIndex(index);
    }
  }

  /** The index of the window for changes that arrive now, also if the clock was set back. */
  public long arrivalIndex(long now) {
    return Math.max(windowing.indexOf(now), openIndex);
  }

  /** The window index of the graph's next change; in event time, the earliest that it can have. */
  public long currentIndex(GraphState<?> state, long now) {
    return switch (windowing.clock()) {
      case COUNT -> windowing.indexOf(state.position);
      case ARRIVAL -> Math.max(windowing.indexOf(now), state.closedIndex);
      case EVENT -> Math.max(earliestIndex(), state.closedIndex);
    };
  }

  /** Puts each change in an open window. */
  public void assign(GraphState<?> state, ChangeColumns changes, long now) {
    long index = currentIndex(state, now);
    switch (windowing.clock()) {
      case COUNT -> assignByCount(state, changes);
      case ARRIVAL -> state.open.add(index, windowing.ttl() > 0 ? at(now, changes) : changes);
      case EVENT -> assignByTime(state, changes, index);
    }
  }

  /** Puts the initial graph's changes in window 0, and the ends of its intervals in their own. */
  public void assignInitial(GraphState<?> state, ChangeColumns changes) {
    ChangeColumns ends = new ChangeColumns();
    for (int from = 0, to; from < changes.size(); from = to + 1) {
      to = from;
      while (to < changes.size() && !changes.endsInterval(to)) {
        to++;
      }
      if (to > from) {
        state.open.add(Windowing.INITIAL_INDEX, changes, from, to);
      }
      if (to < changes.size()) {
        ends.append(changes, to);
      }
    }
    state.history.admitInitialEnds(ends);
    assignByTime(state, ends, earliestIndex());
  }

  /**
   * The index of the next window in which the graph has a change or an expiry, or {@link
   * Windowing#NO_INDEX}.
   */
  public long nextIndex(GraphState<?> state) {
    long first = state.open.firstIndex();
    return state.oldestEdgeTime == ChangeColumns.NO_TIME
        ? first
        : Math.min(first, windowing.indexOf(state.oldestEdgeTime + windowing.ttl()));
  }

  /** Whether the window of this index is to close now. */
  public boolean isDue(GraphState<?> state, long index, long now) {
    if (!started || index == Windowing.NO_INDEX) {
      return false;
    }
    return index == Windowing.INITIAL_INDEX
        || switch (windowing.clock()) {
          case COUNT -> ended || index < windowing.indexOf(state.position);
          case EVENT -> index < openIndex;
          case ARRIVAL ->
              index < windowing.indexOf(now)
                  || (ended && state.open.firstIndex() != Windowing.NO_INDEX);
        };
  }

  /** Makes sure that a timer will wake the graph when it next has work. A graph has one of each. */
  public void setTimers(GraphState<?> state, TimerService timers) {
    long index = nextIndex(state);
    boolean waits = index != Windowing.NO_INDEX;
    // The end of the input lets a history forget.
    if (!waits && !state.hasQuestions() && (ended || state.history.storedBytes() == 0)) {
      return;
    }
    long watermark = Long.MAX_VALUE;
    if (!started) {
      watermark = Windowing.START;
    } else if (waits && windowing.clock() == Clock.EVENT) {
      watermark = windowing.end(index) - 1;
    }
    if (isSooner(watermark, state.eventTimer)) {
      if (state.eventTimer != GraphState.NO_TIMER) {
        timers.deleteEventTimeTimer(state.eventTimer);
      }
      timers.registerEventTimeTimer(watermark);
      state.eventTimer = watermark;
    }
    if (started && waits && windowing.clock() == Clock.ARRIVAL) {
      long end = windowing.end(index);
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

  private void assignByCount(GraphState<?> state, ChangeColumns changes) {
    for (int from = 0; from < changes.size(); ) {
      long index = windowing.indexOf(state.position);
      int rows = (int) Math.min(changes.size() - from, windowing.end(index) - state.position);
      state.open.add(index, changes, from, from + rows);
      state.position += rows;
      from += rows;
    }
  }

  /** Puts each change in the window of its time, or else in the earliest. */
  public void assignByTime(GraphState<?> state, ChangeColumns changes, long earliest) {
    for (int from = 0, to; from < changes.size(); from = to) {
      long own = windowing.indexOf(changes.time(from));
      long start = windowing.start(own);
      long end = windowing.end(own);
      to = from + 1;
      while (to < changes.size() && changes.time(to) >= start && changes.time(to) < end) {
        to++;
      }
      long index = Math.max(own, earliest);
      state.open.add(index, changes, from, to);
      if (index > lastIndex && movesTime(changes, from, to)) {
        lastIndex = index;
      }
    }
  }

  /**
   * The end of an interval says nothing of how far the input has come, if more input may follow.
   */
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
