package dev.linchpin.core.internal.algorithm.components.cluster;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.analysis.RebuildingStructure;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.groups.Partition;
import java.util.function.Supplier;

/**
 * Connected components on a {@link ClusterForest} or a {@link BlockedClusterForest}, whose comments
 * give their costs and their paper. Where a window would leave few edges, it starts a new one.
 */
public final class LevelledForest extends RebuildingStructure {
  /** The largest capacity that its arrays allow. */
  public static final int MOST_VERTICES = ClusterTree.MOST_VERTICES;

  /** The most edges that they allow. */
  public static final int MOST_EDGES = LevelEdges.MOST_EDGES;

  private static final int INSERTIONS_PER_DELETION = 4;

  private final Supplier<Hierarchy> empty;
  Hierarchy hierarchy;

  /** Keeps {@code groups} as the components, on a {@link ClusterForest}. */
  public static Structure sequential(StructureContext context, Partition groups) {
    return new LevelledForest(context, () -> new ClusterForest(context.graph(), groups));
  }

  /** The same on a {@link BlockedClusterForest}. */
  public static Structure blocked(StructureContext context, Partition groups) {
    return new LevelledForest(context, () -> new BlockedClusterForest(context, groups));
  }

  private LevelledForest(StructureContext context, Supplier<Hierarchy> empty) {
    super(context);
    this.empty = empty;
    this.hierarchy = empty.get();
  }

  @Override
  protected boolean tryInsert(Delta delta) {
    long deletions = delta.edges().deleted().size();
    boolean stale =
        tuning.shouldRebuild(
            delta.links().inserted().size() + INSERTIONS_PER_DELETION * deletions,
            graph.vertices().limit() + graph.linkCount() - deletions);
    if (!stale) {
      hierarchy.grow();
      hierarchy.insert(delta.links().inserted());
    }
    return !stale;
  }

  @Override
  protected boolean tryDelete(Delta delta) {
    hierarchy.delete(delta.links().deleted());
    return true;
  }

  @Override
  public void rebuild() {
    hierarchy = empty.get();
    hierarchy.grow();
    Adjacency links = graph.links();
    for (int u = 0; u < graph.vertices().limit(); u++) {
      int[] row = links.row(u);
      int offset = links.offset(u);
      for (int i = 0; i < links.degree(u); i++) {
        if (row[offset + i] < u) {
          hierarchy.connect(u, row[offset + i]);
        }
      }
    }
    hierarchy.regroup();
  }

  @Override
  public long estimatedBytes() {
    return hierarchy.tree.estimatedBytes() + hierarchy.edges.estimatedBytes();
  }
}
