package dev.linchpin.formats.row;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.linchpin.formats.reading.BadRecord;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** Reads decimal numbers as people write them, and refuses those that can be read two ways. */
public final class Numbers {
  private static final int MAX_LENGTH = 400;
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
    double value = ofPlainDigits(text);
    if (Double.isNaN(value)) {
      String plain = plain(text);
      value = plain == null ? Double.NaN : Double.parseDouble(plain);
    }
    if (!Double.isFinite(value)) {
      throw new BadRecord("the weight %q is not a finite number", text);
    }
    return value;
  }

  /** Digits with at most one point, which need no pattern; NaN for any other text. */
  double ofPlainDigits(String text) {
    boolean isPlain =
        !decimalComma
            && text.length() <= MAX_LENGTH
            && StringUtils.containsOnly(text, "0123456789.");
    return isPlain && NumberUtils.isParsable(text)
        ? NumberInput.parseDouble(text, /* useFastParser= */ true)
        : Double.NaN;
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
