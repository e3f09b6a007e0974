package dev.linchpin.core.internal.algorithm.scc;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.analysis.RebuildingStructure;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.analysis.Witnesses;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Keeps a {@link Partition} equal to the strongly connected components.
 *
 * <p>After Sa, "Maintenance of Strongly Connected Component in Shared-memory Graph": an insertion
 * merges the components along the cycles it closes, and a deletion splits only the component it
 * lies in. The paper searches all that the edge reaches, and all of that component. Here a {@link
 * TopologicalOrder} bounds the first search and {@link PivotTrees} the second, and a window's edges
 * are checked against both in parallel.
 *
 * <p>An insertion that agrees with the order, and a deletion outside the trees, take constant time.
 * Others cost a {@link CycleSearch} or a local repair, and the edges of the vertices that change
 * component. A component's trees are built, in linear time, by the first deletion inside it. A
 * window that would cost more than Tarjan's algorithm runs that instead, so none takes more than
 * O((n + m) log n). About 50 bytes a vertex.
 */
public final class DynamicSccs extends RebuildingStructure {
  private static final int NONE = Partition.NONE;

  /** What a change costs at least, in edges read by a rebuild. */
  private static final int COST_OF_CHANGE = 4;

  private static final int CHECKS_PER_SLICE = 256;
  private static final int ORPHANS_WORTH_A_THREAD = 32;

  // What the check of a deleted edge can find.
  private static final int TARGET_ORPHANED = 1;
  private static final int SOURCE_ORPHANED = 2;
  private static final int NO_TREES = 4;

  final Partition groups;
  final TopologicalOrder order = new TopologicalOrder();
  final PivotTrees fromPivot;
  final PivotTrees toPivot;

  // By group; NONE while it has no trees.
  int[] pivots = {};
  private byte[] searchMarks = {};
  private int[] tarjanSpace = {};
  private long pivotsDrawn;
  private boolean keepsAllTrees;

  /** Keeps {@code groups} right for a graph that is still empty. */
  public DynamicSccs(StructureContext context, Partition groups) {
    super(context);
    this.groups = groups;
    fromPivot = new PivotTrees(graph.predecessors(), graph.successors(), groups);
    toPivot = new PivotTrees(graph.successors(), graph.predecessors(), groups);
  }

  /** Waits for the deletions, so as never to merge along a cycle that the same window breaks. */
  @Override
  protected boolean tryInsert(Delta delta) {
    return true;
  }

  @Override
  protected boolean tryDelete(Delta delta) {
    grow();
    if (tuning.shouldRebuild((long) COST_OF_CHANGE * delta.size(), rebuildCost())
        || fromPivot.ranksRunOut()
        || toPivot.ranksRunOut()) {
      return false;
    }
    place(delta.addedVertices());
    boolean updated = split(delta.edges().deleted()) && merge(delta.edges().inserted());
    fromPivot.endWindow();
    toPivot.endWindow();
    return updated;
  }

  @Override
  public void delete(Delta delta) {
    super.delete(delta);
    for (int index = 0; keepsAllTrees && index < groups.touchedCount(); index++) {
      buildTreesIfMissing(groups.touched(index));
    }
    delta.removedVertices().forEach((int vertex) -> order.remove(groups.groupOf(vertex)));
  }

  @Override
  public void rebuild() {
    grow();
    Tarjan found = new Tarjan(graph.successors(), allVertices(), tarjanSpace, null);
    IntArrayList sorted = new IntArrayList(found.count());
    for (int i = 0; i < found.count(); i++) {
      sorted.add(groups.regroup(found.members(), found.start(i), found.end(i)));
    }
    growGroups();
    order.clear();
    order.insertAfter(TopologicalOrder.SENTINEL, sorted);
    Arrays.fill(pivots, NONE);
    fromPivot.reset();
    toPivot.reset();
    for (int i = 0; keepsAllTrees && i < sorted.size(); i++) {
      buildTreesIfMissing(sorted.getInt(i));
    }
  }

  @Override
  public Witnesses witnesses() {
    keepsAllTrees = true;
    return new SccWitnesses(graph, groups, fromPivot, toPivot);
  }

  @Override
  public long estimatedBytes() {
    // The order takes 16 bytes a group, and each of the two trees 13 a vertex.
    return 21L * pivots.length + 30L * tarjanSpace.length;
  }

  /** New sources go first and other new vertices last, where most of their edges agree. */
  private void place(IntArrayList added) {
    if (added.isEmpty()) {
      return;
    }
    IntArrayList first = new IntArrayList();
    IntArrayList last = new IntArrayList();
    for (int i = 0; i < added.size(); i++) {
      int group = groups.groupOf(added.getInt(i));
      pivots[group] = NONE;
      (graph.predecessors().degree(added.getInt(i)) == 0 ? first : last).add(group);
    }
    order.insertAfter(TopologicalOrder.SENTINEL, first);
    order.insertAfter(order.previous(TopologicalOrder.SENTINEL), last);
  }

  private boolean split(EdgeList deleted) {
    if (deleted.size() == 0) {
      return true;
    }
    byte[] findings = new byte[deleted.size()];
    context.forEachRange(
        findings.length,
        CHECKS_PER_SLICE,
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            findings[i] = (byte) checkDeleted(deleted.source(i), deleted.target(i));
          }
        });
    IntArrayList withoutTrees = new IntArrayList();
    for (int i = 0; i < findings.length; i++) {
      if ((findings[i] & TARGET_ORPHANED) != 0) {
        fromPivot.orphans.add(deleted.target(i));
      }
      if ((findings[i] & SOURCE_ORPHANED) != 0) {
        toPivot.orphans.add(deleted.source(i));
      }
      if (findings[i] == NO_TREES && pivots[groups.groupOf(deleted.source(i))] == NONE) {
        int group = groups.groupOf(deleted.source(i));
        pivots[group] = drawPivot(group);
        withoutTrees.add(group);
      }
    }
    if (!repairTrees(withoutTrees)) {
      return false;
    }
    splitOffUnreachable();
    return true;
  }

  private int checkDeleted(int source, int target) {
    int group = groups.groupOf(source);
    if (group != groups.groupOf(target)) {
      return 0;
    }
    if (pivots[group] == NONE) {
      return NO_TREES;
    }
    return (fromPivot.cut(source, target) ? TARGET_ORPHANED : 0)
        | (toPivot.cut(target, source) ? SOURCE_ORPHANED : 0);
  }

  private void buildTreesIfMissing(int group) {
    if (groups.size(group) > 1 && pivots[group] == NONE) {
      pivots[group] = drawPivot(group);
      fromPivot.build(group, pivots[group]);
      toPivot.build(group, pivots[group]);
    }
  }

  /** A random member, likely of high degree, so that a split seldom leaves it in the small part. */
  private int drawPivot(int group) {
    int pivot = NONE;
    long best = -1;
    for (int v = groups.first(group); v != NONE; v = groups.next(v)) {
      long in = graph.predecessors().degree(v);
      long out = graph.successors().degree(v);
      long draw = HashCommon.murmurHash3(++pivotsDrawn) >>> 40;
      long score = in == 0 || out == 0 ? 0 : (in + out) * draw;
      if (score > best) {
        best = score;
        pivot = v;
      }
    }
    return pivot;
  }

  /** The two directions share nothing that they write, so they run side by side. */
  private boolean repairTrees(IntArrayList withoutTrees) {
    long load = (long) fromPivot.orphans.size() + toPivot.orphans.size();
    for (int i = 0; i < withoutTrees.size(); i++) {
      load += groups.size(withoutTrees.getInt(i));
    }
    long budget = tuning.shouldRebuild(Long.MAX_VALUE, 0) ? rebuildCost() : Long.MAX_VALUE;
    boolean[] repaired = new boolean[2];
    context
        .workers()
        .both(
            load >= tuning.grain(ORPHANS_WORTH_A_THREAD),
            () -> repaired[0] = fromPivot.repair(withoutTrees, pivots, budget),
            () -> repaired[1] = toPivot.repair(withoutTrees, pivots, budget));
    return repaired[0] && repaired[1];
  }

  /**
   * Makes components of the vertices that their pivot no longer reaches, or that no longer reach
   * it. Those it no longer reaches have no edge from the rest of their group, so they go just
   * before it; the others just after.
   */
  private void splitOffUnreachable() {
    IntArrayList unreachable = fromPivot.unreachable;
    unreachable.addAll(toPivot.unreachable);
    if (unreachable.isEmpty()) {
      return;
    }
    Tarjan pieces = new Tarjan(graph.successors(), unreachable, tarjanSpace, groups);
    int[] members = pieces.members();
    // Each piece goes next to the old group, so those that end up farthest from it go first.
    for (int i = 0; i < pieces.count(); i++) {
      if (fromPivot.isUnreachable(members[pieces.start(i)])) {
        splitOff(pieces, i, order.previous(groups.groupOf(members[pieces.start(i)])));
      }
    }
    for (int i = pieces.count() - 1; i >= 0; i--) {
      if (!fromPivot.isUnreachable(members[pieces.start(i)])) {
        splitOff(pieces, i, groups.groupOf(members[pieces.start(i)]));
      }
    }
  }

  private void splitOff(Tarjan pieces, int piece, int after) {
    int group = groups.newGroup();
    growGroups();
    pivots[group] = NONE;
    for (int i = pieces.start(piece); i < pieces.end(piece); i++) {
      groups.move(pieces.members()[i], group);
    }
    order.insertAfter(after, IntArrayList.of(group));
  }

  private boolean merge(EdgeList inserted) {
    boolean[] backward = new boolean[inserted.size()];
    context.forEachRange(
        backward.length,
        CHECKS_PER_SLICE,
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            backward[i] = goesBack(inserted.source(i), inserted.target(i));
          }
        });
    CycleSearch search = null;
    long work = 0;
    for (int i = 0; i < backward.length; i++) {
      if (backward[i] && goesBack(inserted.source(i), inserted.target(i))) {
        if (tuning.shouldRebuild(work, rebuildCost())) {
          return false;
        }
        if (search == null) {
          search = new CycleSearch(graph, groups, order, searchMarks, this::mergeCycle);
        }
        work += search.fit(groups.groupOf(inserted.source(i)), groups.groupOf(inserted.target(i)));
      }
    }
    return true;
  }

  boolean goesBack(int source, int target) {
    int from = groups.groupOf(source);
    int to = groups.groupOf(target);
    return from != to && order.precedes(to, from);
  }

  /** The largest group takes the others in, and keeps its trees. */
  private int mergeCycle(IntArrayList cycle) {
    int kept = cycle.getInt(0);
    for (int i = 1; i < cycle.size(); i++) {
      kept = mergeWeight(cycle.getInt(i)) > mergeWeight(kept) ? cycle.getInt(i) : kept;
    }
    if (groups.size(kept) == 1) {
      pivots[kept] = groups.first(kept);
      fromPivot.makePivot(pivots[kept]);
      toPivot.makePivot(pivots[kept]);
    }
    IntArrayList newcomers = new IntArrayList();
    for (int i = 0; i < cycle.size(); i++) {
      int group = cycle.getInt(i);
      while (group != kept && groups.size(group) > 0) {
        newcomers.add(groups.first(group));
        groups.move(groups.first(group), kept);
      }
    }
    if (pivots[kept] != NONE) {
      fromPivot.attachAll(newcomers);
      toPivot.attachAll(newcomers);
    }
    return kept;
  }

  /** Orders groups by size, and lone vertices by degree, so that a hub becomes a pivot. */
  private long mergeWeight(int group) {
    int vertex = groups.first(group);
    return ((long) groups.size(group) << 32)
        + graph.successors().degree(vertex)
        + graph.predecessors().degree(vertex);
  }

  private long rebuildCost() {
    return 2L * graph.vertices().count() + graph.edgeCount();
  }

  IntArrayList allVertices() {
    IntArrayList vertices = new IntArrayList(graph.vertices().count());
    for (int vertex = 0; vertex < graph.vertices().limit(); vertex++) {
      if (graph.vertices().isPresent(vertex)) {
        vertices.add(vertex);
      }
    }
    return vertices;
  }

  private void grow() {
    int capacity = graph.vertices().capacity();
    if (capacity > tarjanSpace.length) {
      tarjanSpace = new int[capacity];
      fromPivot.grow(capacity);
      toPivot.grow(capacity);
    }
    growGroups();
  }

  private void growGroups() {
    int capacity = groups.labelCapacity();
    if (capacity > pivots.length) {
      pivots = Scratch.grow(pivots, capacity, NONE);
      searchMarks = new byte[capacity];
      order.grow(capacity);
    }
  }
}
