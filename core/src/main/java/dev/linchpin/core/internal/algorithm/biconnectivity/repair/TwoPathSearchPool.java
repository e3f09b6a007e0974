package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Tuning;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** A {@link TwoPathSearch} for each thread. */
final class TwoPathSearchPool {
  private static final int WORTH_THREADS = 16;
  private static final int IN_A_SLICE = 4;

  /** The edges that some searches may scan together. */
  static final class Budget {
    private final long limit;
    private final AtomicLong work = new AtomicLong();

    Budget(long limit) {
      this.limit = limit;
    }

    void spend(long edges) {
      work.addAndGet(edges);
    }

    long work() {
      return work.get();
    }

    long left() {
      return limit - work.get();
    }

    boolean isSpent() {
      return left() < 0;
    }
  }

  private final Graph graph;
  private final BlockForest forest;
  private final OrderedForest ordered;
  private final Workers workers;
  private final Tuning tuning;
  private final @Nullable TwoPathSearch[] searches;

  TwoPathSearchPool(
      Graph graph, BlockForest forest, OrderedForest ordered, Workers workers, Tuning tuning) {
    this.graph = graph;
    this.forest = forest;
    this.ordered = ordered;
    this.workers = workers;
    this.tuning = tuning;
    searches = new TwoPathSearch[workers.threads()];
  }

  /** The calling thread's. */
  TwoPathSearch own() {
    return of(0);
  }

  /** Runs one search for each index, until the budget is spent. */
  void forEach(int count, Budget budget, ObjIntConsumer<TwoPathSearch> task) {
    // A few searches take most of the time, so the slices are small.
    workers.forEachRange(
        count,
        count > tuning.grain(WORTH_THREADS) ? tuning.grain(IN_A_SLICE) : Integer.MAX_VALUE,
        (worker, from, to) -> {
          TwoPathSearch search = of(worker);
          for (int i = from; i < to && !budget.isSpent(); i++) {
            task.accept(search, i);
            budget.spend(search.work());
          }
        });
  }

  /** Gives up the work space that a huge search has left. */
  void release() {
    for (int worker = 0; worker < searches.length; worker++) {
      TwoPathSearch search = searches[worker];
      if (search != null && search.isBloated()) {
        searches[worker] = null;
      }
    }
  }

  long estimatedBytes() {
    long bytes = 0;
    for (TwoPathSearch search : searches) {
      bytes += search == null ? 0 : search.estimatedBytes();
    }
    return bytes;
  }

  private TwoPathSearch of(int worker) {
    TwoPathSearch search = searches[worker];
    if (search == null) {
      search = new TwoPathSearch(graph.links(), forest, ordered);
      searches[worker] = search;
    }
    search.grow(graph.vertices().capacity());
    return search;
  }
}
