package dev.linchpin.core.internal.spi.util;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A bounded pool that runs the iterations of a loop in parallel. The caller works too, and never
 * waits for a thread that has not begun, so a small loop or a busy machine costs next to nothing.
 * Many graphs may share one pool.
 */
public final class Workers implements AutoCloseable {
  // Few: on a busy machine, spinning takes the core from the thread that is being waited for.
  private static final int SPINS_BEFORE_PARKING = 2000;

  /** The body of a loop over {@code from <= i < to}. */
  @FunctionalInterface
  public interface Range {
    /** No two threads hold the same {@code worker}, which is below {@link #threads}, at once. */
    void run(int worker, int from, int to);
  }

  private final int threads;
  private final @Nullable ExecutorService pool;

  /** The caller counts as one of the threads, and the others start when they are needed. */
  public Workers(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + threads);
    }
    this.threads = threads;
    this.pool = threads == 1 ? null : newPool(threads - 1);
  }

  /** The most threads in a loop, the caller's included. */
  public int threads() {
    return threads;
  }

  /** Runs {@code count} iterations in slices of {@code grain}; one slice runs on the caller. */
  public void forEachRange(int count, int grain, Range body) {
    if (pool == null || count <= grain) {
      body.run(0, 0, count);
      return;
    }
    Loop loop = new Loop(count, grain, body);
    for (int worker = 1; worker < Math.min(threads, loop.slices); worker++) {
      int number = worker;
      pool.execute(() -> loop.work(number));
    }
    loop.work(0);
    loop.await();
  }

  /** Runs each of {@code count} tasks once. */
  public void forEach(int count, IntConsumer task) {
    forEachRange(
        count,
        1,
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            task.accept(i);
          }
        });
  }

  /** Runs two tasks, at once if that is worth a thread. */
  public void both(boolean atOnce, Runnable first, Runnable second) {
    if (atOnce) {
      forEach(2, task -> (task == 0 ? first : second).run());
    } else {
      first.run();
      second.run();
    }
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.shutdown();
    }
  }

  private static ExecutorService newPool(int size) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            size,
            size,
            30,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> {
              Thread thread = new Thread(task, "linchpin-worker");
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  private static final class Loop {
    private final int count;
    private final int grain;
    private final int slices;
    private final Range body;
    private final Thread caller = Thread.currentThread();
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger unfinished;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    Loop(int count, int grain, Range body) {
      this.count = count;
      this.grain = grain;
      this.slices = (count - 1) / grain + 1;
      this.body = body;
      this.unfinished = new AtomicInteger(slices);
    }

    void work(int worker) {
      for (int slice = next.getAndIncrement(); slice < slices; slice = next.getAndIncrement()) {
        int from = slice * grain;
        try {
          body.run(worker, from, from + Math.min(grain, count - from));
        } catch (RuntimeException | Error e) {
          failure.compareAndSet(null, e);
        }
        if (unfinished.decrementAndGet() == 0 && worker != 0) {
          LockSupport.unpark(caller);
        }
      }
    }

    void await() {
      for (int spins = 0; unfinished.get() > 0; spins++) {
        if (spins < SPINS_BEFORE_PARKING) {
          Thread.onSpinWait();
        } else {
          LockSupport.park(this);
        }
      }
      Throwable thrown = failure.get();
      if (thrown instanceof RuntimeException exception) {
        throw exception;
      }
      if (thrown instanceof Error error) {
        throw error;
      }
    }
  }
}
