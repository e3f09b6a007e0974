package dev.linchpin.formats.nested;

import static dev.linchpin.formats.capture.SeenRows.LINKING;
import static dev.linchpin.formats.capture.SeenRows.SKIPPED;
import static dev.linchpin.formats.reading.Assumption.FULL_DELETES;

import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.capture.Remedies;
import dev.linchpin.formats.capture.SeenRows;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowHash;
import dev.linchpin.formats.spi.ReadContext;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether the old row of a change has its own values. Under PostgreSQL's default replica
 * identity it has the table's key, and the other columns are made up: blank, or their defaults.
 */
final class OldRows {
  private static final List<Role> EDGE = List.of(Role.SOURCE, Role.TARGET, Role.GRAPH);

  /** What the connector puts in a column that may not be null, and that it was not sent. */
  private static final Pattern BLANK =
      Pattern.compile("|0|false|0{8}(-0{4}){3}-0{12}|1970-01-01T00:00:00Z");

  private final ReadOptions options;
  private final RecordKey key;
  private final SeenRows seen;
  private final FlatRecord record;
  private final Row row;
  private final HiddenDefaults hidden;

  OldRows(ReadContext context, FlatRecord record, HiddenDefaults hidden) {
    options = context.options();
    key = context.evidence().key();
    seen = context.evidence().seen();
    this.record = record;
    row = record.row;
    this.hidden = hidden;
  }

  /** Whether the old row does not name its edge. One missing end may be meant to be ignored. */
  boolean lacksEnds(Layout before) {
    boolean lacksOne = row.isEmpty(before.source) || row.isEmpty(before.target);
    return (lacksOne && !options.ignoresMissingEnds()) || hasBlankEnds(before);
  }

  boolean hasBlankEnds(Layout before) {
    return isBlank(before.source) && isBlank(before.target);
  }

  BadRecord updateLacksEnds(Envelope envelope) {
    return new BadRecord(
        "the update does not say which edge it was: 'before' lacks the ends; "
            + envelope.advice(row, key));
  }

  /** A delete that is passed over would leave its edge for good. */
  BadRecord deleteLacks(Envelope envelope, String what) {
    String reason =
        "the delete does not say which edge it was: 'before' lacks %s; %s"
            .formatted(what, advice(envelope));
    return options.assumes(FULL_DELETES)
        ? new BadRecord(reason)
        : BadRecord.stop(
            reason
                + "; or, to reject such deletes and go on, give --assume "
                + FULL_DELETES.word());
  }

  /** Stops at a delete whose columns of these roles may be made up. */
  void refuseDefaults(RecordShape shape, Envelope envelope, List<Role> roles) throws BadRecord {
    Layout before = envelope.before();
    if (roles.contains(Role.GRAPH) && before.graph < 0 && options.namesGraph()) {
      throw deleteLacks(envelope, "the graph");
    }
    if (!envelope.mayGiveKeyOnly(row)) {
      return;
    }
    for (Role role : roles) {
      for (int column : before.columns(role).filter(this::mayBeMadeUp).toArray()) {
        if (key.holds(before, column) || isWhole(shape, before)) {
          continue;
        }
        if (role == Role.GRAPH && row.isEmpty(column) && !row.isNull(column)) {
          throw deleteLacks(envelope, "the graph");
        }
        if (!options.assumes(FULL_DELETES)) {
          throw mayBeDefault(envelope, "", column);
        }
      }
    }
  }

  /**
   * The stop for a delete that may have a {@link HiddenDefaults hidden default}, should no such row
   * have been read; null if it has none.
   *
   * @param differs whether the row was read with other values, which makes any of them doubtful
   */
  @Nullable BadRecord unlessRowWasRead(RecordShape shape, Envelope envelope, boolean differs) {
    int[] columns = hidden.doubtfulColumns(envelope);
    return columns.length == 0 || (!differs && isSurelyWhole(shape, envelope.before()))
        ? null
        : mayBeDefault(envelope, ", and no such row has been read", columns);
  }

  /** Whether a delete that fails a condition is of a row that passed; stops if that is unknown. */
  boolean passedAllTheSame(RecordShape shape, Envelope envelope) throws BadRecord {
    Layout before = envelope.before();
    if (!envelope.mayGiveKeyOnly(row)) {
      return false;
    }
    if (isKeyOnly(shape, before)) {
      return true;
    }
    if (options.assumes(FULL_DELETES)
        || Arrays.stream(before.tested).allMatch(column -> isOwn(before, column))
        || isSurelyWhole(shape, before)) {
      return false;
    }
    int marks = seen.marks(RowHash.ofEdge(row, before)) & (LINKING | SKIPPED);
    if (marks == SKIPPED && !hasBlankEnds(before)) {
      return false;
    }
    if (marks == LINKING && key.holdsEdge(before)) {
      return true;
    }
    throw FULL_DELETES.stop(
        "a delete fails --where, but its values may only be the columns' defaults",
        advice(envelope));
  }

  /** Whether a column of this role has a value that a delete might have been given. */
  boolean mayBeMadeUp(Layout layout, Role role) {
    return layout.columns(role).anyMatch(this::mayBeMadeUp);
  }

  boolean mayBeMadeUp(int column) {
    return isBlank(column) || record.holdsDefault(column);
  }

  private boolean isBlank(int column) {
    return (row.isNumber(column) || row.isTime(column))
        ? row.number(column) == 0
        : BLANK.matcher(row.text(column)).matches();
  }

  private boolean isOwn(Layout before, int column) {
    return column < 0
        || (record.hasDefaults() && !mayBeMadeUp(column))
        || hidden.hasVaried(before, column)
        || key.holds(before, column);
  }

  /** Whether a deleted row says nothing but which edge it was, and so lacks the fields to test. */
  private boolean isKeyOnly(RecordShape shape, Layout before) {
    return columns(shape, before)
        .filter(column -> !isOfEdge(before, column))
        .allMatch(this::mayBeMadeUp);
  }

  /** Whether a column outside the table's key has a value that is not made up. */
  private boolean isWhole(RecordShape shape, Layout before) {
    if (hasBlankEnds(before)) {
      return false;
    }
    if (key.names().isEmpty()) {
      // No key has both an id of its own and an end.
      int id = before.columnNamedId();
      return !mayBeMadeUp(id)
          && !isOfEdge(before, id)
          && !(mayBeMadeUp(before.source) && mayBeMadeUp(before.target));
    }
    return columns(shape, before)
        .filter(c -> record.hasDefaults() || c == before.source || c == before.target)
        .anyMatch(column -> !mayBeMadeUp(column) && !key.holds(before, column));
  }

  /**
   * The same where defaults may be hidden. An end has then to have varied, or else both ends would
   * need defaults, and different ones.
   */
  private boolean isSurelyWhole(RecordShape shape, Layout before) {
    if (!isWhole(shape, before)) {
      return false;
    }
    int[] outside =
        IntStream.of(before.source, before.target).filter(c -> !key.holds(before, c)).toArray();
    return record.hasDefaults()
        || Arrays.stream(outside).anyMatch(column -> hidden.hasVaried(before, column))
        || Arrays.stream(outside).filter(c -> !isBlank(c)).mapToObj(row::text).distinct().count()
            == 2;
  }

  private BadRecord mayBeDefault(Envelope envelope, String further, int... columns) {
    String values =
        Arrays.stream(columns)
            .mapToObj(
                column ->
                    (row.isNull(column) ? "null" : Excerpts.quote(row.text(column)))
                        + " for "
                        + Excerpts.quote(envelope.before().name(column)))
            .collect(Collectors.joining(" and "));
    return FULL_DELETES.stop(
        "a delete has %s, %s may only be the column's default%s"
            .formatted(values, columns.length > 1 ? "one of which" : "which", further),
        advice(envelope));
  }

  private IntStream columns(RecordShape shape, Layout before) {
    return IntStream.range(0, row.size())
        .filter(shape::isInRow)
        .filter(column -> !before.name(column).isEmpty() && !before.name(column).startsWith("__"));
  }

  private static boolean isOfEdge(Layout before, int column) {
    return EDGE.stream().flatMapToInt(before::columns).anyMatch(each -> each == column);
  }

  private String advice(Envelope envelope) {
    return options.edgeIsKey() ? Remedies.FULL_IDENTITY : envelope.advice(row, key);
  }
}
