package dev.linchpin.formats.row;

import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Condition;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Notices;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells whether a row passes every {@code --where}. */
final class RowFilter {
  private static final int UNORDERED = Integer.MIN_VALUE;
  private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");

  /** A condition, with its value as a number or a time if it is one. */
  private record Check(
      Condition condition,
      @Nullable Role role,
      @Nullable BigDecimal number,
      double roughly,
      long time) {}

  private final Check[] checks;
  private final Numbers numbers;
  private final TimeParser times;
  private final Notices notices;

  RowFilter(ReadOptions options, Numbers numbers, TimeParser times, Notices notices) {
    checks = options.where().stream().map(RowFilter::checkOf).toArray(Check[]::new);
    this.numbers = numbers;
    this.times = times;
    this.notices = notices;
  }

  boolean isEmpty() {
    return checks.length == 0;
  }

  /** With {@code lackingPasses}, as for a removal, only a value that is there can fail. */
  boolean passes(Row row, Layout layout, boolean lackingPasses) throws BadRecord {
    for (int i = 0; i < checks.length; i++) {
      int column = column(layout, i);
      if (column < 0 && !layout.mayLackFields) {
        throw unknownField(checks[i].condition(), layout);
      }
      boolean passes =
          row.isAbsent(column)
              ? lackingPasses || passesIfAbsent(checks[i].condition(), row, column)
              : passes(checks[i], row, column);
      if (!passes) {
        return false;
      }
    }
    return true;
  }

  /** Whether each condition has its column. */
  boolean findsAll(Layout layout) {
    return IntStream.range(0, checks.length).allMatch(i -> column(layout, i) >= 0);
  }

  /** Whether some condition names the one value that this column must have. */
  boolean fixes(Layout layout, int column) {
    return IntStream.range(0, checks.length)
        .anyMatch(
            i ->
                column(layout, i) == column
                    && checks[i].condition().comparison() == Condition.Comparison.EQUAL);
  }

  /** A name that no column has may be a role's, as it must be where there is no header. */
  private int column(Layout layout, int check) {
    int named = check < layout.tested.length ? layout.tested[check] : -1;
    Role role = checks[check].role();
    return named < 0 && role != null ? layout.get(role) : named;
  }

  private boolean passesIfAbsent(Condition condition, Row row, int column) {
    boolean equal = condition.value().isEmpty() || condition.value().equals(row.text(column));
    boolean passes =
        !condition.comparison().orders() && condition.comparison().holds(equal ? 0 : 1);
    if (!passes && column < 0) {
      notices.once(
          "lacks " + condition.field(),
          () ->
              "some records lack %s of --where, and are skipped"
                  .formatted(Excerpts.quote(condition.field())));
    }
    return passes;
  }

  private boolean passes(Check check, Row row, int column) throws BadRecord {
    Condition condition = check.condition();
    int order = compare(check, row, column);
    if (order != UNORDERED || !condition.comparison().orders()) {
      return condition.comparison().holds(order);
    }
    notices.once(
        "unordered " + condition.field(),
        () ->
            "%s is no %s, so it fails --where %s"
                .formatted(
                    Excerpts.quote(row.text(column)),
                    check.number() != null ? "number" : "time",
                    Excerpts.forShell(condition.toString())));
    return false;
  }

  private int compare(Check check, Row row, int column) throws BadRecord {
    BigDecimal number = check.number();
    if (number != null) {
      double rough = row.isNumber(column) ? (double) row.number(column) : row.real(column);
      rough = Double.isFinite(rough) ? rough : numbers.roughly(row.text(column));
      if (Math.abs(rough - check.roughly()) > 1e-9 * Math.abs(rough)) {
        return Double.compare(rough, check.roughly());
      }
      String plain = numbers.plain(row.text(column).strip());
      return plain == null ? UNORDERED : new BigDecimal(plain).compareTo(number);
    }
    if (check.time() != ChangeColumns.NO_TIME) {
      long time = times.parseIfValid(row, column);
      return time == ChangeColumns.NO_TIME ? UNORDERED : Long.compare(time, check.time());
    }
    String value = check.condition().value();
    String text = row.text(column);
    if (text.equals(value) || !text.strip().equalsIgnoreCase(value)) {
      return text.compareTo(value);
    }
    // Every language writes its booleans in a case of its own.
    if (value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false")) {
      return 0;
    }
    notices.once(
        "nearly " + check.condition().field(),
        () ->
            "%s differs from the %s of --where in case or spaces, so it is another value"
                .formatted(Excerpts.quote(text), Excerpts.quote(value)));
    return text.compareTo(value);
  }

  private static Check checkOf(Condition condition) {
    String value = condition.value();
    BigDecimal number = Numbers.isNumeric(value) ? new BigDecimal(value.replace(',', '.')) : null;
    long time = ChangeColumns.NO_TIME;
    if (ISO_DATE.matcher(value).matches()) {
      Row date = new Row();
      date.addText(value);
      time = new TimeParser(ReadOptions.defaults()).parseIfValid(date, 0);
    }
    return new Check(
        condition,
        Role.named(condition.field()),
        number,
        number == null ? 0 : number.doubleValue(),
        time);
  }

  private static BadRecord unknownField(Condition condition, Layout layout) {
    return BadRecord.ofWholeInput(
        "--where names "
            + Excerpts.quote(condition.field())
            + (layout.names.isEmpty()
                ? ", but the rows have no header; give that name a place in --columns"
                : ", but the columns are " + Excerpts.list(layout.names)));
  }
}
