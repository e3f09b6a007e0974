package dev.linchpin.formats.nested;

import static dev.linchpin.formats.capture.SeenRows.LINKING;
import static dev.linchpin.formats.capture.SeenRows.SKIPPED;
import static dev.linchpin.formats.reading.Assumption.FULL_DELETES;

import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowHash;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Tells whether the old row of a change has its own values. Under PostgreSQL's default replica
 * identity it has the table's key, and the other columns are made up: blank, or their defaults.
 *
 * <p>A record with no schema hides those defaults, so any value may be one. A default is the same
 * in every such delete, so a column that has had two values in old rows has real ones.
 */
final class OldRows {
  private static final Role[] EDGE = {Role.SOURCE, Role.TARGET, Role.GRAPH};
  // What the connector puts in a column that may not be null, and that it was not sent.
  private static final Pattern BLANK =
      Pattern.compile("|0|false|0{8}(-0{4}){3}-0{12}|1970-01-01T00:00:00Z");

  private final CaptureDecoder change;
  private final ReadOptions options;
  private final RecordKey key;
  private final Row row;
  private final Map<String, String> firstValues = new HashMap<>();
  private final Set<String> varied = new HashSet<>();

  OldRows(CaptureDecoder change) {
    this.change = change;
    options = change.options;
    key = change.key;
    row = change.row;
  }

  /** Whether the deletes of the current record's table may have defaults that do not show. */
  boolean mayHideDefaults() {
    return change.mayGiveKeyOnly()
        && !change.record.hasDefaults()
        && !options.assumes(FULL_DELETES);
  }

  /** Whether a delete of this row could name another edge by them. */
  boolean mayMislead(Layout layout) {
    return mayHideDefaults() && namingColumns(layout).findAny().isPresent();
  }

  /** Takes note of the old row of the current record. */
  void observe() {
    for (int column : mayHideDefaults() ? change.before.columnsRead() : new int[0]) {
      String name = change.before.name(column);
      String value = row.text(column);
      if (!firstValues.computeIfAbsent(name, unused -> value).equals(value)) {
        varied.add(name);
      }
    }
  }

  /** Whether the old row does not name its edge. One missing end may be meant to be ignored. */
  boolean lacksEnds(Layout before) {
    boolean lacksOne = row.isEmpty(before.source) || row.isEmpty(before.target);
    return (lacksOne && !options.ignoresMissingEnds()) || hasBlankEnds(before);
  }

  boolean hasBlankEnds(Layout before) {
    return isBlank(before.source) && isBlank(before.target);
  }

  /** A delete that is passed over would leave its edge for good. */
  BadRecord deleteLacks(String what) {
    String reason = "the delete does not say which edge it was: 'before' lacks %s; %s";
    String asItIs = "; or, to reject such deletes and go on, give --assume full-deletes";
    return options.assumes(FULL_DELETES)
        ? new BadRecord(reason, what, advice())
        : BadRecord.stop(reason + asItIs, what, advice());
  }

  /** Stops at a delete whose columns of these roles may be made up. */
  void refuseDefaults(Role... roles) throws BadRecord {
    Layout before = change.before;
    if (ArrayUtils.contains(roles, Role.GRAPH) && before.graph < 0 && options.namesGraph()) {
      throw deleteLacks("the graph");
    }
    for (int column : before.columns(roles).filter(this::mayBeMadeUp).toArray()) {
      if (change.mayGiveKeyOnly() && !key.contains(before, column) && !isWhole()) {
        if (ArrayUtils.contains(before.parts(Role.GRAPH), column)
            && row.isEmpty(column)
            && !row.isNull(column)) {
          throw deleteLacks("the graph");
        }
        if (!options.assumes(FULL_DELETES)) {
          throw mayBeDefault("", column);
        }
      }
    }
  }

  /**
   * Has the run stop at a delete that may have a hidden default, unless such a row has been read.
   *
   * @param differs whether the row was read with other values, which makes any of them suspect
   */
  void requireRowWasRead(long hash, boolean differs) throws BadRecord {
    int[] suspect =
        namingColumns(change.before).filter(c -> mayHideDefaults() && !hasVaried(c)).toArray();
    if (suspect.length > 0 && (differs || !isSurelyWhole())) {
      BadRecord stop = mayBeDefault(", and no such row has been read", suspect);
      change.reports.expect(change.graph(change.before), hash, stop, change.handler);
    }
  }

  /** Whether a delete that fails a condition is of a row that passed; stops if that is unknown. */
  boolean passedAllTheSame() throws BadRecord {
    Layout before = change.before;
    // A row that says nothing but which edge it was lacks the fields to test.
    if (!change.mayGiveKeyOnly() || columns().allMatch(c -> isOfEdge(c) || mayBeMadeUp(c))) {
      return change.mayGiveKeyOnly();
    }
    int marks = change.seen.marks(RowHash.ofEdge(row, before)) & (LINKING | SKIPPED);
    if (options.assumes(FULL_DELETES)
        || IntStream.of(before.tested).allMatch(this::isOwn)
        || isSurelyWhole()
        || (marks == SKIPPED && !hasBlankEnds(before))) {
      return false;
    }
    if (marks == LINKING && key.containsEdge(before)) {
      return true;
    }
    throw FULL_DELETES.stop(
        "a delete fails --where, but its values may only be the columns' defaults; %s", advice());
  }

  /** Whether the column has a value that a delete might have been given. */
  boolean mayBeMadeUp(int column) {
    return isBlank(column) || change.record.holdsDefault(column);
  }

  /** How to make the database tell what a row was. */
  String advice() {
    if (row.text(change.envelope.marks().connector()).equals("mongodb") && !options.edgeIsKey) {
      return "capture pre-images (capture.mode=change_streams_update_full_with_pre_image), or give --fields edge=@key";
    }
    return CaptureDecoder.FULL_IDENTITY + (options.edgeIsKey ? "" : ", or " + key.adviseEdgeIds());
  }

  private boolean isBlank(int column) {
    return (row.isNumber(column) || row.isTime(column))
        ? row.number(column) == 0
        : BLANK.matcher(row.text(column)).matches();
  }

  private boolean hasVaried(int column) {
    return varied.contains(change.before.name(column));
  }

  private boolean isOwn(int column) {
    boolean shownReal = column < 0 || (change.record.hasDefaults() && !mayBeMadeUp(column));
    return shownReal || hasVaried(column) || key.contains(change.before, column);
  }

  /** The columns that say which edge a row makes, and are not known to be in the key. */
  private IntStream namingColumns(Layout layout) {
    IntStream columns = layout.columns(EDGE);
    if (options.hasEdgeIds()) {
      // Where no key shows, it is the edge id, unless another column is called id.
      int id = layout.columnNamedId();
      boolean idIsKey =
          key.names().isEmpty() && (id < 0 || ArrayUtils.contains(layout.parts(Role.EDGE), id));
      columns = idIsKey ? layout.columns(Role.GRAPH) : layout.columns(Role.EDGE, Role.GRAPH);
    }
    return columns.filter(column -> !key.contains(layout, column));
  }

  /** Whether a column outside the table's key has a value that is not made up. */
  private boolean isWhole() {
    Layout before = change.before;
    if (key.names().isEmpty()) {
      // No key has both an id of its own and an end.
      int id = before.columnNamedId();
      return !mayBeMadeUp(id)
          && !isOfEdge(id)
          && !(mayBeMadeUp(before.source) && mayBeMadeUp(before.target));
    }
    return !hasBlankEnds(before)
        && columns()
            .filter(c -> change.record.hasDefaults() || c == before.source || c == before.target)
            .anyMatch(column -> !mayBeMadeUp(column) && !key.contains(before, column));
  }

  /**
   * The same where defaults may be hidden. An end has then to have varied, or else both ends would
   * need defaults, and different ones.
   */
  private boolean isSurelyWhole() {
    Layout before = change.before;
    int[] outside =
        IntStream.of(before.source, before.target).filter(c -> !key.contains(before, c)).toArray();
    long values =
        IntStream.of(outside).filter(c -> !isBlank(c)).mapToObj(row::text).distinct().count();
    return isWhole()
        && (change.record.hasDefaults()
            || IntStream.of(outside).anyMatch(this::hasVaried)
            || values == 2);
  }

  private BadRecord mayBeDefault(String further, int... columns) {
    StringJoiner values = new StringJoiner(" and ");
    for (int c : columns) {
      String value = row.isNull(c) ? "null" : Excerpts.quote(row.text(c));
      values.add(value + " for " + Excerpts.quote(change.before.name(c)));
    }
    return FULL_DELETES.stop(
        "a delete has %s, %swhich may only be the column's default%s; %s",
        values, columns.length > 1 ? "one of " : "", further, advice());
  }

  private IntStream columns() {
    return IntStream.range(0, row.size())
        .filter(change.envelope.isInRow())
        .filter(column -> !change.before.name(column).matches("(?s)|__.*"));
  }

  private boolean isOfEdge(int column) {
    return change.before.columns(EDGE).anyMatch(each -> each == column);
  }
}
