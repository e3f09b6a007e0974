package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.internal.analysis.PerThread;
import dev.linchpin.core.internal.analysis.StructureContext;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjIntConsumer;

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

  private final StructureContext context;
  private final PerThread<TwoPathSearch> searches;

  TwoPathSearchPool(OrderedForest ordered) {
    context = ordered.context;
    searches = new PerThread<>(context.workers(), () -> new TwoPathSearch(ordered));
  }

  /** The calling thread's. */
  TwoPathSearch own() {
    return searches.get(0);
  }

  /** Runs one search for each index, until the budget is spent. */
  void forEach(int count, Budget budget, ObjIntConsumer<TwoPathSearch> task) {
    // A few searches take most of the time, so the slices are small.
    context.forEachRange(
        count,
        count > WORTH_THREADS ? IN_A_SLICE : WORTH_THREADS,
        (worker, from, to) -> {
          TwoPathSearch search = searches.get(worker);
          for (int i = from; i < to && !budget.isSpent(); i++) {
            task.accept(search, i);
            budget.spend(search.work());
          }
        });
  }

  /** Gives up the work space that a huge search has left. */
  void release() {
    searches.discardIf(TwoPathSearch::isTooLargeToKeep);
  }

  long estimatedBytes() {
    return searches.sum(TwoPathSearch::estimatedBytes);
  }
}
