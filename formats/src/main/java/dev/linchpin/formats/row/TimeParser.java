package dev.linchpin.formats.row;

import static java.util.function.Predicate.not;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.ReadOptions.Times;
import dev.linchpin.formats.reading.ReadOptions.Untils;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads times, as epoch milliseconds. A time with no zone is in UTC. */
public final class TimeParser {
  /** 9999-12-30: tables write a later date to say "never". */
  public static final long NEVER = 253_402_128_000_000L;

  private static final long LATEST = 253_402_387_200_000L;
  static final long EARLIEST = -62_167_219_200_000L;
  private static final Pattern DIGITS_OF_A_DATE =
      Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(\\d{4}|\\d{6})?");
  private static final Pattern SPREADSHEET_DAYS = Pattern.compile("[2-5]\\d{4}([.,]\\d+)?");
  // What a spreadsheet has for no date, and for 9999-12-31.
  private static final Pattern NO_DAY = Pattern.compile("0([.,]0+)?|2958465([.,]\\d+)?");

  private final @Nullable TimeUnit unit;
  private final @Nullable DateTimeFormatter format;
  private final boolean onlyOrders;
  private final Numbers numbers = new Numbers();
  private final WrittenDates dates = new WrittenDates();

  TimeParser(ReadOptions options) {
    unit = options.timeUnit;
    onlyOrders = options.times == Times.ORDER && options.untils != Untils.APPLIED;
    String pattern = options.timeFormat;
    format =
        pattern == null
            ? null
            : new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern(pattern)
                .parseDefaulting(ChronoField.ERA, 1)
                .toFormatter(Locale.ENGLISH)
                .withResolverStyle(ResolverStyle.STRICT);
  }

  /** Takes from a column's first values what a single one cannot tell. */
  void learn(String column, List<String> values) throws BadRecord {
    if (format != null || values.isEmpty()) {
      return;
    }
    dates.learn(values);
    if (unit == null && values.stream().allMatch(DIGITS_OF_A_DATE.asMatchPredicate())) {
      String pattern = "yyyyMMddHHmmss".substring(0, values.get(0).length());
      throw BadRecord.ofFile(
          "the time %q may be a date or an epoch time; say which with --time-format %s or --time-unit",
          values.get(0), pattern);
    }
    List<String> counts =
        values.stream().filter(Numbers::isNumeric).filter(not(NO_DAY.asMatchPredicate())).toList();
    // As seconds, days keep their order: but not beside real dates, nor that of their fractions.
    boolean unitMatters =
        !onlyOrders
            || column.toLowerCase(Locale.ROOT).contains("date")
            || counts.stream().anyMatch(count -> count.length() > "45366.125".length());
    if (unit == null
        && unitMatters
        && !counts.isEmpty()
        && counts.stream().allMatch(SPREADSHEET_DAYS.asMatchPredicate())) {
      throw BadRecord.ofFile(
          "the time %q looks like a spreadsheet's count of days; save the column as dates, or give --time-unit s if it counts seconds, or --time-unit d if days since 1970",
          counts.get(0));
    }
  }

  /** {@code NO_TIME} if the value is absent. */
  long parse(Row row, int column) throws BadRecord {
    if (row.isNumber(column)) {
      return parse(row.number(column));
    }
    if (row.isTime(column)) {
      return inRange(row.millis(column));
    }
    String text = row.text(column).strip();
    return Row.meansAbsent(text) ? ChangeColumns.NO_TIME : parse(text);
  }

  long parseIfValid(Row row, int column) {
    try {
      return parse(row, column);
    } catch (BadRecord unreadable) {
      return ChangeColumns.NO_TIME;
    }
  }

  private long parse(long number) throws BadRecord {
    if (format != null) {
      return parse(Long.toString(number));
    }
    TimeUnit its = unitOf(number);
    long perMilli = its.convert(1, TimeUnit.MILLISECONDS);
    return inRange(perMilli > 1 ? Math.floorDiv(number, perMilli) : its.toMillis(number));
  }

  long parse(String text) throws BadRecord {
    if (text.equalsIgnoreCase("infinity")) {
      return NEVER;
    }
    try {
      if (format != null) {
        return inRange(millisOf(format.parse(text)));
      }
      long time = WrittenDates.commonIso(text);
      if (time != ChangeColumns.NO_TIME) {
        return time;
      }
      String number = numbers.plain(text);
      return inRange(
          number != null ? fromDecimal(new BigDecimal(number)) : millisOf(dates.parse(text)));
    } catch (DateTimeException | ArithmeticException e) {
      String unknown = "is not valid in any known form; --time-format takes its pattern";
      String why = format != null ? "does not fit --time-format" : unknown;
      throw new BadRecord("the time %q %s", text, why);
    }
  }

  private long fromDecimal(BigDecimal number) throws BadRecord {
    TimeUnit its = unitOf(number.toBigInteger().longValueExact());
    return number
        .multiply(BigDecimal.valueOf(its.toNanos(1), 6))
        .setScale(0, RoundingMode.FLOOR)
        .longValueExact();
  }

  private static long millisOf(TemporalAccessor parsed) {
    LocalTime clock = parsed.query(TemporalQueries.localTime());
    if (clock == null && parsed.isSupported(ChronoField.HOUR_OF_AMPM)) {
      throw new DateTimeException("a 12-hour clock with no AM or PM");
    }
    // A region's clock shows some times twice, and only the offset tells which is meant.
    boolean hasOffset = parsed.isSupported(ChronoField.OFFSET_SECONDS);
    ZoneId zone = hasOffset ? ZoneOffset.from(parsed) : parsed.query(TemporalQueries.zone());
    return LocalDate.from(parsed)
        .atTime(clock == null ? LocalTime.MIDNIGHT : clock)
        .atZone(zone == null ? ZoneOffset.UTC : zone)
        .toInstant()
        .toEpochMilli();
  }

  /** Seconds reach the year 2286, and the finer units start in 1973. */
  private TimeUnit unitOf(long number) throws BadRecord {
    if (unit != null) {
      return unit;
    }
    double size = Math.abs((double) number);
    if (size < 1e10) {
      return TimeUnit.SECONDS;
    }
    if (size < 1e11) {
      throw new BadRecord(
          "the time " + number + " may be in seconds or milliseconds; say which with --time-unit");
    }
    if (size < 1e14) {
      return TimeUnit.MILLISECONDS;
    }
    return size < 1e17 ? TimeUnit.MICROSECONDS : TimeUnit.NANOSECONDS;
  }

  private static long inRange(long time) throws BadRecord {
    if (time < EARLIEST || time > LATEST) {
      throw new BadRecord("the time is outside the years 0 to 9999; check --time-unit");
    }
    return time;
  }
}
