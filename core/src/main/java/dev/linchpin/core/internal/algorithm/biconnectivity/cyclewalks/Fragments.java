package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.analysis.PerThread;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;

/**
 * The pieces that deleted tree edges cut from the forest, and the non-tree edges that cross between
 * them: the paper's {@code globalSup}, found by a scan instead of being stored.
 *
 * <p>Fragment {@code i} is what hangs from the {@code i}-th cut vertex within that vertex's block,
 * since no cycle leaves a block. All that keeps its place counts as one more fragment, the anchor.
 */
final class Fragments {
  private static final int CUTS_A_SLICE = 2;
  private static final int ROWS_PREFETCHED = 64;

  private final CycleWalkState state;
  private final int anchor;
  final EdgeList crossing = new EdgeList(false);
  // The fragments of each crossing edge's two ends.
  private final IntArrayList sides = new IntArrayList();

  /** What is done with each edge that is to become a tree edge. */
  @FunctionalInterface
  interface Replacement {
    void attach(int crossingEdge, int vertex, int below);
  }

  /** Scans, in parallel, below vertices whose parent edge has left the rows but not the forest. */
  Fragments(IntArrayList cuts, CycleWalkState state) {
    this.state = state;
    anchor = cuts.size();
    PerThread<Scan> scans = new PerThread<>(state.context().workers(), Scan::new);
    state
        .context()
        .forEachRange(
            cuts.size(),
            CUTS_A_SLICE,
            (worker, from, to) -> {
              for (int fragment = from; fragment < to; fragment++) {
                scans.get(worker).run(cuts.getInt(fragment), fragment);
              }
            });
    scans.forEach(scan -> keepCrossing(scan.candidates));
    scans.forEach(scan -> state.marks().clear(scan.vertices));
    state.budget().spend(scans.sum(scan -> scan.steps));
  }

  /**
   * Joins the fragments by Prim's algorithm: first to the anchor, and then those that cannot reach
   * it to each other. Short cycles go first, since their edges change the forest least. Each
   * fragment is hung before any is hung below it.
   */
  void reconnect(int[] cycleLengths, Replacement replacement) {
    int[] firstEnd = Scratch.filled(anchor + 1, NONE);
    int[] nextEnd = new int[sides.size()];

    for (int end = 0; end < sides.size(); end++) {
      nextEnd[end] = firstEnd[sides.getInt(end)];
      firstEnd[sides.getInt(end)] = end;
    }
    // The shortest cycle to a fragment so far; 0 once the fragment has its place.
    int[] shortest = Scratch.filled(anchor + 1, Integer.MAX_VALUE);
    LongHeapPriorityQueue offers = new LongHeapPriorityQueue();
    for (int start = anchor; start >= 0; start--) {
      for (int fragment = start; shortest[fragment] != 0; ) {
        shortest[fragment] = 0;
        for (int end = firstEnd[fragment]; end != NONE; end = nextEnd[end]) {
          int other = sides.getInt(end ^ 1);
          if (cycleLengths[end / 2] < shortest[other]) {
            shortest[other] = cycleLengths[end / 2];
            offers.enqueue((long) shortest[other] << 32 | (end ^ 1));
          }
        }
        while (!offers.isEmpty() && shortest[fragment] == 0) {
          int end = (int) offers.dequeueLong();
          fragment = sides.getInt(end);
          if (shortest[fragment] != 0) {
            replacement.attach(end / 2, crossing.end(end), crossing.end(end ^ 1));
          }
        }
      }
    }
  }

  private void keepCrossing(IntArrayList candidates) {
    BlockForest blocks = state.blocks();
    for (int i = 0; i < candidates.size(); i += 2) {
      int u = candidates.getInt(i);
      int v = candidates.getInt(i + 1);
      int block = blocks.parent(u);
      int near = state.marks().get(u);
      int far = state.marks().get(v);
      if (far == VertexMarks.UNMARKED || v == blocks.head(block)) {
        far = anchor;
      }
      // An edge between two scanned fragments was seen from both.
      if (near < far) {
        crossing.add(u, v);
        sides.add(near);
        sides.add(far);
      }
    }
  }

  /** One thread's share of the scan. Fragments are disjoint, so threads mark different vertices. */
  private final class Scan {
    private final IntArrayList vertices = new IntArrayList();
    private final IntArrayList candidates = new IntArrayList();
    private long steps;

    void run(int cut, int fragment) {
      Adjacency rows = state.context().graph().links();
      CycleForest forest = state.forest();
      BlockForest blocks = state.blocks();
      VertexMarks marks = state.marks();
      int block = blocks.parent(cut);
      int head = blocks.head(block);
      int next = vertices.size();
      vertices.add(cut);
      marks.set(cut, fragment);
      for (int prefetched = next; next < vertices.size(); ) {
        if (next == prefetched) {
          prefetched = Math.min(vertices.size(), next + ROWS_PREFETCHED);
          rows.prefetchRows(vertices.elements(), next, prefetched);
        }
        int vertex = vertices.getInt(next++);
        int parent = forest.parent(vertex);
        int[] row = rows.row(vertex);
        int offset = rows.offset(vertex);
        int degree = rows.degree(vertex);
        steps += 2 + degree;
        for (int at = 0; at < degree; at++) {
          int neighbor = row[offset + at];
          if (neighbor == parent || (blocks.parent(neighbor) != block && neighbor != head)) {
            continue;
          }
          if (forest.parent(neighbor) == vertex) {
            vertices.add(neighbor);
            marks.set(neighbor, fragment);
          } else if (marks.get(neighbor) != fragment) {
            candidates.add(vertex);
            candidates.add(neighbor);
          }
        }
      }
    }
  }
}
