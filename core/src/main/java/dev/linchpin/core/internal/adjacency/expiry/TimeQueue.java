package dev.linchpin.core.internal.adjacency.expiry;

import dev.linchpin.core.internal.util.SizeLimits;
import java.util.Arrays;

/**
 * Edges with times, earliest first. Those that come in order wait in a FIFO queue, at constant
 * cost, and only the others in a binary heap.
 */
final class TimeQueue {
  // In both, a time and then its edge. The FIFO queue is a ring buffer.
  private long[] fifo = {};
  private long[] heap = {};
  private int fifoStart;
  private int fifoSize;
  private int heapSize;
  private long latestInFifo;

  int size() {
    return fifoSize + heapSize;
  }

  int outOfOrder() {
    return heapSize;
  }

  void add(long time, long edge) {
    if (fifoSize > 0 && time < latestInFifo) {
      push(time, edge);
      return;
    }
    if (2 * fifoSize == fifo.length) {
      long[] longer = new long[SizeLimits.length(2, fifoSize + fifoSize / 2 + 2L)];
      System.arraycopy(fifo, fifoStart, longer, 0, fifo.length - fifoStart);
      System.arraycopy(fifo, 0, longer, fifo.length - fifoStart, fifoStart);
      fifo = longer;
      fifoStart = 0;
    }
    int at = inFifo(fifoSize++);
    fifo[at] = time;
    fifo[at + 1] = edge;
    latestInFifo = time;
  }

  /** Of a queue that is not empty. */
  long firstTime() {
    return isHeapFirst() ? heap[0] : fifo[fifoStart];
  }

  long firstEdge() {
    return isHeapFirst() ? heap[1] : fifo[fifoStart + 1];
  }

  void removeFirst() {
    if (isHeapFirst()) {
      pop();
    } else {
      fifoStart = inFifo(1);
      fifoSize--;
    }
  }

  long bytes() {
    return 8L * fifo.length + 8L * heap.length;
  }

  private boolean isHeapFirst() {
    return heapSize > 0 && (fifoSize == 0 || heap[0] < fifo[fifoStart]);
  }

  private int inFifo(int index) {
    int beyondEnd = 2 * index - (fifo.length - fifoStart);
    return beyondEnd < 0 ? fifoStart + 2 * index : beyondEnd;
  }

  private void push(long time, long edge) {
    if (2 * heapSize == heap.length) {
      heap = Arrays.copyOf(heap, SizeLimits.length(2, heapSize + heapSize / 2 + 2L));
    }
    int at = heapSize++;
    while (at > 0 && heap[2 * ((at - 1) / 2)] > time) {
      at = pull(at, (at - 1) / 2);
    }
    heap[2 * at] = time;
    heap[2 * at + 1] = edge;
  }

  private void pop() {
    int last = --heapSize;
    int at = 0;
    while (at < last / 2) {
      int child = 2 * at + 1;
      if (child + 1 < last && heap[2 * child + 2] < heap[2 * child]) {
        child++;
      }
      if (heap[2 * child] >= heap[2 * last]) {
        break;
      }
      at = pull(at, child);
    }
    pull(at, last);
  }

  /** Fills a hole from another place, and returns the new hole. */
  private int pull(int hole, int from) {
    heap[2 * hole] = heap[2 * from];
    heap[2 * hole + 1] = heap[2 * from + 1];
    return from;
  }
}
