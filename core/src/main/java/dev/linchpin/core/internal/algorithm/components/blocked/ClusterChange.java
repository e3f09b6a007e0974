package dev.linchpin.core.internal.algorithm.components.blocked;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * What a batch did to one cluster, and what came of it.
 *
 * @param suspects a vertex of each child that shrank or lost a tree edge
 * @param splitChildren the children that lost pieces
 * @param pieces filled by the repair: the parts that no longer belong to the cluster
 */
record ClusterChange(
    int cluster, IntArrayList suspects, List<ClusterChange> splitChildren, IntArrayList pieces) {
  ClusterChange(int cluster) {
    this(cluster, new IntArrayList(), new ArrayList<>(), new IntArrayList());
  }
}
