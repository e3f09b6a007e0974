package dev.linchpin.formats.row;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.reading.BadRecord;
import java.text.Format;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Dates with an optional clock time and zone, in ISO, SQL and everyday forms. */
public final class WrittenDates {
  // No letter of a pattern takes a fraction of any length, so f stands for one.
  private static final String FRACTION = "[.f][,f]";
  private static final String MINUTES = ":mm[:ss" + FRACTION + "]";
  private static final String CLOCK =
      "[['T'][,][ ][ ][h" + MINUTES + "[ ][\u202f]a][H" + MINUTES + "]]";
  private static final String ZONE = "[ ]['UTC']['GMT'][XXX][X][' UTC']['['VV']']";
  private static final String WEEKDAY = "[EEEE][EEE][,][ ]";
  private static final String COMMON_ISO = "0000-00-00T00:00:00.000000000000";
  // Spares most ids the trial of each form.
  private static final Pattern YEAR = Pattern.compile("\\d{4}[-/.]|\\d{8}T|\\D\\d{4}(\\D|$)");

  private static final List<Format> FORMS =
      forms(
          "uuuu-M-d",
          "uuuu/M/d",
          "uuuu.M.d",
          "uuuuMMdd'T'HHmmss" + FRACTION,
          WEEKDAY + "d[.][-][ ][MMMM][MMM]['t'][.][-][ ]uuuu",
          WEEKDAY + "[MMMM][MMM]['t'][.] d[,] uuuu");
  private static final List<Format> DAY_FIRST = forms("d/M/uuuu", "d.M.uuuu", "d-M-uuuu");
  private static final List<Format> MONTH_FIRST = forms("M/d/uuuu", "M.d.uuuu", "M-d-uuuu");

  private boolean sawDayFirst;
  private boolean sawMonthFirst;

  public static boolean isDate(String text) {
    return YEAR.matcher(text).find()
        && Stream.of(FORMS, DAY_FIRST, MONTH_FIRST).anyMatch(forms -> read(forms, text) != null);
  }

  void learn(List<String> values) {
    for (String value : values) {
      boolean dayFirst = read(DAY_FIRST, value) != null;
      boolean monthFirst = read(MONTH_FIRST, value) != null;
      sawDayFirst |= dayFirst && !monthFirst;
      sawMonthFirst |= monthFirst && !dayFirst;
    }
  }

  TemporalAccessor parse(String text) throws BadRecord {
    TemporalAccessor dayFirst = sawMonthFirst && !sawDayFirst ? null : read(DAY_FIRST, text);
    TemporalAccessor monthFirst = sawDayFirst && !sawMonthFirst ? null : read(MONTH_FIRST, text);
    TemporalAccessor date =
        dayFirst != null ? dayFirst : monthFirst != null ? monthFirst : read(FORMS, text);
    if (date == null) {
      throw new DateTimeException(text);
    }
    if (monthFirst != null && !LocalDate.from(date).equals(LocalDate.from(monthFirst))) {
      throw BadRecord.ofFile(
          "cannot tell the day from the month in %q; give the order with --time-format, such as '%s%s'",
          text,
          text.replaceFirst("\\d+(.).*", "dd$1MM$1yyyy"),
          text.matches(".*:\\d\\d:.*") ? " HH:mm:ss" : text.contains(":") ? " HH:mm" : "");
    }
    return date;
  }

  /**
   * An ISO date, alone or with seconds, any fraction and any offset; else no time. With the
   * patterns alone, a job on a CSV file of such times takes half as long again.
   */
  static long commonIso(String text) {
    int sign = Math.max(text.lastIndexOf('+'), text.lastIndexOf('-'));
    boolean hasOffset = sign >= 19 && text.length() - sign <= "+01:00".length();
    int length = hasOffset ? sign : text.endsWith("Z") ? text.length() - 1 : text.length();
    if (length != 10 && (length < 19 || length == 20 || length > COMMON_ISO.length())) {
      return ChangeColumns.NO_TIME;
    }
    char[] chars = COMMON_ISO.toCharArray();
    for (int i = 0; i < length; i++) {
      char c = text.charAt(i);
      if ((c >= '0' && c <= '9' ? '0' : c == ' ' ? 'T' : c) != chars[i]) {
        return ChangeColumns.NO_TIME;
      }
      chars[i] = c;
    }
    LocalDate date = LocalDate.of(number(chars, 0, 4), number(chars, 5, 7), number(chars, 8, 10));
    LocalTime clock =
        LocalTime.of(number(chars, 11, 13), number(chars, 14, 16), number(chars, 17, 19));
    ZoneOffset offset = hasOffset ? ZoneOffset.of(text.substring(sign)) : ZoneOffset.UTC;
    return date.toEpochSecond(clock, offset) * 1000 + number(chars, 20, 23);
  }

  private static int number(char[] digits, int from, int to) {
    int number = 0;
    for (int i = from; i < to; i++) {
      number = 10 * number + digits[i] - '0';
    }
    return number;
  }

  private static @Nullable TemporalAccessor read(List<Format> forms, String text) {
    for (Format form : forms) {
      ParsePosition position = new ParsePosition(0);
      if (form.parseObject(text, position) instanceof TemporalAccessor date
          && position.getIndex() == text.length()
          && date.isSupported(ChronoField.EPOCH_DAY)) {
        return date;
      }
    }
    return null;
  }

  /** As a {@link Format}, a formatter throws nothing for a text that does not fit. */
  private static List<Format> forms(String... dates) {
    return Stream.of(dates).map(date -> form(date + CLOCK + ZONE)).toList();
  }

  private static Format form(String pattern) {
    DateTimeFormatterBuilder form = new DateTimeFormatterBuilder().parseCaseInsensitive();
    String[] parts = pattern.split("f", -1);
    form.appendPattern(parts[0]);
    for (int i = 1; i < parts.length; i++) {
      form.appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, false).appendPattern(parts[i]);
    }
    return form.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT).toFormat();
  }
}
