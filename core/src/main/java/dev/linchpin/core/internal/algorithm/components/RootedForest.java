package dev.linchpin.core.internal.algorithm.components;

import static dev.linchpin.core.internal.algorithm.components.RankedParents.NONE;
import static dev.linchpin.core.internal.algorithm.components.RankedParents.ORPHAN;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.analysis.RebuildingStructure;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.spi.util.Prefetch;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.SplittableRandom;

/**
 * Connected components on a spanning forest that is grown breadth first.
 *
 * <p>An edge inside a component comes, and a non-tree edge goes, in constant time. Joining two
 * components costs the edges of the smaller. Losing a tree edge costs the edges of the vertices
 * that depended on it: a few in a graph of many short cycles, but half the graph on a ring. A
 * window never costs much more than a rebuild. 8 bytes a vertex and nothing for an edge.
 *
 * <p>The rooted tree and the repair of a whole batch from non-tree edges follow Srinivasan,
 * Pollard, Norris, Das and Bhowmick, "A Shared-Memory Algorithm for Updating Tree-Based Properties
 * of Large Dynamic Networks". They search the whole tree after each batch. Here every vertex has a
 * <em>rank</em> above its parent's, so any neighbour of lower rank is a safe new parent and nothing
 * walks to the root. An orphan with no such neighbour is <em>detached</em>, and so may its children
 * be; but ranks are spaced out, so the detached fit in behind the first safe vertex that they
 * touch, and the damage ends there. Most orphans never get that far: see {@link
 * OrphanReattachment}. And a root is the best of a few random vertices rather than the vertex of
 * highest degree, so that no order of removals keeps cutting it off from the rest.
 */
public final class RootedForest extends RebuildingStructure {
  /** The rank of a vertex that hangs from no root. */
  private static final int DETACHED = Integer.MAX_VALUE;

  private static final int ROOT_CANDIDATES = 6;
  private static final int LONG_ROW = 16;
  private static final int WIDEST_SPACING = 16;
  private static final int ROWS_PREFETCHED = 32;
  private static final int STEPS_PER_VISIT = 2;

  /** A change may take this many steps before it counts against the shape of the trees. */
  private static final int STEPS_ALLOWED = 16;

  private static final int SWEEPS_OF_EXCESS = 8;

  private final Adjacency links;
  final Partition groups;
  private final SplittableRandom random = new SplittableRandom(1);
  private final IntArrayList queue = new IntArrayList();
  private final IntArrayList detached = new IntArrayList();
  private final VisitQueue visits = new VisitQueue();

  final RankedParents nodes = new RankedParents();
  private final OrphanReattachment reattachment;
  private int spacing;
  private long work;
  private long excess;

  /** Keeps {@code groups} as the components of the graph. */
  public RootedForest(StructureContext context, Partition groups) {
    super(context);
    this.links = graph.links();
    this.groups = groups;
    reattachment = new OrphanReattachment(links, nodes);
  }

  @Override
  protected boolean tryInsert(Delta delta) {
    grow();
    if (tuning.shouldRebuild(4L * delta.size(), sweepCost())) {
      return false;
    }
    delta.addedVertices().forEach((int vertex) -> nodes.place(vertex, 0, NONE));
    EdgeList inserted = delta.links().inserted();
    int sum = 0;
    for (int end = 0; end < 2 * inserted.size(); end++) {
      sum += groups.groupOf(inserted.end(end));
    }
    Prefetch.keep(sum);
    for (int i = 0; i < inserted.size(); i++) {
      int u = inserted.source(i);
      int v = inserted.target(i);
      if (groups.groupOf(u) != groups.groupOf(v)) {
        if (ranksRunOut()) {
          return false;
        }
        join(u, v);
      }
    }
    work += inserted.size();
    return true;
  }

  @Override
  protected boolean tryDelete(Delta delta) {
    EdgeList deleted = delta.links().deleted();
    if (deleted.size() == 0) {
      Scratch.clear(queue);
      return true;
    }
    if (ranksRunOut()) {
      return false;
    }
    long before = work;
    cut(deleted);
    work += reattachment.run(visits);
    boolean repaired = !ranksRunOut() && repair();
    visits.clear();
    if (!repaired) {
      return false;
    }
    detached.removeIf((int vertex) -> nodes.rank(vertex) != DETACHED);
    growTrees(/* wholeGraph= */ false);
    excess = Math.max(0, excess + work - before - (long) STEPS_ALLOWED * deleted.size());
    return !tuning.shouldRebuild(excess / SWEEPS_OF_EXCESS, sweepCost());
  }

  @Override
  public void rebuild() {
    grow();
    VertexIds vertices = graph.vertices();
    detached.clear();
    for (int vertex = 0; vertex < vertices.limit(); vertex++) {
      if (vertices.isPresent(vertex)) {
        nodes.place(vertex, DETACHED, NONE);
        detached.add(vertex);
      }
    }
    nodes.lastRank = 0;
    excess = 0;
    growTrees(/* wholeGraph= */ true);
  }

  /** The steps taken so far, each a look at one neighbour or one change. */
  long work() {
    return work;
  }

  @Override
  public long estimatedBytes() {
    return 8L * graph.vertices().capacity()
        + 4L * (queue.elements().length + detached.elements().length);
  }

  /** Grows the smaller component again, from its end of the new edge. */
  private void join(int u, int v) {
    boolean firstMoves = groups.size(groups.groupOf(u)) < groups.size(groups.groupOf(v));
    int start = firstMoves ? u : v;
    int anchor = firstMoves ? v : u;
    int from = groups.groupOf(start);
    int into = groups.groupOf(anchor);
    queue.clear();
    attach(start, anchor, freshRank());
    groups.move(start, into);
    for (int head = 0; groups.size(from) > 0; head++) {
      int vertex = queue.getInt(head);
      int[] row = links.row(vertex);
      int offset = links.offset(vertex);
      int degree = links.degree(vertex);
      for (int i = 0; i < degree; i++) {
        if (groups.groupOf(row[offset + i]) == from) {
          attach(row[offset + i], vertex, freshRank());
          groups.move(row[offset + i], into);
        }
      }
      work += degree;
    }
  }

  /** Makes an orphan of the child of every deleted tree edge. */
  private void cut(EdgeList deleted) {
    int sum = 0;
    for (int end = 0; end < 2 * deleted.size(); end++) {
      sum += nodes.parent(deleted.end(end));
    }
    Prefetch.keep(sum);
    for (int i = 0; i < deleted.size(); i++) {
      int u = deleted.source(i);
      int v = deleted.target(i);
      if (nodes.parent(u) == v) {
        reattachment.makeOrphan(u);
      } else if (nodes.parent(v) == u) {
        reattachment.makeOrphan(v);
      }
    }
    work += deleted.size();
  }

  /**
   * Visits the orphans and the neighbours of the detached by rising rank. When a vertex's turn
   * comes, all its ancestors have had theirs, so if it is not detached by then it is safe, and the
   * detached next to it can attach to it. Returns false if it gave up because a rebuild is cheaper.
   */
  private boolean repair() {
    long before = work;
    long sweep = sweepCost();
    while (!visits.isEmpty()) {
      visits.advance();
      int vertex = visits.vertex();
      int caller = visits.caller();
      if (nodes.parent(vertex) == ORPHAN) {
        reattachOrDetach(vertex);
      }
      if (caller != NONE && nodes.rank(caller) == DETACHED && nodes.rank(vertex) != DETACHED) {
        queue.clear();
        attach(caller, vertex, tightRank(caller, vertex));
        spread(detached.size(), /* tight= */ true);
      }
      work += STEPS_PER_VISIT;
      if (tuning.shouldRebuild(work - before, sweep)) {
        return false;
      }
    }
    return true;
  }

  private void reattachOrDetach(int vertex) {
    int parent = neighborBelow(vertex, nodes.rank(vertex));
    if (parent != NONE) {
      nodes.place(vertex, nodes.rank(vertex), parent);
      return;
    }
    nodes.place(vertex, DETACHED, NONE);
    detached.add(vertex);
    int[] row = links.row(vertex);
    int offset = links.offset(vertex);
    for (int i = 0, degree = links.degree(vertex); i < degree; i++) {
      if (nodes.parent(row[offset + i]) == vertex) {
        orphan(row[offset + i], vertex);
      } else if (nodes.rank(row[offset + i]) != DETACHED) {
        visits.add(nodes.rank(row[offset + i]), row[offset + i], vertex);
      }
    }
  }

  /** Makes a tree and a group of each component among the detached vertices. */
  private void growTrees(boolean wholeGraph) {
    for (int remaining = detached.size(); remaining > 0; remaining -= queue.size()) {
      queue.clear();
      attach(chooseRoot(remaining), NONE, freshRank());
      spread(remaining, /* tight= */ false);
      if (wholeGraph) {
        groups.regroup(queue.elements(), 0, queue.size());
      } else {
        int group = groups.newGroup();
        queue.forEach((int vertex) -> groups.move(vertex, group));
      }
    }
    Scratch.clear(queue);
    Scratch.clear(detached);
  }

  private int chooseRoot(int remaining) {
    int best = randomDetached();
    for (int i = 0; i < Math.min(ROOT_CANDIDATES, remaining) && links.degree(best) > 0; i++) {
      int candidate = randomDetached();
      int degree = links.degree(candidate);
      // A random neighbour is far likelier to be a hub than a random vertex is.
      candidate = degree == 0 ? candidate : links.neighbor(candidate, random.nextInt(degree));
      best = links.degree(candidate) > links.degree(best) ? candidate : best;
    }
    return best;
  }

  /** Drops the vertices that it finds already in a tree from the list. */
  private int randomDetached() {
    while (true) {
      int index = random.nextInt(detached.size());
      int vertex = detached.getInt(index);
      if (nodes.rank(vertex) == DETACHED) {
        return vertex;
      }
      detached.set(index, detached.topInt());
      detached.popInt();
    }
  }

  /**
   * Searches breadth first from the queue through detached vertices, until it holds {@code limit}.
   * Tight ranks are the lowest possible, so that orphans further out can keep theirs.
   */
  private void spread(int limit, boolean tight) {
    for (int head = 0; head < queue.size() && queue.size() < limit; head++) {
      if (head % ROWS_PREFETCHED == 0 && !tight) {
        links.prefetchRows(queue.elements(), head, Math.min(queue.size(), head + ROWS_PREFETCHED));
      }
      int vertex = queue.getInt(head);
      int[] row = links.row(vertex);
      int offset = links.offset(vertex);
      int degree = links.degree(vertex);
      for (int i = 0; i < degree; i++) {
        if (nodes.rank(row[offset + i]) == DETACHED) {
          attach(row[offset + i], vertex, tight ? tightRank(row[offset + i], vertex) : freshRank());
        }
      }
      work += degree + 1;
    }
  }

  private int neighborBelow(int vertex, int rank) {
    int[] row = links.row(vertex);
    int offset = links.offset(vertex);
    int degree = links.degree(vertex);
    // A hub starts anywhere, so that removals in the order of its row do not hit its parent often.
    int at = degree > LONG_ROW ? random.nextInt(degree) : 0;
    for (int seen = 1; seen <= degree; seen++) {
      if (nodes.rank(row[offset + at]) < rank) {
        work += seen;
        return row[offset + at];
      }
      at = at + 1 == degree ? 0 : at + 1;
    }
    work += degree + 1;
    return NONE;
  }

  private long sweepCost() {
    return graph.vertices().limit() + 2 * graph.linkCount();
  }

  /** Whether hanging every vertex once more could overflow the ranks. */
  private boolean ranksRunOut() {
    return nodes.lastRank >= DETACHED - 1 - (long) spacing * graph.vertices().limit();
  }

  /**
   * A hub goes above all its neighbours instead, or it would be detached with each parent in turn.
   */
  private int tightRank(int vertex, int parent) {
    return links.degree(vertex) > LONG_ROW ? freshRank() : nodes.rank(parent) + 1;
  }

  private int freshRank() {
    return nodes.lastRank + spacing;
  }

  private void orphan(int vertex, int detachedParent) {
    nodes.place(vertex, nodes.rank(vertex), ORPHAN);
    visits.add(nodes.rank(vertex), vertex, detachedParent);
  }

  private void attach(int vertex, int parent, int rank) {
    nodes.attach(vertex, rank, parent);
    queue.add(vertex);
  }

  private void grow() {
    int capacity = graph.vertices().capacity();
    nodes.grow(capacity);
    spacing = Math.max(1, Math.min(WIDEST_SPACING, DETACHED / 8 / Math.max(1, capacity)));
  }
}
