package dev.linchpin.flink.internal.graph;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;

/** Estimates whether some changes can build a graph in one window, with all its events. */
final class LoadSize {
  private static final double FULLEST = 0.9;
  // Measured on small components, with numbers and with UUIDs as ids.
  private static final long BYTES_A_CHANGE = 200;
  private static final long BYTES_A_VERTEX = 400;
  private static final int ONE_VERTEX_IN = 1024;

  private final LongSet sampled = new LongOpenHashSet();
  private long changes;
  private double shareOfBudget;

  void add(ChangeColumns rows, double share) {
    changes += rows.size();
    shareOfBudget += share;
    for (int row = 0; row < rows.size(); row++) {
      sample(rows.ids().fingerprint(rows.sources().ref(row), 0));
      sample(rows.ids().fingerprint(rows.targets().ref(row), 0));
    }
  }

  boolean fitsIn(long heapBytes) {
    return shareOfBudget <= FULLEST
        && BYTES_A_CHANGE * changes + BYTES_A_VERTEX * ONE_VERTEX_IN * sampled.size() <= heapBytes;
  }

  private void sample(long vertex) {
    if (vertex % ONE_VERTEX_IN == 0) {
      sampled.add(vertex);
    }
  }
}
