package dev.linchpin.core.internal.algorithm.components.hierarchy;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.util.Tuning;
import java.util.function.Supplier;

/**
 * Hands each window to an {@link HierarchyUpdater}, or starts a new one where few edges would be
 * left.
 */
public final class LevelledForest implements Structure {
  private static final int INSERTIONS_PER_DELETION = 4;

  final Graph graph;
  private final Tuning tuning;
  private final Supplier<HierarchyUpdater> empty;
  HierarchyUpdater updater;
  private boolean stale;
  private long rebuilds;

  /** {@code empty} makes an updater with a hierarchy that has no edges. */
  public LevelledForest(Graph graph, Tuning tuning, Supplier<HierarchyUpdater> empty) {
    this.graph = graph;
    this.tuning = tuning;
    this.empty = empty;
    this.updater = empty.get();
  }

  @Override
  public void insert(Delta delta) {
    long deletions = delta.edges().deleted().size();
    stale =
        tuning.shouldRebuild(
            delta.links().inserted().size() + INSERTIONS_PER_DELETION * deletions,
            graph.vertices().limit() + graph.linkCount() - deletions);
    if (!stale) {
      updater.hierarchy().grow();
      updater.insert(delta.links().inserted());
    }
  }

  @Override
  public void delete(Delta delta) {
    if (stale) {
      rebuilds++;
      rebuild();
    } else {
      updater.delete(delta.links().deleted());
    }
  }

  @Override
  public void rebuild() {
    updater = empty.get();
    updater.hierarchy().grow();
    Adjacency links = graph.links();
    for (int u = 0; u < graph.vertices().limit(); u++) {
      int[] row = links.row(u);
      int offset = links.offset(u);
      for (int i = 0; i < links.degree(u); i++) {
        if (row[offset + i] < u) {
          updater.connect(u, row[offset + i]);
        }
      }
    }
    updater.hierarchy().regroup();
  }

  @Override
  public long rebuilds() {
    return rebuilds;
  }

  @Override
  public long estimatedBytes() {
    return updater.hierarchy().estimatedBytes();
  }
}
