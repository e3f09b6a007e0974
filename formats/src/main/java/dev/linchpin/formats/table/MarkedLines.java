package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.text.CommentLines;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells a comment from a row whose first id starts with # or %, as a hashtag does. */
final class MarkedLines {
  private static final Pattern MARKED_ID = Pattern.compile("(?s)[#%][^\\s#%].*");

  private MarkedLines() {}

  static boolean isMarkedId(String value) {
    return MARKED_ID.matcher(value).matches();
  }

  /** The values of a comment that has the shape of one of the table's rows; otherwise none. */
  private static List<String> valuesOf(String line, Dialect dialect) {
    Row row = new Row();
    try {
      return isMarkedId(line)
              && dialect.splitter.split(line, row)
              && row.width() > 1
              && (row.size() == dialect.width || row.width() == dialect.width)
              && !dialect.header.contains(row.text(0).substring(1))
          ? row.texts()
          : List.of();
    } catch (BadRecord noRow) {
      return List.of();
    }
  }

  /** Lists of bare pairs often have a row commented out; CSV with a header has no comments. */
  static boolean isRow(String line, Dialect dialect, ReadOptions options) throws BadRecord {
    List<String> values = valuesOf(line, dialect);
    if (values.isEmpty() || options.assumes(Assumption.COMMENTS)) {
      return false;
    }
    if (dialect.hasMarkedIds || options.keepsId(values.get(0)) || isMarkedId(values.get(1))) {
      return true;
    }
    if (dialect.splitter.separator != Row.BLANKS
        && !dialect.header.isEmpty()
        && dialect.preambleEnd > 0) {
      throw ambiguous();
    }
    return false;
  }

  /** Such lines are rows if the sample's ends start so too, or a header has no other row. */
  static void findMarkedIds(
      Sample sample, List<String> comments, Dialect dialect, ReadOptions options) throws BadRecord {
    dialect.hasMarkedIds =
        (sample.rows.isEmpty() && dialect.preambleEnd > 0)
            || Stream.of(dialect.layout.source, dialect.layout.target)
                .flatMap(end -> sample.distinct(end).stream())
                .anyMatch(id -> isMarkedId(id) && !CommentLines.startsWithCellError(id));
    // Those at the top have been read past.
    for (String comment : comments) {
      if (dialect.header.isEmpty() && isRow(comment, dialect, options)) {
        throw ambiguous();
      }
    }
  }

  static BadRecord ambiguous() {
    return Assumption.COMMENTS.fault(
        BadRecord.Scope.AMBIGUOUS,
        "a line that starts with # or % may be a comment or a row; if it is a row, put its id in quotes, or below a header or on a topic give --keep-ids '*'");
  }
}
