package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.BadRecord;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads decimal numbers as people write them, and refuses those that can be read two ways. */
public final class Numbers {
  private static final int MAX_LENGTH = 400;
  private static final int EXACT_DIGITS = 15;
  private static final Pattern NUMERIC =
      Pattern.compile("[-+]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][-+]?\\d{1,3})?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?[1-9]\\d{0,2}(?<group>[.,' \u00a0\u202f\u2019])\\d{3}(?<more>(\\k<group>\\d{3})*)"
              + "(?<fraction>(?!\\k<group>)[.,]\\d+)?");

  private boolean decimalComma;
  private boolean decimalPoint;
  private boolean sawComma;

  /** Whether the text looks like a number, in any of the ways that exports write one. */
  public static boolean isNumeric(String text) {
    return !text.isEmpty()
        && text.charAt(0) <= '9'
        && text.length() <= MAX_LENGTH
        && NUMERIC.matcher(text).matches();
  }

  void learn(String value) {
    decimalComma |= showsDecimalMark(value, ',');
    decimalPoint |= showsDecimalMark(value, '.');
    sawComma |= value.indexOf(',') >= 0;
  }

  /** Takes the decimal mark from the values that show it; semicolons hint at a comma. */
  void endSample(boolean semicolons) {
    boolean both = decimalComma && decimalPoint;
    decimalComma = !decimalPoint && (decimalComma || (semicolons && sawComma));
    decimalPoint &= !both;
  }

  private static boolean showsDecimalMark(String value, char mark) {
    if (value.indexOf(mark) < 0 || value.length() > MAX_LENGTH) {
      return false;
    }
    Matcher grouped = GROUPED.matcher(value);
    return grouped.matches()
        ? grouped.group("fraction") != null && grouped.group("fraction").charAt(0) == mark
        : isNumeric(value);
  }

  /** A weight that is absent counts as 1. */
  double weight(Row row, int column) throws BadRecord {
    if (row.isNumber(column) || Double.isFinite(row.real(column))) {
      return row.isNumber(column) ? (double) row.number(column) : row.real(column);
    }
    String text = row.text(column).strip();
    if (Row.meansAbsent(text)) {
      return 1;
    }
    double value = text.length() <= EXACT_DIGITS ? ofPlainDigits(text) : Double.NaN;
    if (Double.isNaN(value)) {
      String plain = plain(text);
      value = plain == null ? Double.NaN : Double.parseDouble(plain);
    }
    if (!Double.isFinite(value)) {
      throw new BadRecord("the weight %q is not a finite number", text);
    }
    return value;
  }

  /** Digits with at most one point, or else NaN. By the patterns, a job takes a tenth longer. */
  double ofPlainDigits(String text) {
    int point = text.indexOf('.');
    double digits = decimalComma || text.isEmpty() || text.equals(".") ? Double.NaN : 0;
    for (int i = 0; i < text.length(); i++) {
      int digit = text.charAt(i) - '0';
      digits = i == point ? digits : digit >= 0 && digit <= 9 ? 10 * digits + digit : Double.NaN;
    }
    return digits / Math.pow(10, point < 0 ? 0 : text.length() - 1 - point);
  }

  /** The number with a decimal point and no grouping, or null if it is no number. */
  @Nullable String plain(String written) throws BadRecord {
    if (written.length() > MAX_LENGTH) {
      return null;
    }
    String text = written.replace('\u2212', '-');
    Matcher grouped = GROUPED.matcher(text);
    if (grouped.matches()) {
      String group = grouped.group("group");
      boolean twoWays = grouped.group("more").isEmpty() && grouped.group("fraction") == null;
      if (twoWays && group.equals(",") && !decimalComma && !decimalPoint) {
        throw new BadRecord(
            "%q may have a decimal comma or a thousands separator; write it with a decimal point, or leave the column out with --fields or --columns",
            text);
      }
      if (!twoWays || !group.equals(decimalComma ? "," : ".")) {
        text = text.replace(group, "");
      }
    }
    return isNumeric(text) ? text.replace(',', '.') : null;
  }
}
