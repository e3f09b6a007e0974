package dev.linchpin.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The counts over time. A point may stand for many windows, and keeps their extremes. */
final class Series {
  static final int MAX_POINTS = 1000;

  /** Named after its last window. The arrays follow {@link Event#COUNTS}; no low means the high. */
  static final class Point {
    long window;
    String start = "";
    long[] high = {};
    long @Nullable [] low;
  }

  final List<Point> points = new ArrayList<>();
  final long windowsPerPoint;
  private long windows;

  Series(long expectedWindows) {
    windowsPerPoint = (expectedWindows - 1) / MAX_POINTS + 1;
  }

  void add(Event closed) {
    if (windows++ % windowsPerPoint == 0) {
      points.add(new Point());
      points.get(points.size() - 1).high = closed.counts.clone();
    }
    Point point = points.get(points.size() - 1);
    point.window = closed.window;
    point.start = closed.start;
    long[] low = point.low == null ? point.high.clone() : point.low;
    Arrays.setAll(low, i -> Math.min(low[i], closed.counts[i]));
    Arrays.setAll(point.high, i -> Math.max(point.high[i], closed.counts[i]));
    point.low = Arrays.equals(low, point.high) ? null : low;
  }
}
