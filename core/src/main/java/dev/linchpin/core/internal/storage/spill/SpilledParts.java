package dev.linchpin.core.internal.storage.spill;

import dev.linchpin.core.internal.runtime.GraphRuntime;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Work on the whole of a graph's cold part, a bounded share at a time. It changes nothing. */
final class SpilledParts {
  private SpilledParts() {}

  /** Shows the cold components as graphs of about so many bytes, each with its own counts. */
  static void forEach(
      GraphRuntime hot, SpillStore shelf, long partBytes, Consumer<GraphRuntime> action) {
    read(
        hot,
        shelf,
        partBytes,
        /* onlySeen= */ true,
        (adoption, part) -> {
          adoption.admit(/* isNew= */ true);
          action.accept(part);
        });
  }

  /** Gives all their vertices, edges and edge ids. It builds no structure. */
  static void list(
      GraphRuntime hot,
      SpillStore shelf,
      long partBytes,
      boolean withVertices,
      Consumer<ChangeColumns> out) {
    read(
        hot,
        shelf,
        partBytes,
        /* onlySeen= */ false,
        (adoption, part) -> adoption.list(part.rows(withVertices, out)));
  }

  private static void read(
      GraphRuntime hot,
      SpillStore shelf,
      long partBytes,
      boolean onlySeen,
      BiConsumer<ComponentLoader, GraphRuntime> action) {
    for (int number = 0; number < shelf.records.limit(); ) {
      GraphRuntime part = new GraphRuntime(hot.options(), hot.workers(), hot.tuning());
      ComponentLoader adoption = new ComponentLoader(part, onlySeen);
      for (long weight = 0; weight < partBytes && number < shelf.records.limit(); number++) {
        StoredRecord record = shelf.records.find(number);
        if (record != null) {
          adoption.add(record.open(), ComponentLoader.Listener.DEAF);
          weight += SpillUnits.weightOf(record, part);
        }
      }
      action.accept(adoption, part);
    }
  }
}
