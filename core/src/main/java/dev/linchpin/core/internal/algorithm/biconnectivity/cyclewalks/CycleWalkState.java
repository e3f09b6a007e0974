package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.analysis.StructureContext;
import dev.linchpin.core.internal.groups.Partition;

/** The state that the steps of the algorithm share. */
record CycleWalkState(
    StructureContext context,
    BlockForest blocks,
    CycleForest forest,
    Partition components,
    VertexMarks marks,
    WorkBudget budget) {}
