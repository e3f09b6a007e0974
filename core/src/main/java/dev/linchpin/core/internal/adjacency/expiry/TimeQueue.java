package dev.linchpin.core.internal.adjacency.expiry;

import dev.linchpin.core.internal.util.SizeLimits;
import java.util.Arrays;

/**
 * Edges with times, earliest first. Those that come in order wait in a line, at constant cost, and
 * only the others in a binary heap.
 */
final class TimeQueue {
  // In both, a time and then its edge. The line is a ring.
  private long[] line = {};
  private long[] heap = {};
  private int lineStart;
  private int lineSize;
  private int heapSize;
  private long latestInLine;

  int size() {
    return lineSize + heapSize;
  }

  int outOfOrder() {
    return heapSize;
  }

  void add(long time, long edge) {
    if (lineSize > 0 && time < latestInLine) {
      push(time, edge);
      return;
    }
    if (2 * lineSize == line.length) {
      long[] longer = new long[SizeLimits.length(2, lineSize + lineSize / 2 + 2L)];
      System.arraycopy(line, lineStart, longer, 0, line.length - lineStart);
      System.arraycopy(line, 0, longer, line.length - lineStart, lineStart);
      line = longer;
      lineStart = 0;
    }
    int at = inLine(lineSize++);
    line[at] = time;
    line[at + 1] = edge;
    latestInLine = time;
  }

  /** Of a queue that is not empty. */
  long firstTime() {
    return isHeapFirst() ? heap[0] : line[lineStart];
  }

  long firstEdge() {
    return isHeapFirst() ? heap[1] : line[lineStart + 1];
  }

  void removeFirst() {
    if (isHeapFirst()) {
      pop();
    } else {
      lineStart = inLine(1);
      lineSize--;
    }
  }

  long bytes() {
    return 8L * line.length + 8L * heap.length;
  }

  private boolean isHeapFirst() {
    return heapSize > 0 && (lineSize == 0 || heap[0] < line[lineStart]);
  }

  private int inLine(int index) {
    int beyondEnd = 2 * index - (line.length - lineStart);
    return beyondEnd < 0 ? lineStart + 2 * index : beyondEnd;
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
