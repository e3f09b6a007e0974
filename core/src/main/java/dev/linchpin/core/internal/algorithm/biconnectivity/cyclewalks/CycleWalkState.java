package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Tuning;

/** The state that the steps of the algorithm share. */
public record CycleWalkState(
    Graph graph,
    BlockForest blocks,
    LinkedForest forest,
    TreeLabels trees,
    VertexMarks marks,
    WorkBudget budget,
    Workers workers,
    Tuning tuning) {}
