package dev.linchpin.formats.table;

import dev.linchpin.core.Op;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Notices;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Checks that a row has the table's shape, so that no value is read from the wrong column. */
final class TableDecoder {
  private final Dialect dialect;
  private final RowDecoder decoder;
  private final Notices notices;
  private final Set<String> names;
  private final int needed;
  private boolean toldOfFurtherColumns;

  TableDecoder(Dialect dialect, RowDecoder decoder, Notices notices) {
    this.dialect = dialect;
    this.decoder = decoder;
    this.notices = notices;
    names = Set.copyOf(dialect.header);
    needed =
        Stream.of(Role.SOURCE, Role.TARGET).flatMapToInt(dialect.layout::columns).max().orElse(0)
            + 1;
  }

  /** Returns false for a row that holds no change, such as the header again. */
  boolean decode(Row row, ChangeHandler handler) throws BadRecord {
    int width = row.width();
    if (width == 0) {
      return false;
    }
    Layout layout = dialect.layout;
    int usual = dialect.width;
    if (dialect.guessed && layout.op < 0 && !row.isNumber(0) && startsWithOp(row, width)) {
      layout = BareRows.LEADING_OP;
      usual++;
    }
    if (!row.isNumber(layout.source) && isHeader(row, layout)) {
      return false;
    }
    if (width > usual) {
      checkExtraValues(row, width, usual);
    } else if (row.size() < Math.max(needed, dialect.header.size())) {
      if (row.size() >= needed && decoder.skipsIfFailing(row, layout, handler)) {
        return true;
      }
      checkShortRow(row, layout);
    }
    if (dialect.guessed && width > layout.target + 1 && !toldOfFurtherColumns) {
      toldOfFurtherColumns = true;
      BareRows.noteFurtherColumns(notices);
    }
    decoder.decode(row, layout, handler);
    return true;
  }

  /** An op at the start of a row in a list where most rows have none. */
  private boolean startsWithOp(Row row, int width) throws BadRecord {
    if (width == dialect.width && width > 2 && decoder.ops().isTelling(row.text(0))) {
      throw new BadRecord(
          Excerpts.quote(row.text(0)) + " may be an op or the source; say which with --columns");
    }
    if (width == dialect.width && (width > 2 || row.text(0).indexOf('_') < 0)) {
      return false;
    }
    Op op = decoder.ops().find(row.text(0));
    return op != null && (width > dialect.width || op == Op.ADD_VERTEX || op == Op.REMOVE_VERTEX);
  }

  /** Joined files repeat their header. */
  private boolean isHeader(Row row, Layout layout) throws BadRecord {
    String source = row.text(layout.source);
    if (names.contains(source) && row.width() == dialect.header.size()) {
      List<String> values = row.texts();
      if (values.equals(dialect.header)) {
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
    if (dialect.separator == Row.BLANKS && row.text(usual).startsWith("#")) {
      return;
    }
    for (int column = usual; column < width; column++) {
      if (!dialect.guessed || !(row.isNumber(column) || Numbers.isNumeric(row.text(column)))) {
        throw new BadRecord(
            "the row has "
                + width
                + " values, not "
                + usual
                + "; quote a value that holds the separator, or give --columns");
      }
    }
    if (dialect.layout.op < 0 && usual == 2) {
      BareRows.refuseUnknownOp(row);
    }
  }

  private void checkShortRow(Row row, Layout layout) throws BadRecord {
    Op op = decoder.op(row, layout);
    if (row.size() < needed && decoder.needsEnds(op)) {
      throw new BadRecord(
          "expected "
              + needed
              + " "
              + SeparatorSniffer.name(dialect.separator)
              + " values or more, found "
              + row.size()
              + (row.size() == 1
                  ? "; if another mark separates them, give it as --separator"
                  : ""));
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
