package dev.linchpin.formats.nested;

import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Condition;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.ReadContext;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/** Refuses the captured values that are not what they seem. */
final class CaptureChecks {
  private static final String UNAVAILABLE = "__debezium_unavailable_value";
  private static final List<Role> ENDS = List.of(Role.SOURCE, Role.TARGET);
  private static final List<Role> DECODED =
      List.of(Role.SOURCE, Role.TARGET, Role.GRAPH, Role.WEIGHT);

  // From 1980 to 2243. As seconds, all of these would fall on the first two days of 1970.
  private static final long FIRST_DAY = 3650;
  private static final long LAST_DAY = 100_000;

  private final ReadOptions options;
  private final RecordKey key;
  private final RowDecoder decoder;
  private final FlatRecord record;
  private final Row row;

  CaptureChecks(ReadContext context, FlatRecord record) {
    options = context.options();
    key = context.evidence().key();
    decoder = context.rows();
    this.record = record;
    row = record.row;
  }

  /** Fails if a column that is read holds a placeholder, or a value that only a schema explains. */
  void refuseEncoded(Layout layout, Envelope envelope) throws BadRecord {
    if (!envelope.isDebezium()) {
      return;
    }
    for (int column : layout.columnsRead()) {
      if (row.isNumber(column) || row.isTime(column)) {
        continue;
      }
      String value = row.text(column);
      if (value.equals(UNAVAILABLE)) {
        throw new BadRecord(
            "%s is Debezium's placeholder for a value that the database did not send; set the table's replica identity to full (ALTER TABLE ... REPLICA IDENTITY FULL)"
                .formatted(Excerpts.quote(layout.name(column))));
      }
      if (!record.hasSchema() && isEncodedNumber(value) && isDecoded(layout, column)) {
        throw new BadRecord(
            "%s is %s, which looks like a decimal in base64; set the connector's decimal.handling.mode to string, or keep the records' schemas"
                .formatted(Excerpts.quote(layout.name(column)), Excerpts.quote(value)));
      }
    }
    if (looksLikeDays(layout.time)) {
      decoder.times().refuse(days(layout.time));
    }
    if (looksLikeDays(layout.until)) {
      if (options.untils() == ReadOptions.Untils.APPLIED) {
        throw days(layout.until);
      }
      decoder.times().refuse(days(layout.until));
    }
  }

  /** Whether an end is null, so that the row makes no link. */
  boolean hasNullEnd(Layout layout) {
    return isNull(layout, Role.SOURCE) || isNull(layout, Role.TARGET);
  }

  /** Stops at an end that is zero where a null is written so too, as it would join strangers. */
  void refuseZeroEnds(Layout layout) throws BadRecord {
    for (Role end : ENDS) {
      for (int column : layout.columnsRead()) {
        if (mayStandForNull(column)
            && layout.columns(end).anyMatch(each -> each == column)
            && !decoder.isIgnored(row, layout, end)
            && !key.holds(layout, column)) {
          throw zeroOrNull(layout, column, "--ignore-ids 0");
        }
      }
    }
  }

  /** The same for a zero that a condition tests for being null. */
  void refuseZeroTested(Layout layout) throws BadRecord {
    for (int i = 0; i < layout.tested.length; i++) {
      Condition condition = options.where().get(i);
      if (condition.value().isEmpty() && mayStandForNull(layout.tested[i])) {
        throw zeroOrNull(layout, layout.tested[i], "--where " + Excerpts.forShell(condition + "0"));
      }
    }
  }

  private BadRecord zeroOrNull(Layout layout, int column, String flag) {
    return Assumption.REAL_ZEROS.stop(
        "%s is 0, which is also how Protobuf has a NULL unless the converter has optional.for.nullables=true"
            .formatted(Excerpts.quote(layout.name(column))),
        "if 0 always stands for NULL, give " + flag);
  }

  private boolean mayStandForNull(int column) {
    return record.hasZeroForNull()
        && row.isNumber(column)
        && row.number(column) == 0
        && !options.assumes(Assumption.REAL_ZEROS);
  }

  private boolean isNull(Layout layout, Role end) {
    int[] parts = layout.parts(end);
    return parts == null ? isNull(layout.get(end)) : Arrays.stream(parts).anyMatch(this::isNull);
  }

  private boolean isNull(int column) {
    return row.isNull(column) || (column >= 0 && record.hasZeroForNull() && row.isEmpty(column));
  }

  /** An edge's id need only be the same each time, whatever its form. */
  private static boolean isDecoded(Layout layout, int column) {
    return DECODED.stream().flatMapToInt(layout::columns).anyMatch(c -> c == column)
        || Arrays.stream(layout.tested).anyMatch(c -> c == column);
  }

  /** Up to eight bytes with padding, and no text. Longer ones are hashes, or UUIDs as bytes. */
  private static boolean isEncodedNumber(String value) {
    if (!value.endsWith("=") || !value.matches("(?=(.{4}){1,3}$)[A-Za-z0-9+/]+==?")) {
      return false;
    }
    String bytes = new String(Base64.getDecoder().decode(value), StandardCharsets.ISO_8859_1);
    return !bytes.matches("\\p{Print}{4,}");
  }

  private boolean looksLikeDays(int column) {
    return options.timeUnit() == null
        && options.timeFormat() == null
        && row.isNumber(column)
        && row.number(column) >= FIRST_DAY
        && row.number(column) <= LAST_DAY;
  }

  private BadRecord days(int column) {
    return new BadRecord(
        "the time %d looks like a date, which Debezium writes as days; give --time-unit d, or s if it counts seconds"
            .formatted(row.number(column)));
  }
}
