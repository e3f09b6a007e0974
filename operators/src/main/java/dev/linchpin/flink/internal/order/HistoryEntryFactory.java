package dev.linchpin.flink.internal.order;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.core.internal.spi.batch.IdStore;

/** Makes the entries of changes, with the hashes of one graph's seed. */
record HistoryEntryFactory(OrderRules rules, long seed) {
  long source(ChangeColumns changes, int row) {
    return changes.ids().fingerprint(changes.sources().ref(row), seed);
  }

  long target(ChangeColumns changes, int row) {
    return changes.ids().fingerprint(changes.targets().ref(row), seed);
  }

  long hash(String vertex) {
    IdStore ids = new IdStore();
    return ids.fingerprint(ids.add(vertex), seed);
  }

  /** That of a vertex for a change to one, and for a loop that has no edge id. */
  HistoryKey key(ChangeColumns changes, int row) {
    if (changes.hasEdgeId(row)) {
      int id = changes.edgeIds().ref(row);
      return new HistoryKey(
          changes.ids().fingerprint(id, seed), changes.ids().fingerprint(id, ~seed));
    }
    return ends(source(changes, row), target(changes, row));
  }

  /** Of a change that is neither the end of an edge's interval nor the removal of a loop. */
  HistoryEntry of(ChangeColumns changes, int row, HistoryKey key) {
    HistoryEntry.Kind kind =
        switch (changes.op(row)) {
          case ADD -> key.isVertex() ? HistoryEntry.Kind.ADD_END : HistoryEntry.Kind.ADD;
          case REMOVE -> HistoryEntry.Kind.REMOVE;
          case ADD_VERTEX -> HistoryEntry.Kind.ADD_VERTEX;
          case REMOVE_VERTEX ->
              changes.endsInterval(row)
                  ? HistoryEntry.Kind.END_INTERVAL
                  : HistoryEntry.Kind.REMOVE_VERTEX;
        };
    HistoryEntry entry =
        new HistoryEntry(key, kind, changes.order().time(row), changes.order().position(row));
    if (kind == HistoryEntry.Kind.ADD || kind == HistoryEntry.Kind.ADD_VERTEX) {
      entry.until = changes.until(row);
    }
    if (!key.isVertex() && (rules.expires() || rules.byEventTime())) {
      entry.stamp = changes.time(row);
    }
    if (kind == HistoryEntry.Kind.ADD && rules.weighted()) {
      entry.weight = changes.weight(row);
    }
    if (changes.op(row) == Op.ADD && changes.hasEdgeId(row)) {
      HistoryKey ends = ends(source(changes, row), target(changes, row));
      entry.source = ends.first();
      entry.target = ends.second();
    }
    return entry;
  }

  HistoryEntry.Before before(EdgeState state, EdgeState.Name ofId) {
    HistoryKey ends = ends(hash(ofId.source()), hash(ofId.target()));
    return new HistoryEntry.Before(state, ends.first(), ends.second());
  }

  private HistoryKey ends(long source, long target) {
    return rules.directed()
        ? new HistoryKey(source, target)
        : new HistoryKey(Math.min(source, target), Math.max(source, target));
  }
}
