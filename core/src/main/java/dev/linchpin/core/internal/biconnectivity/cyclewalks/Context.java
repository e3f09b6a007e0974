package dev.linchpin.core.internal.biconnectivity.cyclewalks;

import dev.linchpin.core.internal.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.graph.Graph;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.internal.util.Workers;

/** The state that the steps of the algorithm share. */
public record Context(
    Graph graph,
    BlockForest blocks,
    LinkedForest forest,
    TreeLabels trees,
    Marks marks,
    Budget budget,
    Workers workers,
    Tuning tuning) {}
