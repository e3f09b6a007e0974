package dev.linchpin.formats.table;

import dev.linchpin.core.Op;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.ReadContext;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Checks that a row has the table's shape, so that no value is read from the wrong column. */
final class TableDecoder {
  private final Dialect dialect;
  private final RowDecoder decoder;
  private final Collection<String> folderValues;
  private final Layout leadingOp;
  private final Layout withDict;
  private final Set<String> names;
  private final int needed;
  private boolean sawShortRow;

  TableDecoder(Dialect dialect, ReadContext context) throws BadRecord {
    this.dialect = dialect;
    decoder = context.rows();
    folderValues = context.folderKeys().values();
    leadingOp = dialect.byPosition(List.of(Role.OP, Role.SOURCE, Role.TARGET), context);
    withDict =
        dialect.byPosition(List.of(Role.SOURCE, Role.TARGET, Role.WEIGHT, Role.TIME), context);
    names = Set.copyOf(dialect.header);
    IntStream ends = dialect.layout.columns(Role.SOURCE, Role.TARGET);
    needed = ends.filter(column -> column < dialect.keysAt()).max().orElse(0) + 1;
  }

  /**
   * Returns false for a row that holds no change, such as the header again.
   *
   * @param ended whether its line has an end, so that it cannot have been cut off
   */
  boolean decode(Row row, boolean ended, ChangeHandler handler) throws BadRecord {
    int width = row.width();
    int size = row.size();
    if (width == 0) {
      return false;
    }
    Layout layout = dialect.layout;
    int usual = dialect.width;
    if (dialect.guessed
        && (layout.op < 0 || layout.op >= usual)
        && !row.isNumber(0)
        && startsWithOp(row, width)) {
      layout = leadingOp;
      usual++;
    }
    if (!row.isNumber(layout.source) && isHeader(row, layout)) {
      return false;
    }
    if (width > usual) {
      checkExtraValues(row, width, usual);
    } else if (dialect.guessed && width > 2) {
      BareRows.checkFurtherValue(row, layout, decoder.words);
    }
    addFolderValues(row);
    if (size < Math.max(needed, dialect.header.size())) {
      if (size >= needed && decoder.skipsIfFailing(row, layout, handler)) {
        return true;
      }
      checkShortRow(decoder.op(row, layout), size, layout, ended);
    }
    decoder.decode(row, layout, handler);
    return true;
  }

  /** Takes a row of two ends, and the attributes that NetworkX wrote after them. */
  void decode(Row ends, String dict, ChangeHandler handler) throws BadRecord {
    AttributeDicts.append(dict, ends);
    addFolderValues(ends);
    decoder.decode(ends, withDict, handler);
  }

  void learn(Row row) {
    addFolderValues(row);
    decoder.learn(row, dialect.layout);
  }

  private void addFolderValues(Row row) {
    if (!folderValues.isEmpty()) {
      row.resize(dialect.keysAt());
      folderValues.forEach(row::addText);
    }
  }

  /** An op at the start of a row in a list where most rows have none. */
  private boolean startsWithOp(Row row, int width) throws BadRecord {
    if (width == dialect.width && width > 2 && decoder.words.isDistinctive(row.text(0))) {
      throw new BadRecord("%q may be an op or the source; say which with --columns", row.text(0));
    }
    return (width > dialect.width || (width == 2 && row.text(0).indexOf('_') > 0))
        && BareRows.startsWithOp(row, decoder.words);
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
        throw BadRecord.ofFile("a second header has another order; give the parts as files");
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
    if (dialect.splitter.separator == Row.BLANKS && row.text(usual).startsWith("#")) {
      return;
    }
    for (int column = usual; column < width; column++) {
      if (!dialect.guessed || !(row.isNumber(column) || Numbers.isNumeric(row.text(column)))) {
        throw new BadRecord(
            "the row has %s values, not %s; quote a value that holds the separator, or give --columns",
            width, usual);
      }
    }
    if (dialect.layout.op < 0 && usual == 2) {
      BareRows.refuseUnknownOp(row);
    }
  }

  /** Some programs leave out a row's last values where they are empty. */
  private void checkShortRow(Op op, int size, Layout layout, boolean ended) throws BadRecord {
    if (size < needed && decoder.needsEnds(op)) {
      String form = SeparatorSniffer.name(dialect.splitter.separator);
      String hint = size == 1 ? "; if another mark separates them, give it as --separator" : "";
      throw new BadRecord("expected %s %s values or more, found %s%s", needed, form, size, hint);
    }
    for (Role role : List.of(Role.OP, Role.GRAPH)) {
      if (size <= layout.get(role) && layout.get(role) < dialect.keysAt()) {
        throw new BadRecord("the row ends before its " + role.word());
      }
    }
    BadRecord.rejectIf(
        op == Op.ADD && !ended && !sawShortRow,
        "the last row is short and has no line break, so the file may be cut off");
    sawShortRow |= op == Op.ADD;
  }
}
