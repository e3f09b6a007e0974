package dev.linchpin.formats.nested;

import dev.linchpin.core.Op;
import dev.linchpin.formats.capture.RecordKey;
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

/** The captured change that is being read, with what is known of its table. Reused. */
final class CapturedRecord {
  private static final String UNAVAILABLE = "__debezium_unavailable_value";
  static final String FULL_IDENTITY =
      "set the table's replica identity to full (ALTER TABLE ... REPLICA IDENTITY FULL)";
  // From 1980 to 2243. As seconds, all of these would fall on the first two days of 1970.
  private static final long FIRST_DAY = 3650;
  private static final long LAST_DAY = 100_000;

  final ReadContext context;
  final ReadOptions options;
  final RowDecoder decoder;
  final RecordKey key;
  final SeenRows seen;
  final FlatRecord record;
  final Row row;
  // A whole file, unlike a topic, is always read from its start.
  final boolean wholeFile;

  Envelope envelope = Envelope.NONE;
  Layout before = BareRows.ENDS;
  Layout after = BareRows.ENDS;
  long time;
  ChangeHandler handler = new BufferedChanges();

  CapturedRecord(ReadContext context, FlatRecord record, boolean wholeFile) {
    this.context = context;
    this.record = record;
    this.wholeFile = wholeFile;
    options = context.options();
    decoder = context.rows();
    key = context.key();
    seen = context.seen();
    row = record.row;
  }

  /** Moves on to a record whose row is as this layout says. One with no envelope has NONE. */
  void begin(Layout layout, Envelope its) {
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
            && !key.holds(layout, column)) {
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
