package dev.linchpin.formats.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldModifier;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.row.Row;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Splits one record: RFC 4180, less the blanks around values. */
final class Splitter {
  private static final int MOST_VALUES = 1 << 14;
  private static final String BLANK = " \t\u00a0";
  private static final Pattern QUOTED_OR_BLANKS =
      Pattern.compile("((?<![^ \t])\"(?:[^\"]++|\"\")*+\"?)|[ \t]++");
  private static final Pattern ESCAPED = Pattern.compile("(?s)\"(?:[^\"\\\\]++|\\\\.)*+\"?");
  private static final FieldModifier TRIM =
      new FieldModifier() {
        @Override
        public String modify(long line, int index, boolean quoted, String value) {
          return quoted ? value : StringUtils.strip(value, BLANK);
        }
      };

  final char separator;
  // Whether a record has shown that a quote within quotes has a backslash, as Spark writes it.
  private boolean backslashes;

  Splitter(char separator) {
    this.separator = separator;
  }

  /** Splits a line of ASCII in place, unless it needs {@link #split}. */
  boolean splitsPlain(byte[] bytes, int from, int to, Row row) {
    return !backslashes && row.split(bytes, from, to, separator);
  }

  /** Fills the row, or returns false if the text ends within a quoted value. */
  boolean split(String text, Row row) throws BadRecord {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    if (StringUtils.containsNone(text, backslashes ? "\r\n\u00a0\\" : "\r\n\u00a0")
        && row.split(bytes, 0, bytes.length, separator)
        && row.size() <= MOST_VALUES) {
      return true;
    }
    try {
      return parse(backslashes ? unescaped(text) : text, row);
    } catch (BadRecord bad) {
      if (backslashes || !text.contains("\\\"") || !parse(unescaped(text), row)) {
        throw bad;
      }
      backslashes = true;
      return true;
    }
  }

  /** The same for a text that must be a whole record. */
  void splitWhole(String text, Row row) throws BadRecord {
    BadRecord.rejectIf(!split(text, row), "a quote is not closed");
  }

  /** Whether a record that is within a quoted value at this line's start ends with the line. */
  boolean closes(String line) throws BadRecord {
    return line.indexOf('"') >= 0 && split('"' + line, new Row());
  }

  private boolean parse(String text, Row row) throws BadRecord {
    boolean blanks = separator == Row.BLANKS;
    String record =
        blanks
            ? QUOTED_OR_BLANKS
                .matcher(StringUtils.strip(text, BLANK))
                .replaceAll(token -> token.group(1) == null ? "\t" : "$1")
            : text;
    try {
      // An open quote takes in the second record, which is there for nothing else.
      List<CsvRecord> records =
          CsvReader.builder()
              .fieldSeparator(blanks ? '\t' : separator)
              .trimWhitespacesAroundQuotes(true)
              .skipEmptyLines(false)
              .allowExtraFields(true)
              .allowMissingFields(true)
              .build(
                  CsvRecordHandler.of(it -> it.maxFields(MOST_VALUES).fieldModifier(TRIM)),
                  record + "\n.")
              .stream()
              .limit(3)
              .toList();
      BadRecord.rejectIf(
          records.size() > 2, "the record has several lines; send one row in each record");
      row.set(records.get(0).getFields());
      return records.size() == 2;
    } catch (CsvParseException e) {
      throw new BadRecord(
          StringUtils.countMatches(text, separator) >= MOST_VALUES
              ? "the row has too many values"
              : "text follows a closing quote; a quote inside a quoted value is written twice");
    }
  }

  private static String unescaped(String text) {
    String[] written = {"\\\"", "\\\\"};
    String[] meant = {"\"\"", "\\"};
    Function<MatchResult, String> each =
        its -> StringUtils.replaceEach(its.group(), written, meant);
    return ESCAPED.matcher(text).replaceAll(each.andThen(Matcher::quoteReplacement));
  }
}
