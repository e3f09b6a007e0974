package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import dev.linchpin.core.internal.adjacency.EdgeList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** One way to bring the blocks up to date after deletions. */
interface BlockRepair {
  /** What {@link #mend} returns if it gave up halfway, because a rebuild is cheaper. */
  long GAVE_UP = -1;

  /**
   * Mends every block that needs it, and lists the roots of trees that came off others.
   *
   * @param deleted links that the graph has lost and the forest still reflects; none is a bridge
   * @param mostToPlace the loose vertices for which it gives up, or sooner if it sees them coming
   * @return the work done, in the units of {@link RepairCosts}
   */
  long mend(EdgeList deleted, IntArrayList newRoots, long mostToPlace);
}
