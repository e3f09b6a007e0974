package dev.linchpin.core.internal.algorithm.components.cluster;

import static dev.linchpin.core.internal.algorithm.components.cluster.ClusterTree.NONE;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.algorithm.components.cluster.ClusterRepair.ClusterChange;
import dev.linchpin.core.internal.analysis.PerThread;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Connected components by batches, in O(log<sup>2</sup> n) amortized work for each change, plus a
 * step for each vertex that changes its component. About 100 bytes a vertex and 40 an edge.
 *
 * <p>This is the blocked cluster forest of De Man, Dhulipala, Karczmarz, Łącki, Shun and Wang,
 * "Towards Scalable and Practical Batch-Dynamic Connectivity", sections 5 to 7. An edge of level i
 * is <em>blocked</em> if the two children that it joins have more than 2<sup>i-1</sup> vertices
 * together, and every child of a cluster has a blocked edge. A deletion batch sweeps up the levels,
 * and threads share the changed clusters of each level. In an insertion batch they share the
 * components that grow, and then the other edges' searches for their levels.
 *
 * <p>It departs from the paper as follows.
 *
 * <ul>
 *   <li>The invariant is stronger: the tree edges are exactly a spanning forest, are filed apart,
 *       and are all blocked. So the loss of any other edge needs no repair, and a new one goes
 *       straight to its ends' lowest common cluster.
 *   <li>Appendices A.5 and B.4 have a gap. They hold that once one fragment of a split centre is
 *       full, another can merge with all its neighbours, as there would otherwise be two disjoint
 *       blocked edges. That fails for satellites next to both fragments. Following tree edges only
 *       gives each satellite one fragment, and replaces Algorithm 3 with the simpler steps of
 *       {@link ClusterRepair}.
 *   <li>An edge is pushed until it is blocked at once (Lemma 5.8), which stays inside the cluster
 *       at hand. So there is no downward sweep, and no contraction of stars.
 *   <li>One thread repairs one cluster: local trees are not batch-parallel and edges are not
 *       fetched by doubling. The paper's bound on work holds, its polylogarithmic depth does not.
 * </ul>
 */
final class BlockedClusterForest extends Hierarchy {
  private static final int CLUSTERS_PER_SLICE = 32;
  private static final int COMPONENTS_PER_SLICE = 128;
  private static final int EDGES_PER_SLICE = 512;

  private final StructureContext context;
  private final PerThread<ClusterRepair> repairs;
  private final IntArrayList arcs = new IntArrayList();
  private final IntArrayList numbers = new IntArrayList();
  private final LongArrayList joining = new LongArrayList();

  // The changed clusters of each level. A cluster's mark is its place in its list, plus one.
  private final List<List<ClusterChange>> changed = new ArrayList<>();

  BlockedClusterForest(StructureContext context, Partition groups) {
    super(context.graph(), groups, context.workers().threads());
    this.context = context;
    repairs = new PerThread<>(context.workers(), () -> new ClusterRepair(this));
  }

  @Override
  void joinComponents(int arc) {
    repairs.get(0).joinComponents(arc);
  }

  @Override
  void insert(EdgeList inserted) {

    for (int i = 0; i < inserted.size(); i++) {
      int arc = edges.create(inserted.source(i), inserted.target(i));
      int a = groups.groupOf(inserted.source(i));
      int b = groups.groupOf(inserted.target(i));
      if (a == b) {
        arcs.add(arc);
      } else {
        groups.merge(a, b);
        joining.add(arc);
      }
    }
    if (!joining.isEmpty()) {
      insertTreeEdges();
    }
    if (!arcs.isEmpty()) {
      insertOtherEdges();
    }
  }

  @Override
  void delete(EdgeList deleted) {
    for (int i = 0; i < deleted.size(); i++) {
      arcs.add(edges.find(deleted.source(i), deleted.target(i)));
    }
    int lowest = LevelSlots.LEVELS;
    for (int i = 0; i < arcs.size(); i++) {
      int arc = arcs.getInt(i);
      if (edges.isTree(arc)) {
        int level = LevelSlots.levelOf(edges.slot(arc));
        ClusterChange change = changeOf(tree.owner(tree.below(edges.source(arc), level)));
        change.affected().add(edges.source(arc));
        change.affected().add(edges.target(arc));
        lowest = Math.min(lowest, level);
      }
      edges.remove(arc);
    }
    Scratch.clear(arcs);
    for (int level = lowest; level < changed.size(); level++) {
      if (!changed.get(level).isEmpty()) {
        repair(changed.set(level, new ArrayList<>()));
      }
    }
  }

  /** Sorts the edges by the component that they end up in, and gives each to one thread. */
  private void insertTreeEdges() {
    long[] keys = joining.elements();
    for (int i = 0; i < joining.size(); i++) {
      keys[i] |= (long) groups.groupOf(edges.source((int) keys[i])) << 32;
    }
    Arrays.sort(keys, 0, joining.size());
    for (int i = 0; i < joining.size(); i++) {
      if (i == 0 || keys[i] >>> 32 != keys[i - 1] >>> 32) {
        numbers.add(i);
      }
    }
    numbers.add(joining.size());
    context.forEachRange(
        numbers.size() - 1,
        COMPONENTS_PER_SLICE,
        (worker, from, to) -> {
          for (int i = numbers.getInt(from); i < numbers.getInt(to); i++) {
            repairs.get(worker).joinComponents((int) keys[i]);
          }
        });
    Scratch.clear(numbers);
    Scratch.clear(joining);
  }

  private void insertOtherEdges() {
    numbers.size(arcs.size());
    int[] levels = numbers.elements();
    context.forEach(
        arcs.size(),
        EDGES_PER_SLICE,
        i ->
            levels[i] =
                tree.commonLevel(edges.source(arcs.getInt(i)), edges.target(arcs.getInt(i))));
    for (int i = 0; i < arcs.size(); i++) {
      place(arcs.getInt(i), levels[i], false);
    }
    Scratch.clear(numbers);
    Scratch.clear(arcs);
  }

  /** Repairs the clusters of one level, and reports those that split to their owners. */
  private void repair(List<ClusterChange> clusters) {
    for (ClusterChange change : clusters) {
      tree.setMark(change.cluster(), 0);
    }
    context.forEachRange(
        clusters.size(),
        CLUSTERS_PER_SLICE,
        (worker, from, to) -> {
          for (int i = from; i < to; i++) {
            repairs.get(worker).repair(clusters.get(i));
          }
        });
    for (ClusterChange change : clusters) {
      if (change.pieces().isEmpty()) {
        continue;
      }
      int owner = tree.owner(change.cluster());
      if (owner == NONE) {
        separatePieces(change);
      } else {
        changeOf(owner).splitChildren().add(change);
      }
    }
  }

  /** Gives all parts of a split root but the largest a new group. */
  private void separatePieces(ClusterChange change) {
    int largest = repairs.get(0).editor.reposition(change.cluster());
    for (int i = 0; i < change.pieces().size(); i++) {
      int piece = change.pieces().getInt(i);
      boolean larger = tree.size(piece) > tree.size(largest);
      separate(larger ? largest : piece);
      largest = larger ? piece : largest;
    }
  }

  private ClusterChange changeOf(int cluster) {
    while (changed.size() <= tree.level(cluster)) {
      changed.add(new ArrayList<>());
    }
    List<ClusterChange> level = changed.get(tree.level(cluster));
    if (tree.mark(cluster) == 0) {
      level.add(new ClusterChange(cluster));
      tree.setMark(cluster, level.size());
    }
    return level.get(tree.mark(cluster) - 1);
  }
}
