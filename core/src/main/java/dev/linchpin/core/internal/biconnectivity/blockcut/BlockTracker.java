package dev.linchpin.core.internal.biconnectivity.blockcut;

import static dev.linchpin.core.internal.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.Separator;
import dev.linchpin.core.WeakSpot;
import dev.linchpin.core.internal.analysis.Events;
import dev.linchpin.core.internal.analysis.Tracker;
import dev.linchpin.core.internal.graph.Delta;
import dev.linchpin.core.internal.graph.EdgeList;
import dev.linchpin.core.internal.graph.Graph;
import dev.linchpin.core.internal.graph.VertexIds;
import dev.linchpin.core.internal.lineage.GroupIds;
import dev.linchpin.core.internal.lineage.Partition;
import dev.linchpin.core.internal.util.BinaryReader;
import dev.linchpin.core.internal.util.BinaryWriter;
import dev.linchpin.core.internal.util.Workers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Ids, events, counts and answers for blocks, bridges and cut vertices. A window costs as much as
 * the engine changed in the {@link BlockForest}, plus its events.
 */
public final class BlockTracker implements Tracker {
  private static final int MOVES_WORTH_THREADS = 16_384;

  private final Graph graph;
  private final VertexIds vertices;
  private final Workers workers;
  private final BlockForest forest = new BlockForest();
  private final Partition members = forest.members();
  private final GroupIds ids = new GroupIds();
  private boolean[] reportedCut = {};
  private int blocks;
  private int bridges;
  private int cutVertices;

  // Of the window that is ending: its blocks, and the vertices that became cut or ceased to be.
  private @Nullable BlockLineage lineage;
  private final IntArrayList recut = new IntArrayList();

  /** With an empty forest, for an engine to write. */
  public BlockTracker(Graph graph, Workers workers) {
    this.workers = workers;
    this.graph = graph;
    this.vertices = graph.vertices();
  }

  /** What an engine writes. */
  public BlockForest forest() {
    return forest;
  }

  /** The blocks of three or more vertices. */
  public int blocks() {
    return blocks;
  }

  /** The count of bridges. */
  public int bridges() {
    return bridges;
  }

  /** The count of cut vertices. */
  public int cutVertices() {
    return cutVertices;
  }

  /** Whether two vertices share a block, or are one vertex; false if either is absent. */
  public boolean together(int u, int v) {
    if (u == VertexIds.NONE || v == VertexIds.NONE || u == v) {
      return u != VertexIds.NONE && u == v;
    }
    int block = forest.commonBlock(u, v);
    return block != NONE && !forest.isBridge(block);
  }

  /** Whether a bridge joins two vertices; false if either is absent. */
  public boolean areBridged(int u, int v) {
    return u != VertexIds.NONE && v != VertexIds.NONE && u != v && isBridge(u, v);
  }

  /** Whether the vertex's loss would split its component; false if it is absent. */
  public boolean isCutVertex(int vertex) {
    return vertex != VertexIds.NONE && forest.isCutVertex(vertex);
  }

  /** What every path between two present vertices crosses, in order from the first. */
  public List<Separator> separators(int u, int v) {
    return new SeparatorSearch(graph, forest).between(u, v);
  }

  /** The bridges and cut vertices whose loss cuts off the most, worst first. */
  public List<WeakSpot> weakSpots(int top) {
    return new WeakSpots(graph, forest).top(top);
  }

  @Override
  public void open(Delta delta) {
    forest.grow(vertices.capacity());
    if (reportedCut.length < vertices.capacity()) {
      reportedCut = Arrays.copyOf(reportedCut, vertices.capacity());
    }
  }

  @Override
  public int moves() {
    return members.moved().size();
  }

  @Override
  public boolean sharesWork() {
    return true;
  }

  @Override
  public void resolve(Delta delta) {
    if (!delta.redoubled().isEmpty()) {
      delta.redoubled().forEach((long link) -> touchBlockOf(link));
    }
    if (members.touchedCount() == 0) {
      return;
    }
    forest.releaseEmptyBlocks();
    int largerThanBridges = members.gatherTouched(2);
    workers.both(
        moves() >= MOVES_WORTH_THREADS,
        () -> resolveBlocks(largerThanBridges),
        () -> {
          countBridges(delta);
          forest.forEachRecounted(this::recount);
        });
  }

  @Override
  public void report(Delta delta, Events events) {
    if (lineage != null) {
      lineage.report(events);
    }
    if (members.touchedCount() > 0 && events.wants(EventType.BRIDGE_REMOVED)) {
      emitBridges(EventType.BRIDGE_REMOVED, removedBridges(delta), events);
    }
    if (members.touchedCount() > 0 && events.wants(EventType.BRIDGE_ADDED)) {
      emitBridges(EventType.BRIDGE_ADDED, addedBridges(delta), events);
    }
    reportRecut(EventType.CUT_VERTEX_REMOVED, /* isCut= */ false, events);
    reportRecut(EventType.CUT_VERTEX_ADDED, /* isCut= */ true, events);
  }

  @Override
  public void settle() {
    lineage = null;
    recut.clear();
    forest.settle();
  }

  @Override
  public void describe(Events events) {
    int[] inOrder = ids.labelsInOrder().toIntArray();
    for (int i = 0; i < inOrder.length && events.wants(EventType.BLOCK_CREATED); i++) {
      int size = members.size(inOrder[i]) + 1;
      events.emit(
          new GraphEvent.Group(EventType.BLOCK_CREATED, ids.of(inOrder[i]), size, List.of()));
    }
    for (int i = 0; i < inOrder.length && events.wants(EventType.BLOCK_JOINED); i++) {
      describeMembers(inOrder[i], events);
    }
    LongArrayList allBridges = new LongArrayList();
    IntArrayList allCutVertices = new IntArrayList();
    for (int vertex = 0; vertex < vertices.limit(); vertex++) {
      int block = forest.parent(vertex);
      if (block != NONE && isBridge(vertex, forest.head(block))) {
        allBridges.add(EdgeList.key(vertex, forest.head(block)));
      }
      if (reportedCut[vertex]) {
        allCutVertices.add(vertex);
      }
    }
    emitBridges(EventType.BRIDGE_ADDED, allBridges, events);
    emitCutVertices(EventType.CUT_VERTEX_ADDED, allCutVertices, events);
  }

  /** The id counter, then for each block two of its vertices and its id. */
  @Override
  public void save(BinaryWriter out, IntUnaryOperator position) {
    ids.saveCounter(out);
    for (int block = 0; block < members.labelLimit(); block++) {
      if (members.size(block) >= 2) {
        out.writeUnsigned(position.applyAsInt(forest.head(block)));
        out.writeUnsigned(position.applyAsInt(members.first(block)));
        out.writeUnsigned(ids.of(block));
      }
    }
  }

  @Override
  public void restore(BinaryReader in) {
    ids.restoreCounter(in);
    for (int i = 0; i < blocks; i++) {
      int block =
          forest.commonBlock(in.readBelow(vertices.limit()), in.readBelow(vertices.limit()));
      if (block == NONE || forest.isBridge(block)) {
        throw BinaryReader.damaged("the block ids do not fit the graph");
      }
      ids.restore(block, in);
    }
  }

  @Override
  public long estimatedBytes() {
    return forest.estimatedBytes()
        + ids.estimatedBytes()
        + reportedCut.length
        + 4L * recut.elements().length;
  }

  /** Whether two different vertices are the ends of a bridge. */
  private boolean isBridge(int u, int v) {
    int block = forest.commonBlock(u, v);
    return block != NONE && forest.isBridge(block) && !graph.isDoubled(u, v);
  }

  private void touchBlockOf(long link) {
    int block = forest.commonBlock(EdgeList.sourceOf(link), EdgeList.targetOf(link));
    if (block != NONE) {
      members.touch(block);
    }
  }

  private void resolveBlocks(int count) {
    if (count > 0) {
      lineage = new BlockLineage(forest, count, vertices, ids);
      lineage.resolve();
    }
    for (int index = 0; index < count; index++) {
      blocks -= members.sizeBefore(index) >= 2 ? 1 : 0;
      blocks += members.size(members.touched(index)) >= 2 ? 1 : 0;
    }
  }

  private void countBridges(Delta delta) {
    for (int index = 0; index < members.touchedCount(); index++) {
      bridges += (isBridge(members.touched(index)) ? 1 : 0) - (wasBridge(index, delta) ? 1 : 0);
    }
  }

  private LongArrayList removedBridges(Delta delta) {
    LongArrayList removed = new LongArrayList();
    for (int index = 0; index < members.touchedCount(); index++) {
      int u = members.headBefore(index);
      int v = members.firstBefore(index);
      if (wasBridge(index, delta) && !isBridge(u, v)) {
        removed.add(EdgeList.key(u, v));
      }
    }
    return removed;
  }

  private LongArrayList addedBridges(Delta delta) {
    LongArrayList added = new LongArrayList();
    for (int index = 0; index < members.touchedCount(); index++) {
      int block = members.touched(index);
      int u = forest.head(block);
      int v = members.first(block);
      if (isBridge(block) && (wasDoubled(u, v, delta) || !(hungFrom(u, v) || hungFrom(v, u)))) {
        added.add(EdgeList.key(u, v));
      }
    }
    return added;
  }

  private boolean isBridge(int block) {
    return forest.isBridge(block) && !graph.isDoubled(forest.head(block), members.first(block));
  }

  private boolean wasBridge(int index, Delta delta) {
    return members.sizeBefore(index) == 1
        && !wasDoubled(members.headBefore(index), members.firstBefore(index), delta);
  }

  private boolean wasDoubled(int u, int v, Delta delta) {
    return graph.isDoubled(u, v)
        != (!delta.redoubled().isEmpty() && delta.redoubled().contains(EdgeList.linkKey(u, v)));
  }

  /** Whether, before the window, a block had just this member and this head. */
  private boolean hungFrom(int member, int head) {
    int index = members.touchIndex(members.groupBefore(member));
    return index != NONE && members.sizeBefore(index) == 1 && members.headBefore(index) == head;
  }

  private void recount(int vertex) {
    boolean isCut = forest.isCutVertex(vertex);
    if (isCut != reportedCut[vertex]) {
      reportedCut[vertex] = isCut;
      cutVertices += isCut ? 1 : -1;
      recut.add(vertex);
    }
  }

  private void reportRecut(EventType type, boolean isCut, Events events) {
    if (!recut.isEmpty() && events.wants(type)) {
      IntArrayList list = new IntArrayList();
      for (int i = 0; i < recut.size(); i++) {
        if (reportedCut[recut.getInt(i)] == isCut) {
          list.add(recut.getInt(i));
        }
      }
      emitCutVertices(type, list, events);
    }
  }

  private void describeMembers(int block, Events events) {
    IntArrayList all = IntArrayList.of(forest.head(block));
    for (int v = members.first(block); v != NONE; v = members.next(v)) {
      all.add(v);
    }
    vertices.sort(all);
    for (int i = 0; i < all.size(); i++) {
      String vertex = vertices.name(all.getInt(i));
      events.emit(new GraphEvent.Membership(EventType.BLOCK_JOINED, vertex, ids.of(block)));
    }
  }

  private void emitBridges(EventType type, LongArrayList list, Events events) {
    if (list.isEmpty() || !events.wants(type)) {
      return;
    }
    long[] pairs = list.elements();
    for (int i = 0; i < list.size(); i++) {
      pairs[i] = vertices.orderedPair(EdgeList.sourceOf(pairs[i]), EdgeList.targetOf(pairs[i]));
    }
    vertices.sortPairs(list);
    for (int i = 0; i < list.size(); i++) {
      String source = vertices.name(EdgeList.sourceOf(pairs[i]));
      events.emit(new GraphEvent.Bridge(type, source, vertices.name(EdgeList.targetOf(pairs[i]))));
    }
  }

  private void emitCutVertices(EventType type, IntArrayList list, Events events) {
    if (!list.isEmpty() && events.wants(type)) {
      vertices.sort(list);
      for (int i = 0; i < list.size(); i++) {
        events.emit(new GraphEvent.CutVertex(type, vertices.name(list.getInt(i))));
      }
    }
  }
}
