package dev.linchpin.formats.nested;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.capture.RowReports;
import dev.linchpin.formats.capture.SeenRows;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.BufferedChanges;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Condition;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.ReadContext;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** Turns the changes that were captured from a table of edges into adds and removals. */
abstract class CaptureDecoder {
  private static final String UNAVAILABLE = "__debezium_unavailable_value";
  static final String FULL_IDENTITY =
      "set the table's replica identity to full (ALTER TABLE ... REPLICA IDENTITY FULL)";
  // From 1980 to 2243. As seconds, all of these would fall on the first two days of 1970.
  private static final long FIRST_DAY = 3650;
  private static final long LAST_DAY = 100_000;

  final ReadOptions options;
  final RowDecoder decoder;
  final RecordKey key;
  final SeenRows seen;
  final RowReports reports;
  final FlatRecord record;
  final Row row;
  final OldRows oldRows;
  // A whole file, unlike a topic, is always read from its start.
  final boolean wholeFile;
  private boolean sawEnds;

  // Of the current record. One with no envelope has NONE.
  Envelope envelope = Envelope.NONE;
  Layout before = BareRows.ENDS;
  Layout after = BareRows.ENDS;
  long time;
  ChangeHandler handler = new BufferedChanges();

  CaptureDecoder(ReadContext context, FlatRecord record, boolean wholeFile) {
    this.record = record;
    this.wholeFile = wholeFile;
    options = context.options();
    decoder = context.rows();
    key = context.key();
    seen = context.seen();
    reports = context.reports();
    row = record.row;
    oldRows = new OldRows(this);
  }

  /** A row links if it passes every condition and has no null end. */
  abstract void create(boolean links) throws BadRecord;

  abstract void update(boolean links) throws BadRecord;

  abstract void delete() throws BadRecord;

  /** Takes note of a plain row that may be a flattened one, and stops if it replaces an edge. */
  abstract void checkUnmarked(boolean links, boolean surelyCaptured) throws BadRecord;

  final void decode(Layout layout, Envelope its, ChangeHandler out) throws BadRecord {
    Envelope.Kind kind = observe(layout, its);
    if (kind == null) {
      decoder.skip(out);
      return;
    }
    BufferedChanges halves = new BufferedChanges();
    handler = kind == Envelope.Kind.UPDATE ? halves : out;
    decoder.times.beginCapture(envelope.timeOf(row));
    try {
      switch (kind) {
        case CREATE, UPDATE -> {
          refuseEncoded(after);
          time = decoder.times.of(row, after, envelope.timeOf(row));
          if (kind == Envelope.Kind.CREATE) {
            create(links());
          } else {
            time = updateTime();
            update(links());
          }
        }
        case DELETE -> {
          refuseEncoded(before);
          time = endOfOldRow();
          delete();
        }
        case TRUNCATE -> {
          if (!options.assumes(Assumption.HARMLESS_TRUNCATES)) {
            throw Assumption.HARMLESS_TRUNCATES.stop(
                "a table was truncated or dropped, which names no edges to remove; start from a new snapshot with a new --state-dir, or pick the table of edges with --where");
          }
        }
        case NOTHING -> {}
      }
      halves.handTo(out);
    } finally {
      decoder.times.endCapture();
    }
  }

  /** Takes note of a record, in its turn or ahead. Its kind is null if it is of another table. */
  final Envelope.@Nullable Kind observe(Layout layout, Envelope its) throws BadRecord {
    // Such a row may have the id of one of ours, and must not remove it.
    if (!decoder.passes(row, its.outside(), /* lackingPasses= */ true)) {
      return null;
    }
    begin(layout, its);
    Envelope.Kind kind = envelope.kindOf(row, decoder.words);
    if (kind == Envelope.Kind.DELETE || (kind == Envelope.Kind.UPDATE && !isFlattened())) {
      oldRows.observe();
    }
    return kind;
  }

  /**
   * By default a flattened row has no mark, and is read as a plain one. Stops if that is wrong, and
   * returns whether it may be such a row that makes a link.
   */
  final boolean checkUnmarked(Layout layout) throws BadRecord {
    boolean surelyCaptured = record.isDebeziumRow();
    if (!surelyCaptured && !key.looksLikeJson()) {
      return false;
    }
    begin(layout, Envelope.NONE);
    boolean links =
        surelyCaptured ? passes() : decoder.passes(row, layout, /* lackingPasses= */ false);
    // A captured table's key is most often its id.
    checkUnmarked(
        links,
        surelyCaptured
            || (key.contains(layout, layout.columnNamedId()) && key.names().size() == 1));
    return links;
  }

  private boolean links() throws BadRecord {
    return passes() && (options.ignoresMissingEnds() || !hasNullEnd(after));
  }

  private boolean passes() throws BadRecord {
    refuseZeroTested();
    // Maxwell may leave a null end out.
    boolean lacksOneEnd =
        sawEnds
            && after.source >= 0
            && after.target < 0
            && envelope.producer() == Envelope.Producer.MAXWELL;
    if (!decoder.passes(row, after, /* lackingPasses= */ false) || lacksOneEnd) {
      return false;
    }
    if (!after.hasEnds()) {
      throw new NestedEnds(record.fields(), after.names).notFound();
    }
    sawEnds = true;
    refuseZeroEnds(after);
    return true;
  }

  /**
   * Both halves of an update take one time, which is not before the row's last. A time column that
   * has moved on gives it. One that has not says when the row was made, and the commit does.
   */
  private long updateTime() throws BadRecord {
    long last = decoder.times.ifValid(row, before.time);
    if (time > last || last == NO_TIME || isFlattened()) {
      return time;
    }
    long until = decoder.times.ifValid(row, after.until);
    return until == NO_TIME ? endOfOldRow() : Math.min(endOfOldRow(), Math.max(until, last));
  }

  /** When a row ceased to be as it was: at the commit, but never before its own time. */
  private long endOfOldRow() throws BadRecord {
    long commit = envelope.timeOf(row);
    return before.time >= 0 && !envelope.isInRow().test(before.time)
        ? decoder.times.of(row, before, commit)
        : decoder.times.of(
            row, BareRows.ENDS, Math.max(commit, decoder.times.ifValid(row, before.time)));
  }

  private void begin(Layout layout, Envelope its) {
    envelope = its;
    before = its.before();
    after = layout;
  }

  boolean isFlattened() {
    return envelope.producer() == Envelope.Producer.FLATTENED;
  }

  /** Whether the old row may hold the table's key alone, and defaults for the other columns. */
  boolean mayGiveKeyOnly() {
    return isFlattened() || row.text(envelope.marks().connector()).equals("postgresql");
  }

  void apply(Op op, Layout layout) throws BadRecord {
    decoder.decode(row, layout, op, time, handler);
  }

  String graph(Layout layout) throws BadRecord {
    return decoder.ids.graph(row, layout);
  }

  boolean hasNullEnd(Layout layout) {
    return hasNull(layout.parts(Role.SOURCE)) || hasNull(layout.parts(Role.TARGET));
  }

  /** Fails if a column that is read holds a placeholder, or a value that only a schema explains. */
  void refuseEncoded(Layout layout) throws BadRecord {
    if (!envelope.isDebezium()) {
      return;
    }
    for (int column : layout.columnsRead()) {
      String value = row.isNumber(column) || row.isTime(column) ? "" : row.text(column);
      if (value.equals(UNAVAILABLE)) {
        throw new BadRecord(
            "%q is Debezium's placeholder for a value that the database did not send; %s",
            layout.name(column), FULL_IDENTITY);
      }
      if (!record.hasSchema() && isEncodedNumber(value) && isDecoded(layout, column)) {
        throw new BadRecord(
            "%q is %q, which looks like a decimal in base64; set the connector's decimal.handling.mode to string, or keep the records' schemas",
            layout.name(column), value);
      }
    }
    for (int column : new int[] {layout.time, layout.until}) {
      long number = row.isNumber(column) && options.timeUnit == null ? row.number(column) : 0;
      if (number >= FIRST_DAY && number <= LAST_DAY && options.timeFormat == null) {
        BadRecord days =
            new BadRecord(
                "the time %s looks like a date, which Debezium writes as days; give --time-unit d, or s if it counts seconds",
                number);
        if (column == layout.until && options.untils == ReadOptions.Untils.APPLIED) {
          throw days;
        }
        decoder.times.refuse(days);
      }
    }
  }

  /** Stops at an end that is zero where a null is written so too, as it would join strangers. */
  void refuseZeroEnds(Layout layout) throws BadRecord {
    for (Role end : List.of(Role.SOURCE, Role.TARGET)) {
      for (int column : layout.parts(end)) {
        if (mayStandForNull(column)
            && decoder.ids.end(row, layout, end) != null
            && !key.contains(layout, column)) {
          throw zeroOrNull(layout.name(column), "--ignore-ids", "0");
        }
      }
    }
  }

  /** The same for a zero of the new row that a condition tests for being null. */
  void refuseZeroTested() throws BadRecord {
    for (int i = 0; i < after.tested.length; i++) {
      Condition condition = options.where.get(i);
      if (condition.value().isEmpty() && mayStandForNull(after.tested[i])) {
        throw zeroOrNull(after.name(after.tested[i]), "--where", condition + "0");
      }
    }
  }

  private static BadRecord zeroOrNull(String name, String flag, String value) {
    return Assumption.REAL_ZEROS.stop(
        "%q is 0, which is also how Protobuf has a NULL unless the converter has optional.for.nullables=true; if 0 always stands for NULL, give %s %w",
        name, flag, value);
  }

  private boolean mayStandForNull(int column) {
    return record.hasZeroForNull()
        && row.isNumber(column)
        && row.number(column) == 0
        && !options.assumes(Assumption.REAL_ZEROS);
  }

  private boolean hasNull(int[] columns) {
    return IntStream.of(columns)
        .anyMatch(c -> row.isNull(c) || (c >= 0 && record.hasZeroForNull() && row.isEmpty(c)));
  }

  /** An edge's id need only be the same each time, whatever its form. */
  private static boolean isDecoded(Layout layout, int column) {
    return layout
            .columns(Role.SOURCE, Role.TARGET, Role.GRAPH, Role.WEIGHT)
            .anyMatch(c -> c == column)
        || ArrayUtils.contains(layout.tested, column);
  }

  /** Up to eight bytes with padding, and no text. Longer ones are hashes, or UUIDs as bytes. */
  private static boolean isEncodedNumber(String value) {
    return value.endsWith("=")
        && value.matches("(?=(.{4}){1,3}$)[A-Za-z0-9+/]+==?")
        && !new String(Base64.getDecoder().decode(value), StandardCharsets.ISO_8859_1)
            .matches("\\p{Print}{4,}");
  }
}
