package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.row.Row;
import java.util.ArrayList;
import java.util.List;

/** Splits one record that is fed to it line by line: RFC 4180, less the blanks around values. */
final class Splitter {
  private static final int MOST_VALUES = 1 << 14;

  private enum State {
    BEFORE_VALUE,
    PLAIN,
    QUOTED,
    AT_QUOTE,
    AFTER_QUOTE,
    BROKEN
  }

  private final char separator;
  private final StringBuilder value = new StringBuilder();
  private List<String> values = new ArrayList<>();
  private State state = State.BEFORE_VALUE;

  Splitter(char separator) {
    this.separator = separator;
  }

  /** The values of a whole record. */
  List<String> split(String record) throws BadRecord {
    start(record);
    return values();
  }

  void start(String line) {
    discard();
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
    value.setLength(0);
    values = new ArrayList<>();
  }

  /** Ends the record. */
  List<String> values() throws BadRecord {
    if (!isWellFormed()) {
      throw new BadRecord(
          isOpen()
              ? "a quote is not closed"
              : "text follows a closing quote; a quote inside a quoted value is written twice");
    }
    if (state != State.BEFORE_VALUE || (separator != Row.BLANKS && !values.isEmpty())) {
      endValue();
    }
    if (values.size() > MOST_VALUES) {
      throw new BadRecord("the row has too many values");
    }
    return values;
  }

  private State step(char c) {
    if (state == State.QUOTED && c == '"') {
      return State.AT_QUOTE;
    }
    if (state == State.QUOTED || (state == State.AT_QUOTE && c == '"')) {
      value.append(c);
      return State.QUOTED;
    }
    if (c == separator || (separator == Row.BLANKS && c == '\t')) {
      if (separator != Row.BLANKS || state != State.BEFORE_VALUE) {
        endValue();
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
    if (state == State.BEFORE_VALUE && c == '"') {
      return State.QUOTED;
    }
    value.append(c);
    return State.PLAIN;
  }

  private void endValue() {
    while (state == State.PLAIN && !value.isEmpty() && isBlank(value.charAt(value.length() - 1))) {
      value.setLength(value.length() - 1);
    }
    if (values.size() <= MOST_VALUES) {
      values.add(value.toString());
    }
    value.setLength(0);
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\u00a0';
  }
}
