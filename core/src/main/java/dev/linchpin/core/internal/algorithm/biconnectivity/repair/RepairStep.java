package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.util.Tuning;

/** A part of the {@link RepairEngine}, with the state that all parts share. */
abstract class RepairStep {
  final StructureContext context;
  final Tuning tuning;
  final Graph graph;
  final Adjacency links;
  final BlockForest forest;
  final StOrders orders;
  final OrderedForest ordered;

  RepairStep(OrderedForest ordered) {
    this.ordered = ordered;
    context = ordered.context;
    tuning = context.tuning();
    graph = context.graph();
    links = graph.links();
    forest = ordered.forest;
    orders = ordered.orders;
  }
}
