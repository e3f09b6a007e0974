package dev.linchpin.core.testkit;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks.CycleWalkInvariants;
import dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks.CycleWalks;
import dev.linchpin.core.internal.algorithm.biconnectivity.repair.RepairEngine;
import dev.linchpin.core.internal.algorithm.biconnectivity.repair.RepairInvariants;
import dev.linchpin.core.internal.algorithm.components.AutoForest;
import dev.linchpin.core.internal.algorithm.components.RootedForest;
import dev.linchpin.core.internal.algorithm.components.RootedForestInvariants;
import dev.linchpin.core.internal.algorithm.components.cluster.HierarchyInvariants;
import dev.linchpin.core.internal.algorithm.components.cluster.LevelledForest;
import dev.linchpin.core.internal.algorithm.msf.ForestInvariants;
import dev.linchpin.core.internal.algorithm.msf.MinimumForest;
import dev.linchpin.core.internal.algorithm.scc.DynamicSccs;
import dev.linchpin.core.internal.algorithm.scc.SccInvariants;
import dev.linchpin.core.internal.algorithm.twoedge.TwoEdgeInvariants;
import dev.linchpin.core.internal.algorithm.twoedge.TwoEdgeTrees;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.runtime.GraphRuntime;
import dev.linchpin.core.internal.spi.sharding.Certificate;
import dev.linchpin.core.internal.spi.sharding.CertificateInvariants;
import dev.linchpin.core.internal.storage.small.SmallComponentInvariants;

/** Verifies the structures of a graph between windows. Each package has its structure's checks. */
public final class Invariants {
  private Invariants() {}

  /** Verifies every structure of the graph's part on the heap, and its small components. */
  public static void check(DynamicGraph graph) {
    check(graph.spiller().heap());
  }

  public static void check(GraphRuntime graph) {
    graph.structures().list().forEach(Invariants::check);
    SmallComponentInvariants.check(graph.small());
  }

  /** Fails for a structure that has no checks, so that a new one gets some. */
  public static void check(Structure structure) {
    if (structure instanceof AutoForest auto) {
      check(RootedForestInvariants.engineOf(auto));
    } else if (structure instanceof RootedForest forest) {
      RootedForestInvariants.check(forest);
    } else if (structure instanceof LevelledForest forest) {
      HierarchyInvariants.check(forest);
    } else if (structure instanceof RepairEngine engine) {
      new RepairInvariants(engine).check();
    } else if (structure instanceof CycleWalks walks) {
      new CycleWalkInvariants(walks).check();
    } else if (structure instanceof TwoEdgeTrees trees) {
      TwoEdgeInvariants.check(trees);
    } else if (structure instanceof DynamicSccs sccs) {
      SccInvariants.check(sccs);
    } else if (structure instanceof MinimumForest forest) {
      ForestInvariants.check(forest);
    } else if (structure instanceof Certificate certificate) {
      CertificateInvariants.check(certificate);
    } else {
      throw new AssertionError("no invariants are checked for " + structure.getClass());
    }
  }

  public static void require(boolean holds, String invariant) {
    if (!holds) {
      throw new AssertionError("broken invariant: " + invariant);
    }
  }
}
