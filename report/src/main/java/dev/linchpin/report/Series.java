package dev.linchpin.report;

import java.util.ArrayList;
import java.util.List;

/** The counts over time. A point may stand for many windows, and keeps their extremes. */
final class Series {
  static final int MAX_POINTS = 1000;

  /** Named after its last window; the arrays follow {@link Event#COUNTS}. */
  static final class Point {
    long window;
    String start = "";
    final long[] low;
    final long[] high;

    private Point(long[] counts) {
      low = counts.clone();
      high = counts.clone();
    }
  }

  final List<Point> points = new ArrayList<>();
  final long windowsPerPoint;
  private long windows;

  Series(long expectedWindows) {
    windowsPerPoint = (expectedWindows - 1) / MAX_POINTS + 1;
  }

  void add(Event closed) {
    if (windows++ % windowsPerPoint == 0) {
      points.add(new Point(closed.counts));
    }
    Point point = points.get(points.size() - 1);
    point.window = closed.window;
    point.start = closed.start;
    for (int i = 0; i < closed.counts.length; i++) {
      point.low[i] = Math.min(point.low[i], closed.counts[i]);
      point.high[i] = Math.max(point.high[i], closed.counts[i]);
    }
  }
}
