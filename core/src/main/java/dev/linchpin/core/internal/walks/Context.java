package dev.linchpin.core.internal.walks;

import dev.linchpin.core.internal.Tuning;
import dev.linchpin.core.internal.Workers;
import dev.linchpin.core.internal.block.BlockForest;
import dev.linchpin.core.internal.graph.Graph;

/** The state that the steps of the algorithm share. */
record Context(
    Graph graph,
    BlockForest blocks,
    LinkedForest forest,
    Trees trees,
    Marks marks,
    Budget budget,
    Workers workers,
    Tuning tuning) {}
