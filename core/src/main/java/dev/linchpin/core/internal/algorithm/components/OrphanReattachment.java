package dev.linchpin.core.internal.algorithm.components;

import static dev.linchpin.core.internal.algorithm.components.RankedParents.NONE;
import static dev.linchpin.core.internal.algorithm.components.RankedParents.ORPHAN;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.spi.util.Prefetch;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Finds most of a window's orphans a parent, in rounds whose reads can be prefetched. An orphan
 * hangs from its lowest neighbour that is no child of its own, and orphans the children that it
 * sinks past. With no such neighbour it orphans them all, and waits for one to find a parent.
 *
 * <p>Ranks always fall towards a root or an orphan, so no cycle can form. But a piece that is cut
 * off would sink for ever, so after some rounds the orphans that are left go to the exact repair.
 */
final class OrphanReattachment {
  private static final int ROUNDS = 16;
  // The parent of an orphan that has no children, and no neighbour to attach to.
  private static final int WAITING = -3;
  private static final int LONGEST_ROW = 64;
  private static final int PREFETCHED_AT_ONCE = 64;

  private final Adjacency links;
  private final RankedParents nodes;
  private final IntArrayList queue = new IntArrayList();
  private long work;

  OrphanReattachment(Adjacency links, RankedParents nodes) {
    this.links = links;
    this.nodes = nodes;
  }

  void makeOrphan(int child) {
    nodes.setParent(child, ORPHAN);
    queue.add(child);
  }

  /** Plans a visit to each orphan that is left, and returns the steps that it took. */
  long run(VisitQueue visits) {
    work = 0;
    for (int round = 0, next = 0; round < ROUNDS && next < queue.size(); round++) {
      for (int end = queue.size(), prefetched = next; next < end; next++) {
        if (next == prefetched) {
          prefetched = Math.min(end, next + PREFETCHED_AT_ONCE);
          prefetch(next, prefetched);
        }
        if (links.degree(queue.getInt(next)) <= LONGEST_ROW) {
          reattach(queue.getInt(next));
        }
      }
    }
    // Those left are marked as waiting until they are planned, since the queue can repeat a vertex.
    for (int i = 0; i < queue.size(); i++) {
      if (nodes.parent(queue.getInt(i)) == ORPHAN) {
        nodes.setParent(queue.getInt(i), WAITING);
      }
    }
    for (int i = 0; i < queue.size(); i++) {
      int vertex = queue.getInt(i);
      if (nodes.parent(vertex) == WAITING) {
        nodes.setParent(vertex, ORPHAN);
        visits.add(nodes.rank(vertex), vertex, NONE);
      }
    }
    Scratch.clear(queue);
    return work;
  }

  private void reattach(int vertex) {
    int[] row = links.row(vertex);
    int from = links.offset(vertex);
    int to = from + links.degree(vertex);
    int best = NONE;
    int lowest = Integer.MAX_VALUE;
    for (int at = from; at < to; at++) {
      int parent = nodes.parent(row[at]);
      if (parent >= NONE && parent != vertex && nodes.rank(row[at]) < lowest) {
        best = row[at];
        lowest = nodes.rank(best);
      }
    }
    if (best == NONE) {
      nodes.setParent(vertex, WAITING);
    } else {
      nodes.attach(vertex, Math.max(nodes.rank(vertex), lowest + 1), best);
    }
    for (int at = from; at < to; at++) {
      int parent = nodes.parent(row[at]);
      if (parent == vertex
          ? best == NONE || nodes.rank(row[at]) <= nodes.rank(vertex)
          : parent == WAITING && best != NONE) {
        makeOrphan(row[at]);
      }
    }
    work += to - from;
  }

  private void prefetch(int from, int to) {
    links.prefetchRows(queue.elements(), from, to);
    int sum = 0;
    for (int i = from; i < to; i++) {
      int[] row = links.row(queue.getInt(i));
      int offset = links.offset(queue.getInt(i));
      for (int k = 0; k < Adjacency.SHORT_ROW; k++) {
        sum += nodes.rank(row[offset + k]);
      }
    }
    Prefetch.keep(sum);
  }
}
