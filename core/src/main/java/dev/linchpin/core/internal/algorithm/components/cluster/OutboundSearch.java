package dev.linchpin.core.internal.algorithm.components.cluster;

import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Finds an edge out of a cluster. The loops that it passes are lowered, which pays for them. */
final class OutboundSearch {
  private final Hierarchy hierarchy;
  private final EdgeCursor cursor;

  // The arc of each loop, then the level at which its ends meet.
  private final IntArrayList loops = new IntArrayList();

  /** One search at a time, so each thread needs its own. */
  OutboundSearch(Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
    this.cursor = new EdgeCursor(hierarchy);
  }

  /** An arc that leaves the cluster in one of the slots, or {@link LevelEdges#NONE}. */
  int find(int cluster, long slots) {
    ClusterTree tree = hierarchy.tree;
    LevelEdges edges = hierarchy.edges;
    if ((tree.slots(cluster) & slots) == 0) {
      return LevelEdges.NONE;
    }
    cursor.open(slots);
    cursor.add(cluster);
    int arc = cursor.next();
    while (arc != LevelEdges.NONE) {
      int level = tree.commonLevel(edges.source(arc), edges.target(arc));
      if (level > tree.level(cluster)) {
        break;
      }
      loops.add(arc);
      loops.add(level);
      arc = cursor.next();
    }
    for (int i = 0; i < loops.size(); i += 2) {
      hierarchy.place(loops.getInt(i), loops.getInt(i + 1), false);
    }
    Scratch.clear(loops);
    cursor.close();
    return arc;
  }
}
