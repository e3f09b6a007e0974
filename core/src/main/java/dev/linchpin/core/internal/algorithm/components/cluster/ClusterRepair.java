package dev.linchpin.core.internal.algorithm.components.cluster;

import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.NONE;

import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * One thread's work on one cluster at a time. It writes nothing outside that cluster.
 *
 * <p>Merging children never unblocks an edge, and two blocked edges always share a child, since the
 * cluster is too small for anything else. That makes three steps enough.
 *
 * <ol>
 *   <li>Merge the smallest child along its edges until one is blocked. The child at its other end
 *       is the <em>centre</em>: with any child at all, it is too large to merge.
 *   <li>Push the tree edges of every other affected child. At most three of them are blocked, so
 *       the rest pay for the scan. Now all tree edges are blocked, and form one star.
 *   <li>An affected child outside the star has no tree edge, so any edge out of it is a
 *       replacement. If it has none, it leaves the cluster.
 * </ol>
 */
final class ClusterRepair {
  private final Hierarchy hierarchy;
  private final ClusterTree tree;
  private final LevelEdges edges;
  final TreeEditor editor;
  private final EdgeCursor cursor;
  private final IntArrayList treeArcs = new IntArrayList();
  private final IntArrayList shrunken = new IntArrayList();
  private int cluster;
  private int level;
  private long treeSlot;

  // Levels that path compression skips above the cluster hold only edges within it.
  private long otherSlots;

  ClusterRepair(Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
    this.tree = hierarchy.tree;
    this.edges = hierarchy.edges;
    this.editor = new TreeEditor(tree);
    this.cursor = new EdgeCursor(hierarchy);
  }

  void joinComponents(int arc) {
    join(tree.root(edges.source(arc)), tree.root(edges.target(arc)), arc);
  }

  /** Restores the invariant in a cluster whose children have it, and detaches what fell off. */
  void repair(ClusterChange change) {
    cluster = change.cluster();
    level = tree.level(cluster);
    treeSlot = LevelSlots.only(LevelSlots.ofTreeEdges(level));
    otherSlots = LevelSlots.range(level, tree.ownerLevel(cluster));
    IntArrayList affected = change.affected();
    if (takeInFragments(change)) {
      int centre = findCentre(change.pieces());
      for (int i = 0; i < affected.size() && centre != NONE; i++) {
        int child = tree.below(affected.getInt(i), level);
        if (child != centre && tree.owner(child) == cluster) {
          pushTreeEdges(child);
        }
      }
    }
    for (int i = 0; i < affected.size(); i++) {
      reconnect(tree.below(affected.getInt(i), level), change.pieces());
    }
  }

  /**
   * Counts as affected the fragments whose edges may have come unblocked; says if there are any.
   */
  private boolean takeInFragments(ClusterChange change) {
    IntArrayList affected = change.affected();
    int before = affected.size();
    for (ClusterChange child : change.splitChildren()) {
      int rest = editor.reposition(child.cluster());
      int known = affected.size();
      for (int i = 0; i < child.pieces().size(); i++) {
        int piece = child.pieces().getInt(i);
        editor.discount(cluster, piece);
        if ((tree.slots(piece) & (treeSlot | otherSlots)) == 0) {
          change.pieces().add(piece);
        } else {
          editor.attach(cluster, piece);
          affected.add(tree.anyVertex(piece));
        }
      }
      // A deleted tree edge may have ended in a piece, and left the rest with none.
      if (affected.size() > known || before > 0) {
        affected.add(tree.anyVertex(rest));
      } else {
        shrunken.add(rest);
      }
    }
    // These have kept their tree edges, and a large one is still blocked with any child.
    int smallest = shrunken.isEmpty() ? NONE : tree.smallestChild(cluster);
    for (int i = 0; i < shrunken.size(); i++) {
      int rest = shrunken.getInt(i);
      boolean blocked =
          tree.childCount(cluster) == 2
              ? tree.size(cluster) > 1 << (level - 1)
              : isBlocked(rest, smallest, level);
      if (!blocked) {
        affected.add(tree.anyVertex(rest));
      }
    }
    Scratch.clear(shrunken);
    return affected.size() > before;
  }

  /** Returns {@link ClusterTree#NONE} if only one child is left. */
  private int findCentre(IntArrayList pieces) {
    while (tree.childCount(cluster) > 1) {
      int smallest = tree.smallestChild(cluster);
      int arc = treeArc(smallest);
      arc = arc != LevelEdges.NONE ? arc : replacementOrLeave(smallest, pieces);
      if (arc != LevelEdges.NONE && !push(arc)) {
        return tree.below(edges.target(arc), level);
      }
    }
    return NONE;
  }

  private void pushTreeEdges(int child) {
    cursor.open(treeSlot);
    cursor.add(child);
    for (int arc = cursor.next(); arc != LevelEdges.NONE; arc = cursor.next()) {
      treeArcs.add(arc);
    }
    cursor.close();
    for (int i = 0; i < treeArcs.size(); i++) {
      push(treeArcs.getInt(i));
    }
    Scratch.clear(treeArcs);
  }

  private void reconnect(int affectedChild, IntArrayList pieces) {
    int child = affectedChild;
    while (tree.owner(child) == cluster
        && tree.childCount(cluster) > 1
        && treeArc(child) == LevelEdges.NONE) {
      int arc = replacementOrLeave(child, pieces);
      if (arc == LevelEdges.NONE || !push(arc)) {
        return;
      }
      child = tree.below(edges.source(arc), level);
    }
  }

  private int treeArc(int child) {
    cursor.open(treeSlot);
    cursor.add(child);
    int arc = cursor.next();
    cursor.close();
    return arc;
  }

  private int replacementOrLeave(int child, IntArrayList pieces) {
    int arc = cursor.findOutbound(child, otherSlots);
    if (arc == LevelEdges.NONE) {
      editor.detach(child);
      pieces.add(child);
    }
    return arc;
  }

  /** Makes an edge between two children a tree edge; merges them, and says so, unless blocked. */
  private boolean push(int arc) {
    int a = tree.below(edges.source(arc), level);
    int b = tree.below(edges.target(arc), level);
    if (isBlocked(a, b, level)) {
      hierarchy.place(arc, LevelSlots.ofTreeEdges(level), true);
      return false;
    }
    editor.detach(a);
    editor.detach(b);
    editor.attach(cluster, join(a, b, arc));
    return true;
  }

  /**
   * Joins two clusters without owners by an arc from the first to the second, which sinks until it
   * is blocked. Each call is a level lower. At most one of the two has the level that they need
   * together (Lemma 5.7).
   */
  private int join(int a, int b, int arc) {
    int needed = LevelSlots.levelFor(tree.size(a) + tree.size(b));
    if (tree.level(b) == needed) {
      return join(b, a, LevelEdges.reverse(arc));
    }
    int near = tree.below(edges.source(arc), needed);
    if (isBlocked(near, b, needed)) {
      int joined = editor.merge(a, b, needed);
      hierarchy.place(arc, LevelSlots.ofTreeEdges(needed), true);
      return joined;
    }
    editor.detach(near);
    editor.attach(a, join(near, b, arc));
    return a;
  }

  private boolean isBlocked(int a, int b, int edgeLevel) {
    return tree.size(a) + tree.size(b) > 1 << (edgeLevel - 1);
  }

  /**
   * What a batch did to one cluster, and what came of it.
   *
   * @param affected a vertex of each child that shrank or lost a tree edge
   * @param splitChildren the children that lost pieces
   * @param pieces filled by the repair: the parts that no longer belong to the cluster
   */
  record ClusterChange(
      int cluster, IntArrayList affected, List<ClusterChange> splitChildren, IntArrayList pieces) {
    ClusterChange(int cluster) {
      this(cluster, new IntArrayList(), new ArrayList<>(), new IntArrayList());
    }
  }
}
