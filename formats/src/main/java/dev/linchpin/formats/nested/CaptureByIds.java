package dev.linchpin.formats.nested;

import static dev.linchpin.formats.reading.Assumption.FIXED_GRAPH;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.change.CapturedRow.Kind;
import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.capture.RowReports;
import dev.linchpin.formats.capture.SeenRows;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.row.RowHash;
import dev.linchpin.formats.spi.ReadContext;
import java.util.List;
import java.util.Objects;

/** Captured changes where each row's edge has an id, so that a removal needs that and its graph. */
final class CaptureByIds implements CaptureRules {
  private final ReadOptions options;
  private final RowDecoder decoder;
  private final RecordKey key;
  private final SeenRows seen;
  private final OldRows oldRows;
  private final HiddenDefaults defaults;
  private final RowReports reports;
  private final Row row;
  private final boolean wholeFile;

  CaptureByIds(ReadContext context, FlatRecord record, HiddenDefaults defaults, boolean wholeFile) {
    options = context.options();
    decoder = context.rows();
    key = context.evidence().key();
    seen = context.evidence().seen();
    this.defaults = defaults;
    oldRows = new OldRows(context, record, defaults);
    reports = context.evidence().reports();
    row = record.row;
    this.wholeFile = wholeFile;
  }

  @Override
  public void create(
      RecordShape shape, Envelope envelope, boolean links, long time, ChangeHandler handler)
      throws BadRecord {
    Layout after = shape.layout;
    String edge = decoder.edgeId(row, after);
    // With no op, it may be an update.
    if (envelope.kind() < 0 && edge != null && mayBeInOtherGraph(after, edge)) {
      update(shape, envelope, links, time, handler);
      return;
    }
    if (links) {
      decoder.decode(row, after, Op.ADD, time, handler);
    } else {
      if (edge != null) {
        decoder.removeEdge(decoder.graph(row, after), edge, time, handler);
      }
      decoder.skip(handler);
    }
    if (edge != null) {
      remember(after, envelope, edge, handler);
    }
  }

  /** An add replaces what its id was, but not if the id or the graph changed, or a span shrank. */
  @Override
  public void update(
      RecordShape shape, Envelope envelope, boolean links, long time, ChangeHandler handler)
      throws BadRecord {
    Layout after = shape.layout;
    Layout before = envelope.before();
    String edge = decoder.requireEdgeId(row, after);
    String graph = decoder.graph(row, after);
    String oldEdge = Objects.requireNonNullElse(decoder.edgeId(row, before), edge);
    String oldGraph =
        before.graph < 0 || envelope.producer() == Envelope.Producer.FLATTENED
            ? graphBefore(after, graph, oldEdge)
            : decoder.graph(row, before);
    if (!links || after.until >= 0 || !oldEdge.equals(edge) || !oldGraph.equals(graph)) {
      decoder.removeEdge(oldGraph, oldEdge, time, handler);
    }
    if (links) {
      decoder.decode(row, after, Op.ADD, time, handler);
    } else {
      decoder.skip(handler);
    }
    if (after.graph >= 0) {
      seen.takeFrom(oldGraph, oldEdge);
    }
    if (!(oldEdge.equals(edge) && oldGraph.equals(graph)) && defaults.mayMislead(envelope, after)) {
      reports.byId(Kind.DELETED, oldGraph, oldEdge, handler);
    }
    remember(after, envelope, edge, handler);
  }

  @Override
  public void delete(RecordShape shape, Envelope envelope, long time, ChangeHandler handler)
      throws BadRecord {
    Layout before = envelope.before();
    if (!options.edgeIsKey() && decoder.edgeId(row, before) == null) {
      throw oldRows.deleteLacks(envelope, "the edge id");
    }
    String edge = decoder.requireEdgeId(row, before);
    if (seen.marks(RowHash.of(edge)) == 0) {
      oldRows.refuseDefaults(shape, envelope, List.of(Role.EDGE));
    }
    String graph = decoder.graph(row, before);
    if (!seen.isIn(graph, edge)) {
      String remembered = seen.graphOf(edge);
      if (remembered != null && mayLackGraph(envelope)) {
        graph = remembered;
      } else {
        oldRows.refuseDefaults(shape, envelope, List.of(Role.GRAPH));
        BadRecord doubt = oldRows.unlessRowWasRead(shape, envelope, /* differs= */ false);
        if (doubt != null) {
          reports.expect(graph, RowHash.of(edge), doubt, handler);
        }
      }
    }
    decoder.removeEdge(graph, edge, time, handler);
    seen.takeFrom(graph, edge);
    if (defaults.mayMislead(envelope, before)) {
      reports.byId(Kind.DELETED, graph, edge, handler);
    }
  }

  @Override
  public void checkUnmarked(RecordShape shape, boolean links, boolean surelyCaptured)
      throws BadRecord {
    Layout layout = shape.layout;
    String edge = layout.graph < 0 ? null : decoder.edgeId(row, layout);
    if (edge == null) {
      return;
    }
    if (mayBeInOtherGraph(layout, edge) && (surelyCaptured || shape.isKeyedById(key))) {
      throw unknownOldGraph();
    }
    seen.putIn(decoder.graph(row, layout), edge, /* bounded= */ true);
  }

  private boolean mayLackGraph(Envelope envelope) {
    Layout before = envelope.before();
    return before.graph < 0
        || (envelope.mayGiveKeyOnly(row)
            && (oldRows.mayBeMadeUp(before.graph) || keyIsIdAlone(before)));
  }

  private boolean mayBeInOtherGraph(Layout after, String edge) throws BadRecord {
    return after.graph >= 0
        && (seen.graphOf(edge) != null || seen.mayHaveMissedRows())
        && !seen.isIn(decoder.graph(row, after), edge)
        && !cannotMove(after);
  }

  /** The graph that a row was in, where its update does not say. */
  private String graphBefore(Layout after, String graph, String edge) throws BadRecord {
    if (after.graph < 0 || seen.isIn(graph, edge) || cannotMove(after)) {
      return graph;
    }
    String remembered = seen.graphOf(edge);
    if (remembered == null || !keyIsIdAlone(after)) {
      throw unknownOldGraph();
    }
    return remembered;
  }

  private boolean cannotMove(Layout after) {
    return options.assumes(FIXED_GRAPH)
        || after.columns(Role.GRAPH).allMatch(c -> after.columns(Role.EDGE).anyMatch(e -> e == c))
        || key.holds(after, Role.GRAPH);
  }

  /** Whether the key shows that an id is one row, whatever its graph. */
  private boolean keyIsIdAlone(Layout layout) {
    if (layout.graph >= 0 && key.holds(layout, Role.GRAPH)) {
      return false;
    }
    return options.edgeIsKey()
        || (key.holds(layout, Role.EDGE)
            && key.names().size() == layout.columns(Role.EDGE).count());
  }

  private BadRecord unknownOldGraph() {
    return FIXED_GRAPH.stop(
        "an update does not say which graph its row was in, so the edge may stay there too",
        "capture the row before each update (REPLICA IDENTITY FULL, and no flattening)");
  }

  private void remember(Layout after, Envelope envelope, String edge, ChangeHandler handler)
      throws BadRecord {
    if (!envelope.isDebezium()) {
      return;
    }
    if (defaults.mayMislead(envelope, after)) {
      reports.byId(Kind.INSERTED, decoder.graph(row, after), edge, handler);
    }
    boolean keyOnly = envelope.mayGiveKeyOnly(row);
    if (after.graph >= 0) {
      seen.putIn(decoder.graph(row, after), edge, /* bounded= */ !(wholeFile && keyOnly));
    }
    if (keyOnly && oldRows.mayBeMadeUp(after, Role.EDGE)) {
      seen.mark(RowHash.of(edge), SeenRows.LINKING);
    }
  }
}
