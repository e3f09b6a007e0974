package dev.linchpin.core.internal.algorithm.components.cluster;

import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.NONE;

import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Finds out whether two children of a cluster are still connected by edges of its level.
 *
 * <p>The paper's two searches take turns, and the smaller pays for both. Here the side with fewer
 * vertices always takes the next step. So each side, but for the last child it found, fits one
 * level down and pays for itself; a side that is exhausted is the smaller piece; and a huge child
 * is never entered. A side that took only a few steps needs no paying for and is left as it is. Of
 * its edges, only those on the path that was found become tree edges.
 */
final class ReplacementSearch {
  private static final int FREE_STEPS = 8;

  private final Hierarchy hierarchy;
  private final ClusterTree tree;
  private final LevelEdges edges;
  private final TreeEditor editor;
  private final Side first;
  private final Side second;
  private int level;

  ReplacementSearch(Hierarchy hierarchy, TreeEditor editor) {
    this.hierarchy = hierarchy;
    this.tree = hierarchy.tree;
    this.edges = hierarchy.edges;
    this.editor = editor;
    this.first = new Side(hierarchy, 0);
    this.second = new Side(hierarchy, 1);
  }

  /**
   * Returns {@link ClusterTree#NONE} if the children are connected. Otherwise detaches the smaller
   * of their pieces, made into one cluster, and returns it.
   */
  int split(int cluster, int a, int b) {
    level = tree.level(cluster);
    first.open(a);
    second.open(b);
    while (true) {
      Side side = first.size <= second.size ? first : second;
      Side other = side == first ? second : first;
      int arc = side.nextArc();
      if (arc == LevelEdges.NONE) {
        side.close();
        other.close();
        other.pushDownIfLong(cluster);
        return side.pushDown();
      }
      int child = tree.below(edges.target(arc), level);
      if (other.holds(child)) {
        edges.setTree(arc, true);
        side.markPathTo(side.current);
        other.markPathTo(other.indexOf(child));
        side.close();
        other.close();
        side.pushDownIfLong(cluster);
        other.pushDownIfLong(cluster);
        return NONE;
      }
      side.cross(arc, child);
    }
  }

  /** A breadth-first search with a two-level queue: children here, their leaves in the cursor. */
  private final class Side {
    private final int number;
    private final EdgeCursor cursor;
    private final IntArrayList children = new IntArrayList();
    private final IntArrayList crossed = new IntArrayList();

    // For each child: the arc that found it, then the index of the child which that arc leaves.
    private final IntArrayList origins = new IntArrayList();
    private int current;
    private int size;

    Side(Hierarchy hierarchy, int number) {
      this.number = number;
      this.cursor = new EdgeCursor(hierarchy);
    }

    void open(int child) {
      Scratch.clear(children);
      Scratch.clear(crossed);
      Scratch.clear(origins);
      current = 0;
      size = 0;
      enqueue(child, LevelEdges.NONE);
      cursor.open(LevelSlots.only(level));
      cursor.add(child);
    }

    int nextArc() {
      int arc = cursor.next();
      while (arc == LevelEdges.NONE && current + 1 < children.size()) {
        cursor.add(children.getInt(++current));
        arc = cursor.next();
      }
      return arc;
    }

    void cross(int arc, int child) {
      crossed.add(arc);
      if (tree.mark(child) == 0) {
        enqueue(child, arc);
      }
    }

    boolean holds(int child) {
      int mark = tree.mark(child);
      return mark != 0 && (mark - 1) % 2 == number;
    }

    int indexOf(int child) {
      return (tree.mark(child) - 1) / 2;
    }

    void markPathTo(int index) {
      for (int at = index; at > 0; at = origins.getInt(2 * at + 1)) {
        edges.setTree(origins.getInt(2 * at), true);
      }
    }

    void close() {
      for (int i = 0; i < children.size(); i++) {
        tree.setMark(children.getInt(i), 0);
      }
      cursor.close();
    }

    void pushDownIfLong(int cluster) {
      if (crossed.size() > FREE_STEPS) {
        // A side stops as soon as it is the larger, so only its last step can have overfilled it.
        if (size > 1 << (level - 1)) {
          size -= tree.size(children.popInt());
          crossed.popInt();
        }
        editor.attach(cluster, pushDown());
      }
    }

    /** Detaches the side as one cluster, and lowers the edges that it crossed into that. */
    int pushDown() {
      int lower = LevelSlots.levelFor(size);
      for (int i = 0; i < children.size(); i++) {
        lower = Math.max(lower, tree.level(children.getInt(i)));
      }
      int merged = children.getInt(0);
      editor.detach(merged);
      for (int i = 1; i < children.size(); i++) {
        editor.detach(children.getInt(i));
        merged = editor.merge(merged, children.getInt(i), lower);
      }
      for (int i = 0; i < crossed.size(); i++) {
        hierarchy.place(crossed.getInt(i), lower, false);
      }
      for (int i = 1; i < children.size(); i++) {
        edges.setTree(origins.getInt(2 * i), true);
      }
      return merged;
    }

    private void enqueue(int child, int arc) {
      tree.setMark(child, 2 * children.size() + number + 1);
      children.add(child);
      origins.add(arc);
      origins.add(current);
      size += tree.size(child);
    }
  }
}
