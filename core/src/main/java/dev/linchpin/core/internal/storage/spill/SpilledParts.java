package dev.linchpin.core.internal.storage.spill;

import dev.linchpin.core.internal.runtime.GraphRuntime;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Work on the whole of a graph's spilled part, a bounded share at a time. It changes nothing. */
final class SpilledParts {
  private SpilledParts() {}

  /** Shows the spilled components as graphs of about so many bytes, each with its own counts. */
  static void forEach(
      GraphRuntime heap, SpillStore spillStore, long partBytes, Consumer<GraphRuntime> action) {
    read(
        heap,
        spillStore,
        partBytes,
        /* onlySeen= */ true,
        (loader, part) -> {
          loader.admit(/* isNew= */ true);
          action.accept(part);
        });
  }

  /** Gives all their vertices, edges and edge ids. It builds no structure. */
  static void list(
      GraphRuntime heap,
      SpillStore spillStore,
      long partBytes,
      boolean withVertices,
      Consumer<ChangeColumns> out) {
    read(
        heap,
        spillStore,
        partBytes,
        /* onlySeen= */ false,
        (loader, part) -> loader.list(part.rows(withVertices, out)));
  }

  private static void read(
      GraphRuntime heap,
      SpillStore spillStore,
      long partBytes,
      boolean onlySeen,
      BiConsumer<ComponentLoader, GraphRuntime> action) {
    for (int number = 0; number < spillStore.records.limit(); ) {
      GraphRuntime part = new GraphRuntime(heap.options(), heap.workers(), heap.tuning());
      ComponentLoader loader = new ComponentLoader(part, onlySeen);
      for (long weight = 0; weight < partBytes && number < spillStore.records.limit(); number++) {
        StoredRecord record = spillStore.records.find(number);
        if (record != null) {
          loader.add(record.open(), ComponentLoader.Listener.IGNORE);
          weight += SpillUnits.weightOf(record, part);
        }
      }
      action.accept(loader, part);
    }
  }
}
