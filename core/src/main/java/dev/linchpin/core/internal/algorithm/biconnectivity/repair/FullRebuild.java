package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.util.Scratch;
import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;

/**
 * Finds all blocks and components anew, without ear orders. Its work space is about 50 bytes a
 * vertex. Taking that for each rebuild would set off collections that cost more than the rebuild,
 * so a large graph keeps it while rebuilds are frequent, unless the heap runs short.
 */
final class FullRebuild extends RepairStep {
  private static final int LARGE_GRAPH = 8192;

  private final Partition components;
  private @Nullable SoftReference<HopcroftTarjan> kept;
  private int quietWindows;

  FullRebuild(OrderedForest ordered, Partition components) {
    super(ordered);
    this.components = components;
  }

  void run() {
    HopcroftTarjan earlier = kept == null ? null : kept.get();
    int limit = graph.vertices().limit();
    HopcroftTarjan search =
        earlier != null && earlier.fits(limit)
            ? earlier
            : new HopcroftTarjan(graph.vertices().capacity());
    search.run(graph, context.workers());
    context
        .workers()
        .both(
            limit >= LARGE_GRAPH,
            () -> forest.replace(search.blocks),
            () -> components.replace(search.components));
    kept = limit >= LARGE_GRAPH ? new SoftReference<>(search) : null;
    quietWindows = 0;
  }

  void skip() {
    if (kept != null && ++quietWindows > Scratch.QUIET_WINDOWS) {
      kept = null;
    }
  }
}
