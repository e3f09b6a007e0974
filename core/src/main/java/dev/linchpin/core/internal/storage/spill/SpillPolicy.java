package dev.linchpin.core.internal.storage.spill;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;

import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Decides which units stay on the heap. */
final class SpillPolicy {
  private final SpillUnits units;
  private final BitSet kept = new BitSet();
  private final IntArrayList newestFirst = new IntArrayList();
  private long totalWeight;
  private long keptWeight;
  private int heaviest = NONE;
  private long heaviestWeight;

  /** At first only the hubs stay. */
  SpillPolicy(SpillUnits units) {
    this.units = units;
    for (int unit = 0; unit < units.count(); unit++) {
      long weight = units.weight(unit);
      totalWeight += weight;
      if (weight > heaviestWeight) {
        heaviest = unit;
        heaviestWeight = weight;
      }
    }
    keep(units.ofHubs());
  }

  /** {@code NONE} if the graph is empty. */
  int heaviest() {
    return heaviest;
  }

  /** About the heap that the heaviest unit would take alone. */
  double heaviestBytes() {
    double byShare =
        (double) units.heap.estimatedBytes() * heaviestWeight / Math.max(1, totalWeight);
    // Arrays keep their size when a graph shrinks, so a share of them can be far too much.
    return Math.min(byShare, 2.0 * heaviestWeight);
  }

  /** Of the weight of all units. */
  double keptShare() {
    return (double) keptWeight / Math.max(1, totalWeight);
  }

  void keep(int unit) {
    if (unit != NONE && !kept.get(unit)) {
      kept.set(unit);
      newestFirst.add(unit);
      keptWeight += units.weight(unit);
    }
  }

  void keepNamedBy(ChangeColumns changes) {
    VertexDirectory directory = units.heap.graph().vertices().directory();
    for (int row = 0; row < changes.size(); row++) {
      keep(units.at(directory.find(changes.ids(), changes.sources().ref(row)).location()));
      keep(units.at(directory.find(changes.ids(), changes.targets().ref(row)).location()));
    }
  }

  /** Keeps the most recently touched, until so large a share stays. */
  void keepRecent(RecentVertices recent, double share) {
    recent.locations().takeWhile(unused -> keptShare() < share).forEach(at -> keep(units.at(at)));
  }

  /** The units that stay, oldest first. */
  int[] staying() {
    return IntArrays.reverse(newestFirst.toIntArray());
  }

  int[] leaving() {
    return IntStream.range(0, units.count()).filter(unit -> !kept.get(unit)).toArray();
  }
}
