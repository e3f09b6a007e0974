package dev.linchpin.formats.capture;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static dev.linchpin.formats.reading.Assumption.HARMLESS_NULLS;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow.Kind;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.row.RowHash;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records that have no row: tombstones, and values that are a written {@code null}. Both
 * may follow a delete and add nothing to it, or be all that flattening has left of one. The rows
 * before them tell which.
 */
public final class NullValues {
  /** How the producer of a row writes a delete. */
  public enum Deletes {
    /** No row has been seen. */
    UNKNOWN,
    /** As a captured change of its own. */
    CAPTURED,
    /** As a row with an op, or not at all. */
    PLAIN,
    /** As a null: the row is Debezium's, and flattened. */
    NULL,
    /** The row has no op, and may be such a one with no sign of it. */
    MAYBE_NULL
  }

  /** The layout of the last key. A topic's keys nearly all have one. */
  private record Resolved(List<String> key, @Nullable Layout row, Layout layout) {}

  private static final String MARK_DELETES =
      "have the connector mark its deletes (delete.tombstone.handling.mode=rewrite)";

  private final ReadOptions options;
  private final RowDecoder rows;
  private final RecordKey key;
  private final SeenRows seen;
  private final RowReports reports;
  private @Nullable Supplier<NullValues> sample;
  private Deletes deletes = Deletes.UNKNOWN;
  private @Nullable Layout lastLayout;
  private boolean rowsHaveGraph;
  private @Nullable Resolved resolved;

  /** For one input. */
  public NullValues(
      ReadOptions options, RowDecoder rows, RecordKey key, SeenRows seen, RowReports reports) {
    this.options = options;
    this.rows = rows;
    this.key = key;
    this.seen = seen;
    this.reports = reports;
  }

  /** Says who has seen other rows of the input, should a null come first. It is asked once. */
  public void sampleBy(Supplier<NullValues> other) {
    sample = other;
  }

  /** Takes note of a record that has a row. */
  public void follow(Layout layout, Deletes its) {
    if (layout.hasEnds()) {
      lastLayout = layout;
    }
    rowsHaveGraph |= layout.graph >= 0;
    if (layout.hasEnds() || its == Deletes.CAPTURED) {
      deletes = its;
    }
  }

  /** Hands over the removal that a written null stands for, if any. */
  public void decodeWritten(ChangeHandler handler) throws BadRecord {
    if (options.assumes(HARMLESS_NULLS)) {
      return;
    }
    Deletes known = deletes();
    if (known != Deletes.CAPTURED && (known != Deletes.PLAIN || options.edgeIsKey)) {
      remove(handler);
    }
  }

  /** Hands over the removal that a tombstone stands for; false if there is none. */
  public boolean decodeTombstone(ChangeHandler handler) throws BadRecord {
    boolean counts = !options.assumes(HARMLESS_NULLS);
    // A delete of its own has named the graph that the key does not.
    boolean removes =
        options.edgeIsKey
            ? !lacksGraph(keyLayout()) || (deletes() != Deletes.CAPTURED && counts)
            : counts && isOnlySignOfDelete();
    if (removes) {
      remove(handler);
    }
    return removes;
  }

  private boolean isOnlySignOfDelete() {
    return switch (deletes()) {
      case CAPTURED, PLAIN -> false;
      case NULL -> true;
      case UNKNOWN -> !key.names().isEmpty();
      case MAYBE_NULL ->
          !key.names().isEmpty() && lastLayout != null && lastLayout.names.containsAll(key.names());
    };
  }

  private void remove(ChangeHandler handler) throws BadRecord {
    if (!key.isPresent() && !options.edgeIsKey) {
      throw edgeUnknown(
          "it has no key", "read the topic with --fields edge=@key, or " + MARK_DELETES);
    }
    if (!options.edgeIsKey && options.where.stream().anyMatch(c -> c.field().startsWith("__"))) {
      throw edgeUnknown("it lacks the field of --where that tells its table", MARK_DELETES);
    }
    Layout layout = keyLayout();
    rows.times.beginCapture(NO_TIME);
    try {
      if (options.hasEdgeIds()) {
        removeById(key.fields().values(), layout, handler);
      } else {
        removeByEnds(key.fields().values(), layout, handler);
      }
    } finally {
      rows.times.endCapture();
    }
  }

  private void removeById(Row values, Layout layout, ChangeHandler handler) throws BadRecord {
    if (!options.edgeIsKey && rows.ids.edge(values, layout) == null) {
      throw edgeUnknown("its key lacks the edge id", key.adviseEdgeIds());
    }
    String edge = rows.ids.requireEdge(values, layout);
    String graph = lacksGraph(layout) ? seen.graphOf(edge) : rows.ids.graph(values, layout);
    if (graph == null) {
      throw HARMLESS_NULLS.stop(
          "a record with no value deletes an edge, and its key does not say which graph that is in; put the graph's field in the key (message.key.columns), or give --fields graph=_ for one graph");
    }
    rows.removeEdge(graph, edge, time(values), handler);
    seen.takeFrom(graph, edge);
    if (lacksGraph(layout)) {
      reports.byId(Kind.DELETED, graph, edge, handler);
    }
  }

  private void removeByEnds(Row values, Layout layout, ChangeHandler handler) throws BadRecord {
    if (!layout.hasEnds() || lacksGraph(layout)) {
      throw edgeUnknown(
          "its key lacks the " + (layout.hasEnds() ? "graph" : "ends"), key.adviseEdgeIds());
    }
    if (options.parallelEdges) {
      throw edgeUnknown(
          "--parallel-edges counts each update of a row as a copy", key.adviseEdgeIds());
    }
    long edge = RowHash.ofEdge(values, layout);
    long reverse = RowHash.ofReverse(values, layout);
    if (reports.watchesDirections && reverse != edge && seen.has(reverse, SeenRows.LINKING)) {
      throw reports.bothDirections();
    }
    rows.decode(values, layout, Op.REMOVE, time(values), handler);
    if (reports.watchesDirections) {
      reports.byEnds(Kind.DELETED, values, layout, /* changesLink= */ true, handler);
    }
    seen.mark(edge, 0);
    seen.replace(key.hash(), SeenRows.UNSEEN);
  }

  private long time(Row values) throws BadRecord {
    return rows.times.of(values, BareRows.ENDS, NO_TIME);
  }

  private Layout keyLayout() throws BadRecord {
    List<String> names = key.fields().names();
    Resolved known = resolved;
    if (known == null || !known.key().equals(names) || !Objects.equals(known.row(), lastLayout)) {
      known = new Resolved(names, lastLayout, resolveKey());
      resolved = known;
    }
    return known.layout();
  }

  private Layout resolveKey() throws BadRecord {
    if (options.edgeIsKey) {
      String graph = options.fields.get(Role.GRAPH);
      return key.layout(graph == null ? Map.of() : Map.of(Role.GRAPH, graph), false);
    }
    return key.layoutLike(
        lastLayout != null ? lastLayout : key.layout(options.fields, !options.hasEdgeIds()));
  }

  private boolean lacksGraph(Layout ofKey) {
    return ofKey.graph < 0
        && (options.namesGraph() || (deletes() != Deletes.UNKNOWN && rowsHaveGraph));
  }

  private Deletes deletes() {
    Supplier<NullValues> unasked = sample;
    if (deletes == Deletes.UNKNOWN && unasked != null) {
      NullValues other = unasked.get();
      sample = null;
      deletes = other.deletes;
      lastLayout = other.lastLayout;
      rowsHaveGraph = other.rowsHaveGraph;
    }
    return deletes;
  }

  private static BadRecord edgeUnknown(String why, String remedy) {
    return HARMLESS_NULLS.stop(
        "a record with no value is how Debezium flattens a delete, and this one cannot be tied to an edge: %s; %s",
        why, remedy);
  }
}
