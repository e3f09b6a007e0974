package dev.linchpin.formats.row;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow.Kind;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.EdgeReference;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a row's values into changes. A row is checked whole before any change is handed over. */
public final class RowDecoder {
  private static final long NO_TIME = ChangeColumns.NO_TIME;
  private static final Layout NODE = Layout.of(Role.SOURCE);

  public final OpWords words;
  public final RowIds ids;
  public final RowTimes times;

  /** What a rejection may show of the current record. */
  public final FieldsRead fieldsRead = new FieldsRead();

  /** Whether nothing but the look of its rows says that the input holds edges. */
  public boolean guessed;

  private final ReadOptions options;
  private final Numbers numbers = new Numbers();
  private final RowFilter filter;
  private final RowOps ops;
  private final StatusColumns statuses;
  private final PairChecks pairs;
  private final PairVersions versions;
  private final Row node = new Row();
  private final boolean edgeIds;
  private final Set<Role> sampledRoles = EnumSet.noneOf(Role.class);
  private boolean sawChange;
  private boolean symmetric;

  /** For one input, whose conventions it will learn. */
  public RowDecoder(ReadOptions options) {
    this.options = options;
    words = new OpWords(options);
    TimeParser parser = new TimeParser(options);
    filter = new RowFilter(options, numbers, parser);
    ops = new RowOps(options, words, filter);
    times = new RowTimes(options, parser, ops);
    ids = new RowIds(options);
    statuses = new StatusColumns(filter);
    pairs = new PairChecks(options);
    versions = new PairVersions(options);
    edgeIds = options.hasEdgeIds();
  }

  /** Takes note of one of a file's first rows, ahead of its turn. */
  public void learn(Row row, Layout layout) {
    ops.learn(row, layout);
    ids.learn(row, layout);
    filter.learn(row, layout);
    statuses.learn(row, layout);
    times.learn(row, layout);
    numbers.learn(row.text(layout.weight).strip());
    Stream.of(Role.values()).filter(role -> layout.get(role) >= 0).forEach(sampledRoles::add);
  }

  /** Takes the file's conventions from those rows, and fails if they speak against the options. */
  public void endSample(boolean semicolons) throws BadRecord {
    ops.endSample();
    numbers.endSample(semicolons);
    times.endSample();
    if (options.columns.isEmpty() && sampledRoles.containsAll(List.of(Role.SOURCE, Role.TARGET))) {
      for (Map.Entry<Role, String> field : options.fields.entrySet()) {
        String name = field.getValue();
        if (!sampledRoles.contains(field.getKey())
            && !name.equals("_")
            && !options.ignoresColumn(name)) {
          throw BadRecord.ambiguousColumn(
              name, "--fields names %q, which none of the first records has; check its name", name);
        }
      }
    }
  }

  /** Says what a topic knows of the next record: the time if it has none, and its key. */
  public void beginRecord(long time, @Nullable String key) {
    times.beginRecord(time);
    ids.key = key;
  }

  /** Says that a graph's own list of edges follows, and whether each stands for both directions. */
  public void beginListedEdges(boolean bothWays) {
    symmetric = bothWays;
    pairs.listsGraph = true;
  }

  public boolean sawChange() {
    return sawChange;
  }

  /** Hands over the row's changes, unless it fails a condition. */
  public void decode(Row row, Layout layout, ChangeHandler handler) throws BadRecord {
    fieldsRead.set(row, layout);
    if (!addsIfNode(row, layout, handler) && !skipsIfFailing(row, layout, handler)) {
      decode(row, layout, op(row, layout), NO_TIME, handler);
    }
  }

  /** Hands over those of a row that has passed, at this time or with {@code NO_TIME} at its own. */
  public void decode(Row row, Layout layout, Op op, long at, ChangeHandler handler)
      throws BadRecord {
    String graph = ids.graph(row, layout);
    if (op == Op.REMOVE && edgeIds) {
      removeEdge(graph, ids.requireEdge(row, layout), times.of(row, layout, NO_TIME), handler);
      return;
    }
    boolean ofEdge = op == Op.ADD || op == Op.REMOVE;
    int targetColumn = ofEdge ? layout.target : layout.source;
    boolean numeric =
        row.isNumber(layout.source) && row.isNumber(targetColumn) && ids.areAsWritten(layout);
    Role sourceRole = ofEdge ? Role.SOURCE : vertexRole(row, layout);
    String source = numeric ? "" : ids.end(row, layout, sourceRole);
    String target = numeric || !ofEdge ? source : ids.end(row, layout, Role.TARGET);
    double weight = op == Op.ADD ? numbers.weight(row, layout.weight) : 1;
    long time = at != NO_TIME ? at : times.of(row, layout, NO_TIME);
    long until = op == Op.ADD || op == Op.ADD_VERTEX ? times.until(row, layout, time) : NO_TIME;
    String edge = op == Op.ADD && edgeIds ? ids.requireEdge(row, layout) : null;
    boolean both = ofEdge && options.directed && isSymmetric(row, layout);
    if (both && edge != null) {
      throw new BadRecord(
          "an edge id stands for one direction, and this edge goes both ways; leave out --directed or edge=");
    }
    if (op == Op.ADD) {
      statuses.check(row, layout);
    }
    if (source == null || target == null) {
      ignoreEnd(op != Op.ADD ? null : source == null ? target : source, graph, edge, time, handler);
      return;
    }
    if (ofEdge) {
      pairs.check(row, layout, op, edge, weight);
      pairs.reportBothDirections(row, layout, op, graph, handler);
    }
    sawChange = true;
    times.reportOrder(handler);
    if (ofEdge && versions.appliesTo(layout)) {
      versions.report(op == Op.ADD ? Kind.PASSED : Kind.REMOVED, row, layout, graph, handler);
    }
    EdgeReference ref = referenceOf(op, layout, edge, until);
    if (numeric && !both && until == NO_TIME) {
      handler.change(
          graph, op, row.number(layout.source), row.number(targetColumn), weight, time, ref);
      return;
    }
    source = numeric ? row.text(layout.source) : source;
    target = numeric ? row.text(targetColumn) : target;
    both &= !source.equals(target);
    handler.change(graph, op, source, target, weight, time, ref);
    if (both) {
      handler.change(graph, op, target, source, weight, time, ref);
    }
    if (until != NO_TIME) {
      handler.change(graph, ofEdge ? Op.REMOVE : Op.REMOVE_VERTEX, source, target, 1, until, ref);
      if (both) {
        handler.change(graph, Op.REMOVE, target, source, 1, until, ref);
      }
    }
  }

  /** Adds a vertex that a graph's file lists, unless it would need a time, a graph or a side. */
  public void addListedVertex(String id, ChangeHandler handler) throws BadRecord {
    BadRecord.rejectIf(id.isEmpty(), "the node has no id");
    if (options.takesListedVertices()) {
      node.set(List.of(id));
      decode(node, NODE, Op.ADD_VERTEX, NO_TIME, handler);
    }
  }

  /** Reads the row as a node if it is one among edges, and tells whether it was. */
  public boolean addsIfNode(Row row, Layout layout, ChangeHandler handler) throws BadRecord {
    boolean isNode =
        layout.key >= 0
            && row.isEmpty(layout.source)
            && row.isEmpty(layout.target)
            && (layout.listsNodesToo || row.text(layout.label).matches("(?i)node|vertex"))
            && op(row, layout) == Op.ADD;
    if (isNode) {
      addListedVertex(row.text(layout.key), handler);
    }
    return isNode;
  }

  /**
   * Skips a row that fails a condition, and tells whether it did. Such an add removes its id, and a
   * status that {@code --ops} calls a removal is one.
   */
  public boolean skipsIfFailing(Row row, Layout layout, ChangeHandler handler) throws BadRecord {
    if (options.where.isEmpty() || layout.listsVertices) {
      return false;
    }
    Op op = ops.ifKnown(row, layout);
    if (filter.passes(row, layout, op == Op.REMOVE || op == Op.REMOVE_VERTEX)) {
      return false;
    }
    // A status such as "down" that is tested says what the edge is now, as an add does.
    boolean says = op == Op.ADD || (op == Op.REMOVE && layout.isNamed(layout.label));
    boolean removes = says && op == Op.REMOVE && words.isGiven(row.text(layout.label));
    boolean mayEndLink = removes || (says && versions.appliesTo(layout));
    if (says && ids.edge(row, layout) != null) {
      decode(row, layout, Op.REMOVE, NO_TIME, handler);
    } else if (mayEndLink
        && !edgeIds
        && layout.hasEnds()
        && filter.failsOnlyByStatus(row, layout)) {
      if (removes) {
        return false;
      }
      reportFailing(row, layout, handler);
    }
    skip(handler);
    return true;
  }

  private void reportFailing(Row row, Layout layout, ChangeHandler handler) throws BadRecord {
    if (layout.graph < 0 || !row.isAbsent(layout.graph)) {
      times.reportOrderOfSkipped(row, layout, handler);
      versions.report(Kind.FAILED, row, layout, ids.graph(row, layout), handler);
    }
  }

  /**
   * Whether the row passes every condition, or with {@code lackingPasses} those that it can; and,
   * if it is captured, is not marked as deleted.
   */
  public boolean passes(Row row, Layout layout, boolean lackingPasses) throws BadRecord {
    return filter.passes(row, layout, lackingPasses)
        && !(layout.captured && StatusColumns.isDeleted(row, layout));
  }

  public void skip(ChangeHandler handler) {
    sawChange = true;
    handler.skipped();
  }

  public void removeEdge(String graph, String edge, long time, ChangeHandler handler) {
    sawChange = true;
    times.reportOrder(handler);
    handler.change(graph, Op.REMOVE, 0, 0, 1, time, new EdgeReference(edge, NO_TIME));
  }

  /** What the row does; it adds unless it says otherwise. */
  public Op op(Row row, Layout layout) throws BadRecord {
    return ops.of(row, layout);
  }

  public boolean needsEnds(Op op) {
    return op == Op.ADD ? !options.ignoresMissingEnds() : op == Op.REMOVE && !edgeIds;
  }

  /** A row with an ignored end makes no edge, and its other end is a lone vertex. */
  private void ignoreEnd(
      @Nullable String lone,
      String graph,
      @Nullable String edge,
      long time,
      ChangeHandler handler) {
    times.reportOrder(handler);
    if (edge != null) {
      removeEdge(graph, edge, time, handler);
    }
    if (lone != null) {
      handler.change(graph, Op.ADD_VERTEX, lone, lone, 1, time, EdgeReference.NONE);
    }
    skip(handler);
  }

  /** In a table of intervals, a vertex with no until must outlast the ends of its other rows. */
  private EdgeReference referenceOf(Op op, Layout layout, @Nullable String edge, long until) {
    boolean ofIntervals = layout.until >= 0 && options.untils == ReadOptions.Untils.APPLIED;
    if (op == Op.ADD_VERTEX && until == NO_TIME && ofIntervals) {
      return new EdgeReference(null, ChangeColumns.FOR_EVER);
    }
    return edge == null && until == NO_TIME ? EdgeReference.NONE : new EdgeReference(edge, until);
  }

  private boolean isSymmetric(Row row, Layout layout) {
    return symmetric || layout.symmetric || row.text(layout.label).equalsIgnoreCase("undirected");
  }

  /** The end that a vertex op is about. Only with id spaces can it be the target. */
  private Role vertexRole(Row row, Layout layout) throws BadRecord {
    String target = row.text(layout.target);
    if (row.isAbsent(layout.target)
        || target.equals("-")
        || target.equals(row.text(layout.source))) {
      return Role.SOURCE;
    }
    if (options.idSpaces.isEmpty() || !row.isEmpty(layout.source)) {
      throw new BadRecord("a vertex op takes a source alone, but there is also a target");
    }
    return Role.TARGET;
  }
}
