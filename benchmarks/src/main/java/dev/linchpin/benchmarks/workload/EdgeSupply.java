package dev.linchpin.benchmarks.workload;

import it.unimi.dsi.fastutil.longs.LongList;

/** The absent edges that a workload may add. */
interface EdgeSupply {
  /** Up to this many absent edges, which then count as present. */
  LongList take(int count);

  /** These edges are absent again. */
  void release(LongList edges);
}
