package dev.linchpin.core.internal.algorithm.twoedge;

import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import dev.linchpin.core.internal.util.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Keeps a group for each tree of cyclic blocks, with its top as the group's head.
 *
 * <p>A window costs what the block engine changed, the cyclic blocks above that, and all but the
 * largest part of each split and merge. Where the engine has changed much, one pass over the
 * vertices is cheaper. 4 bytes a vertex and 16 a block, beside the groups.
 */
public final class TwoEdgeTrees implements Structure {
  // A vertex that the engine has moved costs about as much as so many in the pass over all.
  private static final int VERTICES_FOR_A_MOVE = 4;

  final VertexIds vertices;
  private final BlockForest forest;
  private final Partition members;
  final Partition groups;
  private final Tuning tuning;
  private final CyclicBlocks cyclic;
  private final IntactSubtrees pieces;
  // The vertices whose cyclic parent has changed.
  private final IntArrayList reparented = new IntArrayList();
  // The blocks that became cyclic, ceased to be, or have another head.
  private final IntArrayList changed = new IntArrayList();

  /** Follows the forest, which an engine of blocks keeps, and writes {@code groups}. */
  public TwoEdgeTrees(StructureContext context, BlockForest forest, Partition groups) {
    this.vertices = context.graph().vertices();
    this.forest = forest;
    this.members = forest.members();
    this.groups = groups;
    this.tuning = context.tuning();
    cyclic = new CyclicBlocks(context.graph(), forest);
    pieces = new IntactSubtrees(forest, cyclic, groups);
  }

  @Override
  public void insert(Delta delta) {
    delta.addedVertices().forEach((int vertex) -> groups.setHead(groups.groupOf(vertex), vertex));
  }

  @Override
  public void delete(Delta delta) {
    // This counts as no rebuild: it follows one of the engine's, or costs no more than that did.
    if (tuning.shouldRebuild(
        (long) VERTICES_FOR_A_MOVE * members.moved().size(), vertices.limit())) {
      rebuild();
      return;
    }
    cyclic.grow();
    forest.touchBlocksOf(delta.redoubled());
    findReparentedVertices();
    findChangedBlocks();
    // Most reparented vertices have nothing below them, and need only be put where they now belong.
    int leaves = 0;
    for (int i = 0; i < reparented.size(); i++) {
      int vertex = reparented.getInt(i);
      if (cyclic.first(vertex) != NONE) {
        pieces.addVertex(vertex);
      } else if (cyclic.isCyclic(forest.parent(vertex))) {
        reparented.set(leaves++, vertex);
      } else {
        groups.move(vertex, groups.newGroup());
        groups.setHead(groups.groupOf(vertex), vertex);
      }
    }
    pieces.regroup();
    for (int i = 0; i < leaves; i++) {
      groups.move(reparented.getInt(i), groups.groupOf(cyclic.topOf(reparented.getInt(i))));
    }
    for (int i = 0; i < changed.size(); i++) {
      if (cyclic.isCyclic(changed.getInt(i))) {
        cyclic.add(changed.getInt(i));
      }
    }
    cyclic.forgetTops();
    Scratch.clear(reparented);
    Scratch.clear(changed);
  }

  @Override
  public void rebuild() {
    cyclic.rebuild();
    IntArrayList tree = new IntArrayList();
    for (int top = 0; top < vertices.limit(); top++) {
      if (isTop(top)) {
        listTree(top, tree);
        groups.setHead(groups.regroup(tree.elements(), 0, tree.size()), top);
      }
    }
  }

  @Override
  public long estimatedBytes() {
    return cyclic.estimatedBytes();
  }

  boolean isTop(int vertex) {
    return vertices.isPresent(vertex) && !cyclic.isCyclic(forest.parent(vertex));
  }

  void listTree(int top, IntArrayList tree) {
    tree.clear();
    tree.add(top);
    for (int i = 0; i < tree.size(); i++) {
      for (int block = cyclic.first(tree.getInt(i)); block != NONE; block = cyclic.next(block)) {
        for (int v = members.first(block); v != NONE; v = members.next(v)) {
          tree.add(v);
        }
      }
    }
  }

  private void findReparentedVertices() {
    IntArrayList moved = members.moved();
    for (int i = 0; i < moved.size(); i++) {
      int vertex = moved.getInt(i);
      int before = members.groupBefore(vertex);
      int now = forest.parent(vertex);
      if (before != now && (cyclic.listedHead(before) != NONE || cyclic.isCyclic(now))) {
        reparented.add(vertex);
      }
    }
  }

  /** Takes them off the lists, which then hold only what the window has left as it was. */
  private void findChangedBlocks() {
    for (int index = 0; index < members.touchedCount(); index++) {
      int block = members.touched(index);
      int before = cyclic.listedHead(block);
      int now = cyclic.isCyclic(block) ? forest.head(block) : NONE;
      if (before == now) {
        continue;
      }
      changed.add(block);
      if (before != NONE) {
        cyclic.remove(block);
      }
      if (before != NONE && now != NONE) {
        pieces.addBlock(block, before);
        continue;
      }
      // While it was not cyclic, it had at most one member.
      int member = before == NONE ? members.firstBefore(index) : members.first(block);
      boolean had = before != NONE || members.sizeBefore(index) > 0;
      if (had
          && member != NONE
          && members.groupBefore(member) == block
          && forest.parent(member) == block) {
        reparented.add(member);
      }
    }
  }
}
