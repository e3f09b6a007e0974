package dev.linchpin.core.internal.assembly;

import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.Engine;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.biconnectivity.cyclewalks.CycleWalks;
import dev.linchpin.core.internal.biconnectivity.repair.RepairEngine;
import dev.linchpin.core.internal.components.auto.AutoForest;
import dev.linchpin.core.internal.components.blocked.BlockedClusterForest;
import dev.linchpin.core.internal.components.cluster.ClusterForest;
import dev.linchpin.core.internal.components.rooted.RootedForest;
import dev.linchpin.core.internal.graph.Graph;
import dev.linchpin.core.internal.lineage.Partition;
import dev.linchpin.core.internal.msf.ForestTracker;
import dev.linchpin.core.internal.msf.MinimumForest;
import dev.linchpin.core.internal.scc.StrongComponents;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.internal.util.Workers;

/** Makes the structure behind each analysis. None of these choices shows in the events. */
public record Engines(Engine engine, BlockEngine blockEngine, Workers workers, Tuning tuning) {

  Structure components(Graph graph, Partition components) {
    return switch (engine) {
      case AUTO -> new AutoForest(graph, components, tuning);
      case ROOTED_FOREST -> new RootedForest(graph, components, tuning);
      case CLUSTER_FOREST -> ClusterForest.of(graph, components, tuning);
      case BLOCKED_CLUSTER_FOREST -> BlockedClusterForest.of(graph, components, workers, tuning);
    };
  }

  /** Local repair keeps the components too, as a by-product. */
  boolean repairsBlocks() {
    return blockEngine != BlockEngine.CYCLE_WALKS;
  }

  Structure blockRepair(Graph graph, BlockForest blocks, Partition components) {
    return new RepairEngine(graph, blocks, components, blockEngine, workers, tuning);
  }

  Structure cycleWalks(Graph graph, BlockForest blocks) {
    return new CycleWalks(graph, blocks, workers, tuning);
  }

  Structure sccs(Graph graph, Partition sccs) {
    return new StrongComponents(graph, sccs, workers, tuning);
  }

  Structure forest(Graph graph, ForestTracker tracker) {
    return new MinimumForest(graph, tracker, workers, tuning);
  }
}
