package dev.linchpin.connectors.format;

import dev.linchpin.core.Op;
import java.util.List;
import java.util.Set;

/** Checks that a row has the table's shape, so that no value is read from the wrong column. */
final class TableDecoder {
  static final String FURTHER_COLUMNS =
      "the columns after the target are left out; --columns says what they are";

  private static final Layout LEADING_OP = Layout.of(Role.OP, Role.SOURCE, Role.TARGET);

  private final TableFormat format;
  private final RowDecoder decoder;
  private final Notices notices;
  private final Set<String> names;
  private final int needed;
  private boolean toldOfFurtherColumns;

  TableDecoder(TableFormat format, RowDecoder decoder, Notices notices) {
    this.format = format;
    this.decoder = decoder;
    this.notices = notices;
    names = Set.copyOf(format.header);
    needed = Math.max(format.layout.source, format.layout.target) + 1;
  }

  /** Refuses a row with no known op whose first value may well be an op that is not known. */
  static void refuseUnknownOp(Row row) throws BadRecord {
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

  /** Returns false for a row that holds no change, such as the header again. */
  boolean decode(Row row, ChangeHandler handler) throws BadRecord {
    int width = row.width();
    if (width == 0) {
      return false;
    }
    Layout layout = format.layout;
    int usual = format.width;
    if (format.guessed && layout.op < 0 && !row.isNumber(0) && startsWithOp(row, width)) {
      layout = LEADING_OP;
      usual++;
    }
    if (!row.isNumber(layout.source) && isHeader(row, layout)) {
      return false;
    }
    if (width > usual) {
      checkExtraValues(row, width, usual);
    } else if (row.size() < Math.max(needed, format.header.size())) {
      checkShortRow(row, layout);
    }
    if (format.guessed && width > layout.target + 1 && !toldOfFurtherColumns) {
      toldOfFurtherColumns = true;
      notices.once("columns", () -> FURTHER_COLUMNS);
    }
    decoder.decode(row, layout, handler);
    return true;
  }

  /** An op at the start of a row in a list where most rows have none. */
  private boolean startsWithOp(Row row, int width) throws BadRecord {
    if (width == format.width && width > 2 && decoder.ops().isTelling(row.text(0))) {
      throw new BadRecord(
          Excerpts.quote(row.text(0)) + " may be an op or the source; say which with --columns");
    }
    if (width == format.width && (width > 2 || row.text(0).indexOf('_') < 0)) {
      return false;
    }
    Op op = decoder.ops().find(row.text(0));
    return op != null && (width > format.width || op == Op.ADD_VERTEX || op == Op.REMOVE_VERTEX);
  }

  /** Joined files repeat their header. */
  private boolean isHeader(Row row, Layout layout) throws BadRecord {
    String source = row.text(layout.source);
    if (names.contains(source) && row.width() == format.header.size()) {
      List<String> values = row.texts();
      if (values.equals(format.header)) {
        return true;
      }
      if (names.equals(Set.copyOf(values))) {
        throw BadRecord.ofWholeInput("a second header has another order; give the parts as files");
      }
    }
    if (names.isEmpty()
        && source.length() <= 6
        && ColumnNames.areEndWords(source, row.text(layout.target))) {
      throw new BadRecord("this is a header, but rows came before it");
    }
    return false;
  }

  /** A value too many is most often one that holds the separator, and shifts the others. */
  private void checkExtraValues(Row row, int width, int usual) throws BadRecord {
    if (format.separator == Splitter.BLANKS && row.text(usual).startsWith("#")) {
      return;
    }
    for (int column = usual; column < width; column++) {
      if (!format.guessed || !(row.isNumber(column) || Numbers.isNumeric(row.text(column)))) {
        throw new BadRecord(
            "the row has "
                + width
                + " values, not "
                + usual
                + "; quote a value that holds the separator, or give --columns");
      }
    }
    if (format.layout.op < 0 && usual == 2) {
      refuseUnknownOp(row);
    }
  }

  private void checkShortRow(Row row, Layout layout) throws BadRecord {
    Op op = decoder.op(row, layout);
    if (row.size() < needed && (op == Op.ADD || op == Op.REMOVE)) {
      throw new BadRecord(
          "expected "
              + needed
              + " "
              + Separators.name(format.separator)
              + " values or more, found "
              + row.size());
    }
    if (row.size() <= layout.op || row.size() <= layout.graph) {
      throw new BadRecord("the row ends before its " + (row.size() <= layout.op ? "op" : "graph"));
    }
    if (op == Op.ADD) {
      notices.once(
          "short", () -> "some rows are shorter than the header; the rest counts as empty");
    }
  }
}
