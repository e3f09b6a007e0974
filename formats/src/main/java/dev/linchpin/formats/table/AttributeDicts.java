package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.row.Row;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Python dicts that end the lines of a NetworkX edge list: {@code a b {'weight': 2}}. */
final class AttributeDicts {
  private static final Pattern START = Pattern.compile("[\\s,;|]\\{(?:'|}$|\"\\w+\":)");
  private static final Pattern WEIGHT = entry("weight");
  private static final Pattern TIME = entry("(?:time|timestamp)");

  private AttributeDicts() {}

  private static Pattern entry(String key) {
    return Pattern.compile(
        "['\"]" + key + "['\"]:\\s*(?:np\\.\\w+\\()?(?:['\"]([^'\"]*)['\"]|([^,})]*))");
  }

  /** The line before its dict; all of it if it has none. */
  static String without(String line) {
    if (!line.endsWith("}")) {
      return line;
    }
    Matcher start = START.matcher(line);
    return start.find() ? line.substring(0, start.start()) : line;
  }

  /** Appends a dict's weight and time to a row that has the ends. */
  static void append(String dict, Row row) throws BadRecord {
    BadRecord.rejectIf(
        row.size() != 2, "expected two ends before the attributes; quote an id that has spaces");
    row.addText(value(WEIGHT, dict));
    row.addText(value(TIME, dict));
  }

  private static String value(Pattern key, String dict) {
    Matcher entry = key.matcher(dict);
    return entry.find() ? Objects.requireNonNullElse(entry.group(1), entry.group(2)) : "";
  }
}
