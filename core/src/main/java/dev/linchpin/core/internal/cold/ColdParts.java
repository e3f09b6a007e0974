package dev.linchpin.core.internal.cold;

import dev.linchpin.core.internal.assembly.Analyses;
import dev.linchpin.core.internal.change.ChangeColumns;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Work on the whole of a graph's cold part, a bounded share at a time. It changes nothing. */
final class ColdParts {
  private ColdParts() {}

  /** Shows the cold components as graphs of about so many bytes, each with its own counts. */
  static void forEach(Analyses hot, Shelf shelf, long partBytes, Consumer<Analyses> action) {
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
      Analyses hot,
      Shelf shelf,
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
      Analyses hot,
      Shelf shelf,
      long partBytes,
      boolean onlySeen,
      BiConsumer<Adoption, Analyses> action) {
    for (int number = 0; number < shelf.records.limit(); ) {
      Analyses part = new Analyses(hot.options(), hot.workers(), hot.tuning());
      Adoption adoption = new Adoption(part, onlySeen);
      for (long weight = 0; weight < partBytes && number < shelf.records.limit(); number++) {
        StoredRecord record = shelf.records.find(number);
        if (record != null) {
          adoption.add(record.open(), Adoption.Listener.DEAF);
          weight += Units.weightOf(record, part);
        }
      }
      action.accept(adoption, part);
    }
  }
}
