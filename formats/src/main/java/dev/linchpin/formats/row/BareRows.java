package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Notices;
import dev.linchpin.formats.reading.Role;

/** Rows of which nothing says what the columns are: two ends, perhaps after an op. */
public final class BareRows {
  /** A source and a target. */
  public static final Layout ENDS = Layout.of(Role.SOURCE, Role.TARGET);

  /** An op, a source and a target. */
  public static final Layout LEADING_OP = Layout.of(Role.OP, Role.SOURCE, Role.TARGET);

  private BareRows() {}

  /** Tells the user, once, that a row has more values than are read. */
  public static void noteFurtherColumns(Notices notices) {
    notices.once(
        "columns", () -> "the columns after the target are left out; --columns says what they are");
  }

  /** Refuses a row with no known op whose first value may well be an op that is not known. */
  public static void refuseUnknownOp(Row row) throws BadRecord {
    if (row.width() < 3 || row.isNumber(0) || Numbers.isNumeric(row.text(0))) {
      return;
    }
    String third = row.text(2);
    if (Numbers.isNumeric(third) ? Numbers.isNumeric(row.text(1)) : !WrittenDates.isDate(third)) {
      throw new BadRecord(
          Excerpts.quote(row.text(0))
              + " may be an unknown op or the source; say which with --ops or --columns");
    }
  }
}
