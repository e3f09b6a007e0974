package dev.linchpin.benchmarks;

import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Timing;

/** The usual table: a series of windows beside recomputing after each. */
final class SpeedTable {
  private final MarkdownTable table =
      new MarkdownTable(
          "graph",
          "window",
          "windows",
          "events each",
          "rebuilds",
          "mean ms",
          "worst ms",
          "recompute ms",
          "speed-up");

  void row(String graph, int window, Timing timing, double recompute) {
    table.row(
        graph,
        window,
        timing.windows(),
        timing.eventsPerWindow(),
        timing.rebuilds(),
        timing.mean(),
        timing.worst(),
        recompute,
        MarkdownTable.times(recompute / timing.mean()));
  }
}
