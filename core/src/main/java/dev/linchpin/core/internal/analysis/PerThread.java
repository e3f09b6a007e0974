package dev.linchpin.core.internal.analysis;

import dev.linchpin.core.internal.spi.util.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Work space for each of the {@link Workers}, made when that thread first needs it. */
public final class PerThread<T> {
  private final List<@Nullable T> values;
  private final Supplier<T> factory;

  public PerThread(Workers workers, Supplier<T> factory) {
    this.values = new ArrayList<>(Collections.nCopies(workers.threads(), null));
    this.factory = factory;
  }

  /** The value of one worker; outside a parallel loop, the caller is worker 0. */
  public T get(int worker) {
    T value = values.get(worker);
    if (value == null) {
      value = factory.get();
      values.set(worker, value);
    }
    return value;
  }

  /** Visits the values that have been made, while no thread uses them. */
  public void forEach(Consumer<T> action) {
    for (T value : values) {
      if (value != null) {
        action.accept(value);
      }
    }
  }

  /** Adds up something of the values that have been made. */
  public long sum(ToLongFunction<T> measure) {
    long sum = 0;
    for (T value : values) {
      sum += value == null ? 0 : measure.applyAsLong(value);
    }
    return sum;
  }

  /** Forgets some values, so that they are made anew. */
  public void discardIf(Predicate<T> test) {
    values.replaceAll(value -> value == null || test.test(value) ? null : value);
  }
}
