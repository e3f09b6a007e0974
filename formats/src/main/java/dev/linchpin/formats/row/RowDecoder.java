package dev.linchpin.formats.row;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Hold;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import java.util.ArrayList;
import java.util.Arrays;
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

  private final ReadOptions options;
  private final OpWords words;
  private final TimeParser parser;
  private final RowTimes times;
  private final Numbers numbers = new Numbers();
  private final RowFilter filter;
  private final RowOps ops;
  private final RowIds ids;
  private final StatusColumns statuses;
  private final PairChecks pairs;
  private final Row node = new Row();

  // Of the sample.
  private final List<String> sampledNumbers = new ArrayList<>();
  private final List<String> sampledTimes = new ArrayList<>();
  private final Set<Role> sampledRoles = EnumSet.noneOf(Role.class);
  private String timeName = "";
  private final FieldsRead fieldsRead = new FieldsRead();
  private final boolean edgeIds;
  private @Nullable String key;
  private boolean sawChange;
  private boolean symmetric;

  /** For one input, whose conventions it will learn. */
  public RowDecoder(ReadOptions options) {
    this.options = options;
    words = new OpWords(options);
    parser = new TimeParser(options);
    filter = new RowFilter(options, numbers, parser);
    ops = new RowOps(options, words, filter);
    times = new RowTimes(options, parser, ops);
    ids = new RowIds(options);
    statuses = new StatusColumns(filter);
    pairs = new PairChecks(options);
    edgeIds = options.hasEdgeIds();
  }

  /** The op words that it knows, the user's among them. */
  public OpWords ops() {
    return words;
  }

  /** Takes note of one of a file's first rows, ahead of its turn. */
  public void learn(Row row, Layout layout) {
    ops.learn(row, layout);
    ids.learn(row, layout);
    filter.learn(layout);
    statuses.learn(row, layout);
    collect(row, layout.weight, sampledNumbers);
    Arrays.stream(layout.tested).forEach(column -> collect(row, column, sampledNumbers));
    collect(row, layout.time, sampledTimes);
    collect(row, layout.until, sampledTimes);
    timeName = layout.time < 0 ? timeName : layout.name(layout.time);
    Stream.of(Role.values()).filter(role -> layout.get(role) >= 0).forEach(sampledRoles::add);
  }

  /** Takes the file's conventions from those rows, and fails if they speak against the options. */
  public void endSample(boolean semicolons) throws BadRecord {
    ops.endSample();
    numbers.learn(sampledNumbers, semicolons);
    times.learn(timeName, sampledTimes);
    for (Map.Entry<Role, String> field : options.fields().entrySet()) {
      String name = field.getValue();
      if (sampledRoles.containsAll(List.of(Role.SOURCE, Role.TARGET))
          && !sampledRoles.contains(field.getKey())
          && options.columns().isEmpty()
          && !name.equals("_")
          && !options.ignoresColumn(name)) {
        throw BadRecord.doubt(
            "--fields names %s, which none of the first records has; check its name"
                .formatted(Excerpts.quote(name)),
            name);
      }
    }
  }

  private static void collect(Row row, int column, List<String> values) {
    // A long value shows no convention, and a thousand of them would fill the heap.
    if (!row.isAbsent(column)
        && !row.isTime(column)
        && row.text(column).length() <= Limits.ID_BYTES) {
      values.add(row.text(column).strip());
    }
  }

  /** Says what a topic knows of the next record: the time if it has none, and its key. */
  public void beginRecord(long time, @Nullable String key) {
    times.beginRecord(time);
    this.key = key;
  }

  /** Says that a graph's own list of edges follows, and whether each stands for both directions. */
  public void beginListedEdges(boolean bothWays) {
    symmetric = bothWays;
    pairs.listsGraph = true;
  }

  /** Whether any row has given a change yet, or has been skipped. */
  public boolean sawChange() {
    return sawChange;
  }

  /** Hands over the row's changes, unless it fails a condition. */
  public void decode(Row row, Layout layout, ChangeHandler handler) throws BadRecord {
    fieldsRead.set(row, layout);
    if (!addsIfNode(row, layout, handler) && !skipsIfFailing(row, layout, handler)) {
      decode(row, layout, op(row, layout), handler);
    }
  }

  /** Adds a vertex that a graph's file lists, unless it would need a time, a graph or a side. */
  public void addListedVertex(String id, ChangeHandler handler) throws BadRecord {
    if (id.isEmpty()) {
      throw new BadRecord("the node has no id");
    }
    if (options.takesListedVertices()) {
      node.set(List.of(id));
      decode(node, NODE, Op.ADD_VERTEX, handler);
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

  /** Hands over the changes of a row that has passed, and whose op is known. */
  public void decode(Row row, Layout layout, Op op, ChangeHandler handler) throws BadRecord {
    if (op == Op.REMOVE && edgeIds) {
      removeEdge(
          graph(row, layout), requireEdgeId(row, layout), time(row, layout, NO_TIME), handler);
    } else {
      decode(row, layout, op, NO_TIME, handler);
    }
  }

  /** The same at this time, or with {@code NO_TIME} at the row's own. It is no removal by id. */
  public void decode(Row row, Layout layout, Op op, long at, ChangeHandler handler)
      throws BadRecord {
    boolean ofEdge = op == Op.ADD || op == Op.REMOVE;
    int targetColumn = ofEdge ? layout.target : layout.source;
    boolean numeric =
        row.isNumber(layout.source) && row.isNumber(targetColumn) && ids.areAsWritten(layout);
    Role sourceRole = ofEdge ? Role.SOURCE : vertexRole(row, layout);
    String source = numeric ? "" : ids.end(row, layout, sourceRole);
    String target = numeric || !ofEdge ? source : ids.end(row, layout, Role.TARGET);
    String graph = ids.graph(row, layout);
    double weight = op == Op.ADD ? weight(row, layout.weight) : 1;
    long time = at != NO_TIME ? at : time(row, layout, NO_TIME);
    long until = op == Op.ADD || op == Op.ADD_VERTEX ? times.until(row, layout, time) : NO_TIME;
    String edge = op == Op.ADD && edgeIds ? requireEdgeId(row, layout) : null;
    boolean both = ofEdge && options.directed() && isSymmetric(row, layout);
    if (both && edge != null) {
      throw new BadRecord(
          "an edge id stands for one direction, and this edge goes both ways; leave out --directed or edge=");
    }
    if (op == Op.ADD) {
      statuses.check(row, layout);
    }
    if (ofEdge && source != null && target != null) {
      pairs.check(row, layout, op, edge, weight);
    }
    sawChange = true;
    times.tellOrder(handler);
    Hold hold = hold(op, layout, edge, until);
    if (numeric && !both && until == NO_TIME) {
      handler.change(
          graph, op, row.number(layout.source), row.number(targetColumn), weight, time, hold);
      return;
    }
    if (numeric) {
      source = row.text(layout.source);
      target = row.text(targetColumn);
    } else if (!ids.areAsWritten(layout)) {
      source = source == null ? null : ids.prefix(layout, sourceRole) + source;
      target = target == null ? null : ids.prefix(layout, Role.TARGET) + target;
    }
    if (source == null || target == null) {
      if (edge != null) {
        removeEdge(graph, edge, time, handler);
      }
      String other = source == null ? target : source;
      if (op == Op.ADD && other != null) {
        handler.change(graph, Op.ADD_VERTEX, other, other, 1, time, Hold.NONE);
      }
      skip(handler);
      return;
    }
    both &= !source.equals(target);
    handler.change(graph, op, source, target, weight, time, hold);
    if (both) {
      handler.change(graph, op, target, source, weight, time, hold);
    }
    if (until != NO_TIME) {
      handler.change(graph, ofEdge ? Op.REMOVE : Op.REMOVE_VERTEX, source, target, 1, until, hold);
      if (both) {
        handler.change(graph, Op.REMOVE, target, source, 1, until, hold);
      }
    }
  }

  /** Skips a row that fails a condition, and tells whether it did. Such an add removes its id. */
  public boolean skipsIfFailing(Row row, Layout layout, ChangeHandler handler) throws BadRecord {
    if (filter.isEmpty() || layout.listsVertices) {
      return false;
    }
    Op op = ops.ifKnown(row, layout);
    if (filter.passes(row, layout, op == Op.REMOVE || op == Op.REMOVE_VERTEX)) {
      return false;
    }
    // A status such as "down" that is tested says what the edge is now, as an add does.
    boolean says = op == Op.ADD || (op == Op.REMOVE && layout.isNamed(layout.label));
    if (says && edgeId(row, layout) != null) {
      decode(row, layout, Op.REMOVE, handler);
    }
    skip(handler);
    return true;
  }

  /**
   * Whether the row passes every condition, or with {@code lackingPasses} those that it can; and,
   * if it is captured, is not marked as deleted.
   */
  public boolean passes(Row row, Layout layout, boolean lackingPasses) throws BadRecord {
    return filter.passes(row, layout, lackingPasses)
        && !(layout.opsAreKnown && layout.marker >= 0 && StatusColumns.isDeleted(row, layout));
  }

  /** Whether the layout has a column for each condition. */
  public boolean canTest(Layout layout) {
    return filter.findsAll(layout);
  }

  /** Counts a row that is left out. */
  public void skip(ChangeHandler handler) {
    sawChange = true;
    handler.skipped();
  }

  /** Hands over the removal of an edge by its id. */
  public void removeEdge(String graph, String edge, long time, ChangeHandler handler) {
    sawChange = true;
    times.tellOrder(handler);
    handler.change(graph, Op.REMOVE, 0, 0, 1, time, new Hold(edge, NO_TIME));
  }

  /** What the row does; it adds unless it says otherwise. */
  public Op op(Row row, Layout layout) throws BadRecord {
    return ops.of(row, layout);
  }

  /** Whether a row with this op must have both ends. */
  public boolean needsEnds(Op op) {
    return op == Op.ADD ? !options.ignoresMissingEnds() : op == Op.REMOVE && !edgeIds;
  }

  /** Whether {@code --ignore-ids} has this end of the row. */
  public boolean isIgnored(Row row, Layout layout, Role end) throws BadRecord {
    return ids.end(row, layout, end) == null;
  }

  /** The row's graph. */
  public String graph(Row row, Layout layout) throws BadRecord {
    return ids.graph(row, layout);
  }

  /** Null if the row has none, or edges have no ids. */
  public @Nullable String edgeId(Row row, Layout layout) throws BadRecord {
    if (!options.edgeIsKey()) {
      return ids.optional(row, layout, Role.EDGE);
    }
    return key == null ? null : RowIds.requireShort(key, Role.EDGE);
  }

  /** The edge's id, which the row must have. */
  public String requireEdgeId(Row row, Layout layout) throws BadRecord {
    String edge = edgeId(row, layout);
    if (edge == null) {
      throw new BadRecord(
          options.edgeIsKey()
              ? "the record has no key, which edge=@key needs"
              : "the edge id is missing");
    }
    return edge;
  }

  /** See {@link RowTimes#of}. */
  public long time(Row row, Layout layout, long otherwise) throws BadRecord {
    return times.of(row, layout, otherwise);
  }

  /** What a rejection may show of the current record. */
  public FieldsRead fieldsRead() {
    return fieldsRead;
  }

  /** The reader of the rows' times. */
  public RowTimes times() {
    return times;
  }

  /** In a table of spans, a vertex with no until must outlast the ends of its other rows. */
  private Hold hold(Op op, Layout layout, @Nullable String edge, long until) {
    if (op == Op.ADD_VERTEX
        && until == NO_TIME
        && layout.until >= 0
        && options.untils() == ReadOptions.Untils.APPLIED) {
      return new Hold(null, ChangeColumns.FOR_EVER);
    }
    return edge == null && until == NO_TIME ? Hold.NONE : new Hold(edge, until);
  }

  private boolean isSymmetric(Row row, Layout layout) {
    return symmetric || layout.symmetric || row.text(layout.label).equalsIgnoreCase("undirected");
  }

  /** The end that a vertex op is about. Only with id spaces can it be the target. */
  private Role vertexRole(Row row, Layout layout) throws BadRecord {
    if (row.isAbsent(layout.target) || row.text(layout.target).equals("-")) {
      return Role.SOURCE;
    }
    if (ids.hasSpaces() && row.isEmpty(layout.source)) {
      return Role.TARGET;
    }
    if (!row.text(layout.target).equals(row.text(layout.source))) {
      throw new BadRecord("a vertex op takes a source alone, but there is also a target");
    }
    return Role.SOURCE;
  }

  private double weight(Row row, int column) throws BadRecord {
    if (row.isNumber(column)) {
      return (double) row.number(column);
    }
    if (row.isEmpty(column)) {
      return 1;
    }
    if (Double.isFinite(row.real(column))) {
      return row.real(column);
    }
    String text = row.text(column).strip();
    return Row.meansAbsent(text) ? 1 : numbers.weight(text);
  }
}
