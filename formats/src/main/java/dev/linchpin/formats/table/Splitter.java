package dev.linchpin.formats.table;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.row.Row;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;

/**
 * Splits one record that is fed to it line by line. It finds where the record ends and drops the
 * blanks around values, which leaves RFC 4180 text for FastCSV to parse.
 */
public final class Splitter {
  private enum State {
    BEFORE_VALUE,
    PLAIN,
    QUOTED,
    AT_QUOTE,
    AFTER_QUOTE,
    BROKEN
  }

  private final char separator;
  private final CsvReader.CsvReaderBuilder csv;
  private final StringBuilder tidy = new StringBuilder();
  private State state = State.BEFORE_VALUE;

  Splitter(char separator) {
    this.separator = separator;
    csv = CsvReader.builder().fieldSeparator(separator).skipEmptyLines(false);
  }

  /** The values of a whole record. */
  List<String> split(String record) throws BadRecord {
    start(record);
    return values();
  }

  void start(String line) {
    tidy.setLength(0);
    state = State.BEFORE_VALUE;
    feed(line);
  }

  void feed(String text) {
    for (int i = 0; i < text.length() && state != State.BROKEN; i++) {
      state = step(text.charAt(i));
    }
  }

  /** Whether the record goes on, inside a quoted value. */
  boolean isOpen() {
    return state == State.QUOTED;
  }

  boolean isWellFormed() {
    return state != State.QUOTED && state != State.BROKEN;
  }

  /** Frees the text so far, of a record that is only followed to its end. */
  void discard() {
    tidy.setLength(0);
  }

  List<String> values() throws BadRecord {
    if (!isWellFormed()) {
      throw new BadRecord(
          isOpen()
              ? "a quote is not closed"
              : "text follows a closing quote; a quote inside a quoted value is written twice");
    }
    trimPlainValue();
    if (separator == Row.BLANKS && state == State.BEFORE_VALUE && !tidy.isEmpty()) {
      tidy.setLength(tidy.length() - 1);
    }
    try (CsvReader<CsvRecord> reader = csv.ofCsvRecord(tidy.toString())) {
      Iterator<CsvRecord> records = reader.iterator();
      return records.hasNext() ? records.next().getFields() : List.of();
    } catch (IOException | RuntimeException e) {
      throw new BadRecord("the row has too many values");
    }
  }

  private State step(char c) {
    if (state == State.QUOTED || (state == State.AT_QUOTE && c == '"')) {
      tidy.append(c);
      return state == State.QUOTED && c == '"' ? State.AT_QUOTE : State.QUOTED;
    }
    if (c == separator || (separator == Row.BLANKS && c == '\t')) {
      if (separator != Row.BLANKS || state != State.BEFORE_VALUE) {
        trimPlainValue();
        tidy.append(separator);
      }
      return State.BEFORE_VALUE;
    }
    if (state == State.AT_QUOTE || state == State.AFTER_QUOTE) {
      return isBlank(c) ? State.AFTER_QUOTE : State.BROKEN;
    }
    if (state == State.BEFORE_VALUE && isBlank(c)) {
      return state;
    }
    if (c == '\n' || c == '\r') {
      return State.BROKEN;
    }
    tidy.append(c);
    return state == State.BEFORE_VALUE && c == '"' ? State.QUOTED : State.PLAIN;
  }

  private void trimPlainValue() {
    while (state == State.PLAIN && isBlank(tidy.charAt(tidy.length() - 1))) {
      tidy.setLength(tidy.length() - 1);
    }
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\u00a0';
  }
}
