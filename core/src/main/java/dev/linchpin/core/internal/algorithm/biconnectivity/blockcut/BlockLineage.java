package dev.linchpin.core.internal.algorithm.biconnectivity.blockcut;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;

import dev.linchpin.core.EventType;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.analysis.EventReport;
import dev.linchpin.core.internal.groups.GroupIds;
import dev.linchpin.core.internal.groups.GroupKind;
import dev.linchpin.core.internal.groups.Lineage;
import dev.linchpin.core.internal.groups.Overlaps;
import dev.linchpin.core.internal.groups.Partition;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The ids and the {@code block.*} events of one window. Two blocks overlap if they share two or
 * more vertices. Blocks are known here by their index among the touched.
 */
final class BlockLineage {
  private final BlockForest forest;
  private final Partition members;
  private final VertexIds vertices;
  private final int count;
  private final Lineage lineage;

  /** The first {@code count} of the touched are the blocks; the rest are only ever bridges. */
  BlockLineage(BlockForest forest, int count, VertexIds vertices, GroupIds ids) {
    this.forest = forest;
    this.members = forest.members();
    this.vertices = vertices;
    this.count = count;
    this.lineage = new Lineage(members, count, ids, this::smallestTwo, /* headed= */ true);
  }

  void resolve() {
    countOverlaps();
    vertices.prefetch(members.moved());
    lineage.resolve(2, vertices);
  }

  void report(EventReport report) {
    lineage.report(GroupKind.BLOCK, vertices, report);
    if (report.wants(EventType.BLOCK_LEFT)) {
      noteLeavers(report);
    }
    if (report.wants(EventType.BLOCK_JOINED)) {
      noteJoiners(report);
    }
  }

  void keepIds(EventReport report) {
    lineage.keepIds(report);
  }

  /** Shared members, plus each head that is a member, or the head, of the other block. */
  private void countOverlaps() {
    Overlaps overlaps = lineage.overlaps();
    overlaps.addMembers(members, lineage);
    // Blocks that share no member share two vertices only if each holds the other's head.
    for (int block = 0; block < count; block++) {
      int holder = lineage.existed(block) ? parentNow(members.headBefore(block)) : NONE;
      if (lineage.exists(holder)) {
        if (parentBefore(headNow(holder)) == block) {
          overlaps.add(block, holder, 1);
        } else {
          overlaps.addIfKnown(block, holder, 1);
        }
      }
    }
    for (int block = 0; block < count; block++) {
      if (lineage.exists(block) && lineage.existed(parentBefore(headNow(block)))) {
        overlaps.addIfKnown(parentBefore(headNow(block)), block, 1);
      }
    }
    for (int pair = 0; pair < overlaps.size(); pair++) {
      if (members.headBefore(overlaps.before(pair)) == headNow(overlaps.after(pair))) {
        overlaps.add(overlaps.before(pair), overlaps.after(pair), 1);
      }
    }
  }

  private void noteLeavers(EventReport report) {
    IntArrayList moved = members.moved();
    for (int i = 0; i < moved.size(); i++) {
      int vertex = moved.getInt(i);
      int block = parentBefore(vertex);
      if (block != parentNow(vertex) && lineage.existed(block)) {
        noteIfLeft(block, vertex, report);
      }
    }
    for (int block = 0; block < count; block++) {
      if (lineage.existed(block)) {
        noteIfLeft(block, members.headBefore(block), report);
        int first = lineage.heir(block) == block ? NONE : members.first(members.touched(block));
        for (int v = first; v != NONE; v = members.next(v)) {
          if (parentBefore(v) == block) {
            noteIfLeft(block, v, report);
          }
        }
      }
    }
  }

  private void noteJoiners(EventReport report) {
    IntArrayList moved = members.moved();
    for (int i = 0; i < moved.size(); i++) {
      int vertex = moved.getInt(i);
      int block = parentNow(vertex);
      if (block != parentBefore(vertex) && lineage.exists(block)) {
        noteIfJoined(block, vertex, report);
      }
    }
    for (int block = 0; block < count; block++) {
      if (lineage.exists(block)) {
        noteIfJoined(block, headNow(block), report);
        int first = lineage.heir(block) == block ? NONE : members.first(members.touched(block));
        for (int v = first; v != NONE; v = members.next(v)) {
          if (parentBefore(v) == block) {
            noteIfJoined(block, v, report);
          }
        }
      }
    }
  }

  private void noteIfLeft(int block, int vertex, EventReport report) {
    int heir = lineage.heir(block);
    if (heir == NONE || !forest.contains(members.touched(heir), vertex)) {
      report.membership(EventType.BLOCK_LEFT, vertices.ref(vertex), lineage.idBefore(block));
    }
  }

  private void noteIfJoined(int block, int vertex, EventReport report) {
    int ancestor = lineage.ancestor(block);
    if (ancestor == NONE
        || (parentBefore(vertex) != ancestor && members.headBefore(ancestor) != vertex)) {
      report.membership(EventType.BLOCK_JOINED, vertices.ref(vertex), lineage.idAfter(block));
    }
  }

  /** Two blocks can share their smallest vertex, but not their two smallest. */
  private long smallestTwo(int block) {
    int first = headNow(block);
    int second = NONE;
    int left = members.listsAscend() && vertices.isInIdOrder() ? 2 : Integer.MAX_VALUE;
    for (int v = members.first(members.touched(block));
        v != NONE && left-- > 0;
        v = members.next(v)) {
      if (vertices.compare(v, first) < 0) {
        second = first;
        first = v;
      } else if (second == NONE || vertices.compare(v, second) < 0) {
        second = v;
      }
    }
    return EdgeList.key(first, second);
  }

  private int headNow(int block) {
    return forest.head(members.touched(block));
  }

  private int parentNow(int vertex) {
    return members.touchIndex(members.groupOf(vertex));
  }

  private int parentBefore(int vertex) {
    return members.touchIndex(members.groupBefore(vertex));
  }
}
