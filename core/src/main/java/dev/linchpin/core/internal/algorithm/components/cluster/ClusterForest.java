package dev.linchpin.core.internal.algorithm.components.cluster;

import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.NONE;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Connected components in O(log<sup>2</sup> n) amortized time for each change, plus a step for each
 * vertex that changes its component. About 100 bytes a vertex and 40 an edge.
 *
 * <p>This is the cluster forest of Thorup and Wulff-Nilsen as engineered by De Man, Dhulipala,
 * Karczmarz, Łącki, Shun and Wang, "Towards Scalable and Practical Batch-Dynamic Connectivity",
 * sections 4, 8.1 and C.1. A new edge goes to the level of its ends' lowest common cluster, and
 * only the loss of an edge marked as a tree edge starts a search. It departs from them as follows.
 *
 * <ul>
 *   <li>There is no fixed top level. Two components join at the lowest level that holds both, so
 *       the top grows with the graph; and what a search pushes down also goes as low as it fits.
 *   <li>A cluster with one child is not stored even if it has loops. When a cluster splits, the
 *       levels between its own and its owner's are searched together.
 *   <li>The two searches do not alternate; see {@link ReplacementSearch}.
 *   <li>A batch's non-tree edges go first, so that no search picks an edge that is about to go.
 * </ul>
 */
final class ClusterForest extends Hierarchy {
  private final TreeEditor editor;
  private final ReplacementSearch search;
  private final EdgeCursor cursor;
  private final IntArrayList deletedArcs = new IntArrayList();

  ClusterForest(Graph graph, Partition groups) {
    super(graph, groups, 1);
    editor = new TreeEditor(tree);
    search = new ReplacementSearch(this, editor);
    cursor = new EdgeCursor(this);
  }

  @Override
  void joinComponents(int arc) {
    join(tree.root(edges.source(arc)), tree.root(edges.target(arc)), arc);
  }

  @Override
  void insert(EdgeList inserted) {

    for (int i = 0; i < inserted.size(); i++) {
      int u = inserted.source(i);
      int v = inserted.target(i);
      if (connect(u, v)) {
        groups.merge(groups.groupOf(u), groups.groupOf(v));
      }
    }
  }

  @Override
  void delete(EdgeList deleted) {
    for (int i = 0; i < deleted.size(); i++) {
      deletedArcs.add(edges.find(deleted.source(i), deleted.target(i)));
    }
    int treeEdges = 0;
    for (int i = 0; i < deletedArcs.size(); i++) {
      int arc = deletedArcs.getInt(i);
      if (edges.isTree(arc)) {
        deletedArcs.set(treeEdges++, arc);
      } else {
        edges.remove(arc);
      }
    }
    for (int i = 0; i < treeEdges; i++) {
      cut(deletedArcs.getInt(i));
    }
    Scratch.clear(deletedArcs);
  }

  /** Joins two clusters without owners by a tree edge, at the lowest level that holds both. */
  private int join(int a, int b, int arc) {
    int level = Math.max(tree.level(a), tree.level(b));
    level = Math.max(level, LevelSlots.levelFor(tree.size(a) + tree.size(b)));
    int joined = editor.merge(a, b, level);
    place(arc, level, true);
    return joined;
  }

  private void cut(int arc) {
    int a = tree.below(edges.source(arc), edges.slot(arc));
    int b = tree.below(edges.target(arc), edges.slot(arc));
    boolean needed = edges.isTree(arc) && a != b;
    edges.remove(arc);
    if (needed) {
      int cluster = tree.owner(a);
      carryUp(cluster, search.split(cluster, a, b));
    }
  }

  /** Takes the smaller piece of a split cluster upwards, until some edge holds it or none can. */
  private void carryUp(int splitCluster, int splitPiece) {
    int cluster = splitCluster;
    int piece = splitPiece;
    while (piece != NONE) {
      int owner = tree.owner(cluster);
      long skipped = LevelSlots.range(tree.level(cluster) + 1, tree.ownerLevel(cluster));
      int rest = editor.reposition(cluster);
      int arc = cursor.findOutbound(piece, skipped & tree.slots(rest));
      if (owner == NONE) {
        if (arc == LevelEdges.NONE) {
          separate(piece);
        } else {
          join(piece, rest, arc);
        }
        return;
      }
      editor.discount(owner, piece);
      if (arc != LevelEdges.NONE) {
        editor.detach(rest);
        editor.attach(owner, join(piece, rest, arc));
        return;
      }
      if ((tree.slots(piece) & LevelSlots.only(tree.level(owner))) != 0) {
        editor.attach(owner, piece);
        piece = search.split(owner, piece, rest);
      }
      cluster = owner;
    }
  }
}
