package dev.linchpin.formats.table;

import dev.linchpin.formats.capture.NullValues;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.row.WrittenDates;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.text.CommentLines;
import dev.linchpin.formats.text.TextSample;
import java.util.List;

/** Reads a topic's records as one delimited row each. */
public final class TableRecords {
  private static final String SEPARATORS = "\t;|, ";

  private final ReadOptions options;
  private final RowDecoder decoder;
  private final NullValues nulls;
  private final HeaderFinder headers;
  private final Row row = new Row();
  private final Layout plainLayout;
  private Layout lastLayout;
  private char lastSeparator = Row.BLANKS;

  /** It takes any text. */
  public TableRecords(ReadContext context) {
    options = context.options();
    decoder = context.rows();
    nulls = context.nulls();
    headers = new HeaderFinder(context);
    plainLayout =
        options.columns.isEmpty()
            ? BareRows.ENDS
            : ColumnNames.byPosition(options, options.columns, List.of());
    lastLayout = plainLayout;
  }

  /** Hands over the changes of a record, unless it is a comment or a header. */
  public void decode(String text, ChangeHandler handler) throws BadRecord {
    boolean marked = MarkedLines.isMarkedId(text) && !options.assumes(Assumption.COMMENTS);
    if (marked && !options.keepsId(text)) {
      throw MarkedLines.ambiguous();
    }
    if (!marked && !CommentLines.hasSubstance(text)) {
      return;
    }
    char separator = separator(text);
    new Splitter(separator).splitWhole(text, row);
    if (isHeader()) {
      return;
    }
    Layout layout = plainLayout;
    if (options.columns.isEmpty()) {
      layout = BareRows.layoutOf(row, decoder.words);
    } else {
      checkFurtherValues();
    }
    decoder.decode(row, layout, handler);
    nulls.follow(layout, NullValues.Deletes.PLAIN);
    lastSeparator = separator;
    lastLayout = layout;
  }

  public String description() {
    return SeparatorSniffer.name(lastSeparator) + ": " + lastLayout.describe(List.of());
  }

  /** Text after the named columns may be the rest of an id that holds the separator. */
  private void checkFurtherValues() throws BadRecord {
    for (int i = options.columns.size(); i < row.width(); i++) {
      if (!row.isNumber(i)
          && !Numbers.isNumeric(row.text(i))
          && !WrittenDates.isDate(row.text(i))) {
        throw new BadRecord("the row has more values than --columns names; _ skips one");
      }
    }
  }

  /** A header is passed over if the rows after it are read as it says. */
  private boolean isHeader() throws BadRecord {
    boolean named = false;
    for (int i = 0; i < row.size() && !named; i++) {
      named = !row.isNumber(i) && ColumnNames.isSourceName(row.text(i));
    }
    if (!named || !headers.namesEnds(row.texts())) {
      return false;
    }
    Layout says = headers.resolve(row.texts());
    Layout read = says.op == 0 && options.columns.isEmpty() ? BareRows.LEADING_OP : plainLayout;
    if (options.columns.isEmpty()
        && (says.source != read.source || says.target != read.target || says.op != read.op)) {
      throw new BadRecord("a header does not hold for other records; give its order as --columns");
    }
    return true;
  }

  private char separator(String text) throws BadRecord {
    Character given = options.separator;
    int[] found =
        given != null
            ? new int[] {given}
            : SEPARATORS.chars().filter(c -> text.indexOf(c) >= 0).toArray();
    if (found.length <= 1) {
      return found.length == 0 ? Row.BLANKS : (char) found[0];
    }
    return SeparatorSniffer.choose(List.of(new TextSample.Line(1, text)), values -> false);
  }
}
