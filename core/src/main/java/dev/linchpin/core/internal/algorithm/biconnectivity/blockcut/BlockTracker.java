package dev.linchpin.core.internal.algorithm.biconnectivity.blockcut;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.EventType;
import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.adjacency.Numbering;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.analysis.EventEmitter;
import dev.linchpin.core.internal.analysis.EventReport;
import dev.linchpin.core.internal.analysis.GroupSink;
import dev.linchpin.core.internal.analysis.Tracker;
import dev.linchpin.core.internal.groups.GroupIds;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.groups.SmallGroups;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import dev.linchpin.core.internal.spi.util.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Ids, events, counts and answers for blocks, bridges and cut vertices. A window costs as much as
 * the engine changed in the {@link BlockForest}, plus its events.
 */
public final class BlockTracker implements Tracker {
  private static final int MOVES_WORTH_THREADS = 2048;
  private static final int EVENTS_WORTH_THREADS = 4096;
  // In the order of their events.
  private static final List<EventType> UP_TO_LEAVERS =
      List.of(
          EventType.BLOCK_REMOVED,
          EventType.BLOCK_SPLIT,
          EventType.BLOCK_MERGED,
          EventType.BLOCK_CREATED,
          EventType.BLOCK_LEFT);
  private static final List<EventType> OF_JOINERS = List.of(EventType.BLOCK_JOINED);
  private static final List<EventType> OF_SEPARATORS =
      List.of(
          EventType.BRIDGE_REMOVED,
          EventType.BRIDGE_ADDED,
          EventType.CUT_VERTEX_REMOVED,
          EventType.CUT_VERTEX_ADDED);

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

  private SmallGroups packed = SmallGroups.NONE;
  private final EventReport window;

  /** With an empty forest, for an engine to write. */
  public BlockTracker(Graph graph, Workers workers) {
    this.workers = workers;
    this.graph = graph;
    this.vertices = graph.vertices();
    window = new EventReport(vertices.directory().ids(), EventEmitter.NONE);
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

  /** Includes these blocks in descriptions and snapshots. */
  public void include(SmallGroups groups) {
    packed = groups;
  }

  /** Counts what packed components have gained, or if negative, lost. */
  public void countPacked(int moreBlocks, int moreBridges, int moreCutVertices) {
    blocks += moreBlocks;
    bridges += moreBridges;
    cutVertices += moreCutVertices;
  }

  /** Gives the block of two adopted vertices the id that it had; false if it cannot take one. */
  public boolean restoreId(int u, int v, long id) {
    return u != v && together(u, v) && ids.restore(forest.commonBlock(u, v), id);
  }

  /** The events of the open window. */
  public EventReport window() {
    return window;
  }

  /** Whether two different vertices share a block. */
  public boolean together(int u, int v) {
    int block = forest.commonBlock(u, v);
    return block != NONE && !forest.isBridge(block);
  }

  /** Whether two different vertices are the ends of a bridge. */
  public boolean isBridge(int u, int v) {
    int block = forest.commonBlock(u, v);
    return block != NONE && forest.isBridge(block) && !graph.isDoubled(u, v);
  }

  @Override
  public void open(Delta delta, EventEmitter events) {
    window.open(events);
    forest.grow(vertices.capacity());
    if (reportedCut.length < vertices.capacity()) {
      reportedCut = Arrays.copyOf(reportedCut, vertices.capacity());
    }
  }

  @Override
  public int moves() {
    return members.moved().size() + window.size() / EventReport.EVENTS_FOR_A_MOVE;
  }

  @Override
  public boolean sharesWork() {
    return true;
  }

  @Override
  public void resolve(Delta delta) {
    forest.touchBlocksOf(delta.redoubled());
    forest.releaseEmptyBlocks();
    int largerThanBridges = members.gatherTouched(2);
    workers.both(
        moves() >= MOVES_WORTH_THREADS,
        () -> resolveBlocks(largerThanBridges, delta),
        () -> resolveSeparators(delta));
  }

  @Override
  public void report(Delta delta, EventEmitter events) {
    emit(window);
  }

  @Override
  public void settle() {
    window.clear();
    forest.settle();
  }

  @Override
  public void describe(EventEmitter events) {
    EventReport report = new EventReport(vertices.directory().ids(), events);
    for (int block = 0; block < members.labelLimit(); block++) {
      if (members.size(block) >= 2) {
        report.group(EventType.BLOCK_CREATED, ids.of(block), members.size(block) + 1);
        report.membership(EventType.BLOCK_JOINED, vertices.ref(forest.head(block)), ids.of(block));
      } else if (isBridge(block)) {
        noteBridge(EventType.BRIDGE_ADDED, forest.head(block), members.first(block), report);
      }
    }
    for (int vertex = 0; vertex < vertices.limit(); vertex++) {
      int block = forest.parent(vertex);
      if (block != NONE && !forest.isBridge(block)) {
        report.membership(EventType.BLOCK_JOINED, vertices.ref(vertex), ids.of(block));
      }
      if (reportedCut[vertex]) {
        report.cutVertex(EventType.CUT_VERTEX_ADDED, vertices.ref(vertex));
      }
    }
    packed.describe(report);
    prepareBlocks(report);
    report.prepare(OF_SEPARATORS);
    emit(report);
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
    packed.save(out);
  }

  @Override
  public void restore(BinaryReader in, int[] refs) {
    ids.restoreCounter(in);
    for (int i = 0; i < blocks; i++) {
      int one = refs[in.readBelow(refs.length)];
      int other = refs[in.readBelow(refs.length)];
      if (!giveId(one, other, ids.readId(in))) {
        throw GroupIds.misfit();
      }
    }
  }

  @Override
  public void groupAt(int vertex, GroupSink sink) {
    int block = forest.parent(vertex);
    if (block != NONE && members.size(block) >= 2 && members.first(block) == vertex) {
      sink.group(forest.head(block), vertex, ids.of(block));
    }
  }

  @Override
  public boolean giveId(int one, int other, long id) {
    int u = vertices.directory().locationOf(one);
    int v = vertices.directory().locationOf(other);
    return (u | v) >= 0 ? restoreId(u, v, id) : packed.restore(one, other, id);
  }

  @Override
  public void saveTotals(BinaryWriter out) {
    ids.saveCounter(out);
    out.writeUnsigned(blocks);
    out.writeUnsigned(bridges);
    out.writeUnsigned(cutVertices);
  }

  @Override
  public void restoreTotals(BinaryReader in) {
    ids.restoreCounter(in);
    blocks = in.readCount();
    bridges = in.readCount();
    cutVertices = in.readCount();
  }

  @Override
  public void renumber(Numbering numbering) {
    ids.relabel(forest.renumber(numbering));
    for (int vertex = 0; vertex < reportedCut.length; vertex++) {
      reportedCut[vertex] = forest.isCutVertex(vertex);
    }
  }

  @Override
  public long estimatedBytes() {
    return forest.estimatedBytes()
        + ids.estimatedBytes()
        + reportedCut.length
        + window.estimatedBytes();
  }

  private static void emit(EventReport report) {
    report.emit(UP_TO_LEAVERS);
    report.emit(OF_JOINERS);
    report.emit(OF_SEPARATORS);
  }

  private void resolveBlocks(int count, Delta delta) {
    boolean hadBlocks = false;
    for (int index = 0; index < count; index++) {
      hadBlocks |= members.sizeBefore(index) >= 2;
      blocks -= members.sizeBefore(index) >= 2 ? 1 : 0;
      blocks += members.size(members.touched(index)) >= 2 ? 1 : 0;
    }
    // Blocks that are only adopted are told their ids afterwards.
    boolean traces = delta.isLoad() ? hadBlocks : count > 0;
    BlockLineage lineage = traces ? new BlockLineage(forest, count, vertices, ids) : null;
    if (lineage != null) {
      lineage.resolve();
      if (!delta.isLoad()) {
        lineage.report(window);
      }
    }
    window.giveIds(ids::next);
    if (lineage != null) {
      lineage.keepIds(window);
    }
    prepareBlocks(window);
  }

  private void prepareBlocks(EventReport report) {
    workers.both(
        report.size() >= EVENTS_WORTH_THREADS,
        () -> report.prepare(OF_JOINERS),
        () -> report.prepare(UP_TO_LEAVERS));
  }

  private void resolveSeparators(Delta delta) {
    boolean findsRemoved = window.wants(EventType.BRIDGE_REMOVED);
    boolean findsAdded = window.wants(EventType.BRIDGE_ADDED);
    for (int index = 0; index < members.touchedCount(); index++) {
      if (wasBridge(index, delta)) {
        bridges--;
        int u = members.headBefore(index);
        int v = members.firstBefore(index);
        if (findsRemoved && !isBridge(u, v)) {
          noteBridge(EventType.BRIDGE_REMOVED, u, v, window);
        }
      }
      int block = members.touched(index);
      if (isBridge(block)) {
        bridges++;
        int u = forest.head(block);
        int v = members.first(block);
        if (findsAdded && (wasDoubled(u, v, delta) || !(hungFrom(u, v) || hungFrom(v, u)))) {
          noteBridge(EventType.BRIDGE_ADDED, u, v, window);
        }
      }
    }
    forest.forEachRecounted(this::recount);
    window.prepare(OF_SEPARATORS);
  }

  private void noteBridge(EventType type, int u, int v, EventReport report) {
    report.bridge(type, vertices.ref(u), vertices.ref(v));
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
      EventType type = isCut ? EventType.CUT_VERTEX_ADDED : EventType.CUT_VERTEX_REMOVED;
      window.cutVertex(type, vertices.ref(vertex));
    }
  }
}
