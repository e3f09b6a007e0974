package dev.linchpin.core.internal.adjacency.expiry;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.util.Prefetch;
import dev.linchpin.core.internal.util.RadixSort;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;

/**
 * A time for each edge, and the edges in order of age. An edge is any key but 0. An operation takes
 * constant amortized time where times rise, and logarithmic time where they do not.
 *
 * <p>The queue is corrected lazily: an entry whose time is no longer its edge's is passed over.
 */
public final class Expiry {
  private static final int PREFETCH_BATCH = 128;
  private static final int SLACK = 16;

  // An edge, then its time.
  private final LongArrayList planned = new LongArrayList();
  private final EdgeTimes times = new EdgeTimes();
  private TimeQueue queue = new TimeQueue();

  /** {@code NO_TIME} for an edge that has none. */
  public long timeOf(long edge) {
    return times.get(edge);
  }

  /** Puts off a {@link #set} until {@link #applyPlanned}. */
  public void plan(long edge, long time) {
    planned.add(edge);
    planned.add(time);
  }

  /** Sets the times that were planned. */
  public void applyPlanned() {
    long[] pairs = planned.elements();
    for (int start = 0; start < planned.size(); start += 2 * PREFETCH_BATCH) {
      int end = Math.min(planned.size(), start + 2 * PREFETCH_BATCH);
      int sum = 0;
      for (int i = start; i < end; i += 2) {
        sum += times.prefetch(pairs[i]);
      }
      Prefetch.keep(sum);
      for (int i = start; i < end; i += 2) {
        set(pairs[i], pairs[i + 1]);
      }
    }
    Scratch.clear(planned);
  }

  /** An edge set to {@code NO_TIME} never expires, or is gone. */
  public void set(long edge, long time) {
    if (time == NO_TIME) {
      times.remove(edge);
    } else if (times.put(edge, time) != time) {
      queue.add(time, edge);
    }
    if (queue.size() > 2L * times.size() + SLACK) {
      sortAnew();
    }
  }

  /** The earliest time of any edge, or {@code NO_TIME}. */
  public long oldest() {
    while (queue.size() > 0 && times.get(queue.firstEdge()) != queue.firstTime()) {
      queue.removeFirst();
    }
    return queue.size() > 0 ? queue.firstTime() : NO_TIME;
  }

  /** Names each edge older than the limit, at least once. Each must be given a time, or none. */
  public void takeBefore(long limit, LongConsumer expired) {
    if (queue.outOfOrder() > times.size() / 2 + SLACK) {
      sortAnew();
    }
    while (queue.size() > 0 && queue.firstTime() < limit) {
      long[] due = new long[Math.min(queue.size(), PREFETCH_BATCH)];
      int count = 0;
      for (; count < due.length && queue.firstTime() < limit; queue.removeFirst()) {
        due[count++] = queue.firstEdge();
      }
      int sum = 0;
      for (int i = 0; i < count; i++) {
        sum += times.prefetch(due[i]);
      }
      Prefetch.keep(sum);
      for (int i = 0; i < count; i++) {
        long time = times.get(due[i]);
        if (time != NO_TIME && time < limit) {
          expired.accept(due[i]);
        }
      }
    }
  }

  /** The same, but the edges keep their times. */
  public void forEachBefore(long limit, LongConsumer action) {
    LongArrayList taken = new LongArrayList();
    takeBefore(limit, taken::add);
    taken.forEach((long edge) -> queue.add(times.get(edge), edge));
    taken.forEach(action);
  }

  /** Gives every edge another key. */
  public void rekey(LongUnaryOperator newKey) {
    times.rehash(newKey);
    sortAnew();
  }

  public long estimatedBytes() {
    return times.bytes() + queue.bytes();
  }

  /** Puts every edge in the queue once. The entries that made this due have paid for it. */
  private void sortAnew() {
    queue = new TimeQueue();
    LongArrayList edges = new LongArrayList(times.size());
    RadixSort sorter = new RadixSort();
    sorter.begin(times.size());
    long[] unsigned = sorter.keys();
    times.forEach(
        (edge, time) -> {
          unsigned[edges.size()] = time ^ Long.MIN_VALUE;
          edges.add(edge);
        });
    sorter.sort(0, edges.size());
    for (int i = 0; i < edges.size(); i++) {
      queue.add(unsigned[i] ^ Long.MIN_VALUE, edges.getLong(sorter.items()[i]));
    }
  }
}
