package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.OpWords.Verb;

/** Rows of which nothing says what the columns are: two ends, perhaps after an op. */
public final class BareRows {
  public static final Layout ENDS = Layout.of(Role.SOURCE, Role.TARGET);
  public static final Layout LEADING_OP = Layout.of(Role.OP, Role.SOURCE, Role.TARGET);

  static {
    LEADING_OP.key = 3;
  }

  private BareRows() {}

  /** The layout of a row that stands by itself. */
  public static Layout layoutOf(Row row, OpWords ops) throws BadRecord {
    Layout layout = startsWithOp(row, ops) ? LEADING_OP : ENDS;
    if (layout.op < 0) {
      refuseUnknownOp(row);
    }
    checkFurtherValue(row, layout, ops);
    return layout;
  }

  /** A letter is an op only as databases write it, before two ids. */
  public static boolean startsWithOp(Row row, OpWords ops) {
    if (row.isNumber(0)) {
      return false;
    }
    String word = row.text(0);
    Verb verb = word.endsWith("1") ? ops.find(word) : ops.findWord(word);
    if (verb == null && row.size() > 2 && word.length() == 1 && "IUD".contains(word)) {
      return Numbers.isNumeric(row.text(1)) == Numbers.isNumeric(row.text(2));
    }
    return verb != null && (row.size() > 2 || verb.isOfVertex());
  }

  /** Refuses a row with no known op whose first value may well be an op that is not known. */
  public static void refuseUnknownOp(Row row) throws BadRecord {
    if (row.width() < 3 || row.isNumber(0) || Numbers.isNumeric(row.text(0))) {
      return;
    }
    String third = row.text(2);
    if (Numbers.isNumeric(third) ? Numbers.isNumeric(row.text(1)) : !WrittenDates.isDate(third)) {
      throw new BadRecord(
          "%q may be an unknown op or the source; say which with --ops or --columns", row.text(0));
    }
  }

  /** Fails if the value after the ends, which is left out, says that the row is no link. */
  public static void checkFurtherValue(Row row, Layout layout, OpWords ops) throws BadRecord {
    if (layout.op < 0 && row.startsWithLetter(2)) {
      String word = row.text(2);
      if (ops.findWord(word) == Verb.REMOVE || StatusColumns.NOT_LIVE.test(word)) {
        throw BadRecord.ambiguous(
            "column 3 is %q, so the row may be no link; give --columns source,target,op if it holds ops, or --columns source,target,kind --where %w; or, to read it as it is, give --columns source,target,_",
            word, "kind!=" + word);
      }
    }
  }
}
