package dev.linchpin.flink.internal.order;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.EdgeLookup;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.testkit.MapStore;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What time order costs on one edge that has many intervals at once. */
class ManyIntervalsTest {
  private static final int SPANS = 4096;
  private static final long FAR = 1_000_000;

  private final Options options =
      new Options(OptionWordings.FLAGS)
          .with(Settings.WINDOW, WindowSize.time(Duration.ofMillis(1)))
          .with(GraphOptions.ANALYSES, Set.of(Analysis.FOREST))
          .with(GraphOptions.PARALLEL_EDGES, true);
  private final OrderRules rules = new OrderRules(new Settings(options));
  private final DynamicGraph graph = DynamicGraph.builder().options(options).build();
  private final ChangeHistory history = new ChangeHistory(new PagesInMemory());

  @Test
  void aWindowDoesNotStoreThemAll() {
    addOneInEachWindow();
    assertThat(history.storedBytes()).isLessThan(128L * SPANS);
  }

  @Test
  void lateRemovalsTakeLogarithmicWork() {
    addOneInEachWindow();
    ChangeColumns late = new ChangeColumns();
    for (int time = 1; time < SPANS; time += 2) {
      late.append(Op.REMOVE, "a", "b", 1, time);
    }
    apply(late, SPANS);

    // Each took the interval of its own time, so the lightest that is left is the last even one.
    assertThat(graph.summary().forestWeight()).isEqualTo(2);
    assertThat(new ManagedGraph(graph, new MapStore()).edges().edge(late, 0).intervals())
        .hasSize(SPANS / 2);
    assertThat(history.work).isLessThan(64L * SPANS);
  }

  /** Each lasts longer than those before it, and is lighter. */
  private void addOneInEachWindow() {
    for (int time = 0; time < SPANS; time++) {
      ChangeColumns interval = new ChangeColumns();
      interval.append(Op.ADD, "a", "b", SPANS - time, time);
      interval.setLastIdAndUntil(null, FAR + time);
      apply(interval, time);
    }
  }

  private void apply(ChangeColumns changes, long index) {
    history.admit(changes, NO_TIME, index, rules);
    TimeOrder.ClosingWindow closing = new TimeOrder.ClosingWindow(index, false, 1 << 24, 0);
    EdgeLookup lookup = new ManagedGraph(graph, new MapStore()).edges();
    graph.apply(
        new ChangeBatch(TimeOrder.apply(history, rules, changes, lookup, closing).window()));
  }

  private static final class PagesInMemory implements HistoryStorage {
    private final Map<Long, byte[]> pages = new HashMap<>();

    @Override
    public byte[] read(long number) {
      return pages.get(number);
    }

    @Override
    public void write(long number, byte[] page) {
      pages.put(number, page);
    }

    @Override
    public void remove(long from, long to) {
      pages.keySet().removeIf(number -> number >= from && number < to);
    }
  }
}
