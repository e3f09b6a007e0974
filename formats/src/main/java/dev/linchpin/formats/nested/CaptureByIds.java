package dev.linchpin.formats.nested;

import static dev.linchpin.formats.reading.Assumption.FIXED_GRAPH;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow.Kind;
import dev.linchpin.formats.capture.SeenRows;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.RowHash;
import dev.linchpin.formats.spi.ReadContext;
import java.util.Objects;
import org.apache.commons.lang3.ArrayUtils;

/** Captured changes where each row's edge has an id, so that a removal needs that and its graph. */
final class CaptureByIds extends CaptureDecoder {
  CaptureByIds(ReadContext context, FlatRecord record, boolean wholeFile) {
    super(context, record, wholeFile);
  }

  @Override
  void create(boolean links) throws BadRecord {
    String edge = decoder.ids.edge(row, after);
    // With no op, it may be an update.
    if (envelope.marks().kind() < 0 && isFlattened() && edge != null && mayBeInOtherGraph(edge)) {
      update(links);
      return;
    }
    if (!links && edge != null) {
      decoder.removeEdge(graph(after), edge, time, handler);
    }
    addOrSkip(links);
    if (edge != null) {
      remember(edge);
    }
  }

  /**
   * An add replaces what its id was, but not if the id or the graph changed, or an interval shrank.
   */
  @Override
  void update(boolean links) throws BadRecord {
    String edge = decoder.ids.requireEdge(row, after);
    String graph = graph(after);
    String oldEdge = Objects.requireNonNullElse(decoder.ids.edge(row, before), edge);
    String oldGraph =
        before.graph < 0 || isFlattened() ? graphBefore(graph, oldEdge) : graph(before);
    boolean moves = !oldEdge.equals(edge) || !oldGraph.equals(graph);
    if (!links || after.until >= 0 || moves) {
      decoder.removeEdge(oldGraph, oldEdge, time, handler);
    }
    addOrSkip(links);
    if (after.graph >= 0) {
      seen.takeFrom(oldGraph, oldEdge);
    }
    if (moves && oldRows.mayMislead(after)) {
      reports.byId(Kind.DELETED, oldGraph, oldEdge, handler);
    }
    remember(edge);
  }

  @Override
  void delete() throws BadRecord {
    if (!options.edgeIsKey && decoder.ids.edge(row, before) == null) {
      throw oldRows.deleteLacks("the edge id");
    }
    String edge = decoder.ids.requireEdge(row, before);
    if (seen.marks(RowHash.of(edge)) == 0) {
      oldRows.refuseDefaults(Role.EDGE);
    }
    String graph = graph(before);
    if (!seen.isIn(graph, edge)) {
      String remembered = seen.graphOf(edge);
      boolean mayLackGraph =
          before.graph < 0
              || (mayGiveKeyOnly() && (oldRows.mayBeMadeUp(before.graph) || keyIsIdAlone(before)));
      if (remembered != null && mayLackGraph) {
        graph = remembered;
      } else {
        oldRows.refuseDefaults(Role.GRAPH);
        oldRows.requireRowWasRead(RowHash.of(edge), /* differs= */ false);
      }
    }
    decoder.removeEdge(graph, edge, time, handler);
    seen.takeFrom(graph, edge);
    if (oldRows.mayMislead(before)) {
      reports.byId(Kind.DELETED, graph, edge, handler);
    }
  }

  @Override
  void checkUnmarked(boolean links, boolean surelyCaptured) throws BadRecord {
    String edge = after.graph < 0 ? null : decoder.ids.edge(row, after);
    if (edge != null) {
      if (surelyCaptured && mayBeInOtherGraph(edge)) {
        throw unknownOldGraph();
      }
      seen.putIn(graph(after), edge, /* bounded= */ true);
    }
  }

  private void addOrSkip(boolean links) throws BadRecord {
    if (links) {
      apply(Op.ADD, after);
    } else {
      decoder.skip(handler);
    }
  }

  private boolean mayBeInOtherGraph(String edge) throws BadRecord {
    return after.graph >= 0
        && (seen.graphOf(edge) != null || seen.mayHaveMissedRows())
        && !seen.isIn(graph(after), edge)
        && !cannotMove(after);
  }

  /** The graph that a row was in, where its update does not say. */
  private String graphBefore(String graph, String edge) throws BadRecord {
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
        || after.columns(Role.GRAPH).allMatch(c -> ArrayUtils.contains(after.parts(Role.EDGE), c))
        || key.contains(after, Role.GRAPH);
  }

  /** Whether the key shows that an id is one row, whatever its graph. */
  private boolean keyIsIdAlone(Layout layout) {
    boolean isId =
        key.contains(layout, Role.EDGE) && key.names().size() == layout.columns(Role.EDGE).count();
    return (layout.graph < 0 || !key.contains(layout, Role.GRAPH)) && (options.edgeIsKey || isId);
  }

  private static BadRecord unknownOldGraph() {
    return FIXED_GRAPH.stop(
        "an update does not say which graph its row was in, so the edge may stay there too; capture the row before each update (REPLICA IDENTITY FULL, and no flattening)");
  }

  private void remember(String edge) throws BadRecord {
    if (oldRows.mayMislead(after)) {
      reports.byId(Kind.INSERTED, graph(after), edge, handler);
    }
    boolean keyOnly = mayGiveKeyOnly();
    if (after.graph >= 0 && envelope.isDebezium()) {
      seen.putIn(graph(after), edge, /* bounded= */ !(wholeFile && keyOnly));
    }
    if (keyOnly && after.columns(Role.EDGE).anyMatch(oldRows::mayBeMadeUp)) {
      seen.mark(RowHash.of(edge), SeenRows.LINKING);
    }
  }
}
