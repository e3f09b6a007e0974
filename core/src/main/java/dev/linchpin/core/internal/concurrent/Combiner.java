package dev.linchpin.core.internal.concurrent;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the changes of many threads into batches, and applies one batch at a time: the flat
 * combining of Hendler, Incze, Shavit and Tzafrir (2010). A thread posts its change, and the next
 * holder of the lock applies all that are posted. No call returns before its change is applied, so
 * the changes of a batch overlap in time and any order is right.
 */
public final class Combiner {
  /** About as long as a few single changes take, and less than it costs to sleep and wake. */
  private static final int SPINS = 200;

  private final Consumer<ChangeBatch> target;
  private final AtomicReference<@Nullable Request> posted = new AtomicReference<>();
  private volatile boolean combining;

  // Guarded by this.
  private final ChangeBatch batch = new ChangeBatch();
  private @Nullable Throwable failure;

  private static final class Request {
    final Consumer<ChangeBatch> change;
    @Nullable Request next;
    volatile boolean applied;

    Request(Consumer<ChangeBatch> change) {
      this.change = change;
    }
  }

  /** The target gets one batch at a time, on the thread whose turn it is. */
  public Combiner(Consumer<ChangeBatch> target) {
    this.target = target;
  }

  /** Returns once the change, which appends itself to a batch and must not throw, is applied. */
  public void submit(Consumer<ChangeBatch> change) {
    Request request = new Request(change);
    Request latest;
    do {
      latest = posted.get();
      request.next = latest;
    } while (!posted.compareAndSet(latest, request));
    for (int spins = 0; spins < SPINS && combining && !request.applied; spins++) {
      Thread.onSpinWait();
    }
    if (!request.applied) {
      combine(request);
    }
  }

  /** Applies a caller's own batch, with no other change mixed in. */
  public synchronized void submitAll(ChangeBatch changes) {
    if (changes.columns().expireBefore() != ChangeColumns.NO_TIME) {
      throw new IllegalArgumentException("a concurrent graph does not expire edges");
    }
    if (changes.columns().hasReferences()) {
      throw new IllegalArgumentException("a concurrent graph has no edge ids");
    }
    apply(changes);
  }

  private synchronized void combine(Request own) {
    if (own.applied) {
      return;
    }
    combining = true;
    try {
      applyPosted();
      // Serving those who came meanwhile keeps the graph in this core's cache.
      if (posted.get() != null) {
        applyPosted();
      }
    } finally {
      combining = false;
    }
  }

  private void applyPosted() {
    Request first = posted.getAndSet(null);
    batch.clear();
    try {
      for (Request request = first; request != null; request = request.next) {
        request.change.accept(batch);
      }
    } catch (OutOfMemoryError e) {
      failure = e;
    }
    apply(batch);
    for (Request request = first; request != null; request = request.next) {
      request.applied = true;
    }
  }

  /** A batch that fails may be half applied, so it and every later change are refused. */
  private void apply(ChangeBatch changes) {
    if (failure != null) {
      throw new IllegalStateException("a change failed, and the graph takes no more", failure);
    }
    try {
      target.accept(changes);
    } catch (RuntimeException | Error e) {
      failure = e;
      throw e;
    }
  }
}
