package dev.linchpin.flink.internal.order;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;

/**
 * The settings that time order reads.
 *
 * @param applies false for the rows of a table, whose counts are the same in any order
 * @param copies whether adds and removals of an edge count, as they do without edge ids
 * @param limit how long changes are remembered, in milliseconds
 */
public record OrderRules(
    boolean applies,
    Windowing windowing,
    boolean directed,
    boolean copies,
    boolean edgeIds,
    boolean weighted,
    boolean dropIsolated,
    long limit) {

  /** Looks up once what is read for every change. */
  public OrderRules(Settings settings) {
    this(
        !settings.get(GraphOptions.COUNTED_ROWS),
        settings.windowing(),
        settings.get(GraphOptions.DIRECTED),
        settings.get(GraphOptions.PARALLEL_EDGES) && !settings.get(GraphOptions.EDGE_IDS),
        settings.get(GraphOptions.EDGE_IDS),
        settings.isWeighted(),
        settings.get(GraphOptions.DROP_ISOLATED),
        settings.get(Settings.REORDER_LIMIT));
  }

  /** Whether it matters which of two adds of an edge is the later. */
  boolean addsDiffer() {
    return weighted || edgeIds || expires();
  }

  boolean expires() {
    return windowing.ttl() > 0;
  }

  public boolean byEventTime() {
    return windowing.clock() == Windowing.Clock.EVENT;
  }
}
