package dev.linchpin.formats.row;

import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Condition;
import dev.linchpin.formats.reading.Excerpts;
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
  private final ReadOptions options;

  // Whether any record has had each condition's field.
  private final boolean[] found;
  private boolean hasSample;
  private @Nullable BadRecord doubt;

  RowFilter(ReadOptions options, Numbers numbers, TimeParser times) {
    checks = options.where().stream().map(RowFilter::checkOf).toArray(Check[]::new);
    this.numbers = numbers;
    this.times = times;
    this.options = options;
    found = new boolean[checks.length];
  }

  boolean isEmpty() {
    return checks.length == 0;
  }

  void learn(Layout layout) {
    hasSample = true;
    IntStream.range(0, checks.length).forEach(i -> found[i] |= column(layout, i) >= 0);
  }

  /** Whether the input is a file, whose first rows were looked at ahead. */
  boolean hasSample() {
    return hasSample;
  }

  /**
   * With {@code lackingPasses}, as for a removal, only a value that is there can fail. A condition
   * that is in doubt raises it only if the row passes all others.
   */
  boolean passes(Row row, Layout layout, boolean lackingPasses) throws BadRecord {
    doubt = null;
    for (int i = 0; i < checks.length; i++) {
      int column = column(layout, i);
      if (column < 0 && !layout.mayLackFields) {
        throw unknownField(checks[i].condition(), layout);
      }
      found[i] |= column >= 0;
      boolean passes =
          row.isAbsent(column)
              ? lackingPasses || passesIfAbsent(i, row.text(column))
              : passes(checks[i], row, column);
      if (!passes) {
        return false;
      }
    }
    if (doubt != null) {
      throw doubt;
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

  private boolean passesIfAbsent(int check, String text) {
    Condition condition = checks[check].condition();
    boolean equal = condition.value().isEmpty() || condition.value().equals(text);
    return (!condition.comparison().orders() && condition.comparison().holds(equal ? 0 : 1))
        || (!found[check] && doubts(condition, "no record so far has it; check its name"));
  }

  private boolean passes(Check check, Row row, int column) throws BadRecord {
    Condition condition = check.condition();
    int order = compare(check, row, column);
    if (order != UNORDERED || !condition.comparison().orders()) {
      return (order != 0 && isNearly(condition, row.text(column)))
          || condition.comparison().holds(order);
    }
    return doubts(
        condition,
        "%s is no %s; to skip such rows, also give --where %s"
            .formatted(
                Excerpts.quote(row.text(column)),
                check.number() != null ? "number" : "time",
                Excerpts.forShell(condition.field() + "!=" + row.text(column))));
  }

  private boolean isNearly(Condition condition, String text) {
    return text.strip().equalsIgnoreCase(condition.value())
        && doubts(
            condition,
            "%s differs from its value only in case or spaces; write them alike, or skip such rows with --where %s"
                .formatted(
                    Excerpts.quote(text),
                    Excerpts.forShell(
                        condition.field()
                            + "!="
                            + (text.equals(text.strip()) ? text : '"' + text + '"'))));
  }

  /** Notes a doubt, unless the user has ruled it out. */
  private boolean doubts(Condition condition, String cause) {
    if (options.ignoresColumn(condition.field())) {
      return false;
    }
    doubt =
        BadRecord.doubt(
            "--where tests " + Excerpts.quote(condition.field()) + ", and " + cause,
            condition.field());
    return true;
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
      long time = Math.min(times.parseIfValid(row, column), TimeParser.NEVER);
      return time == ChangeColumns.NO_TIME
          ? UNORDERED
          : Long.compare(time, Math.min(check.time(), TimeParser.NEVER));
    }
    String value = check.condition().value();
    String text = row.text(column);
    if (value.isEmpty()) {
      return isNever(row, column) ? 0 : 1;
    }
    // Every language writes its booleans in a case of its own.
    boolean isBoolean = value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false");
    return isBoolean && text.strip().equalsIgnoreCase(value) ? 0 : text.compareTo(value);
  }

  /** Tables that allow no null write the last date that there is. */
  private boolean isNever(Row row, int column) {
    return (row.isTime(column) || row.text(column).matches("(?is).*9999.*|infinity"))
        && !Numbers.isNumeric(row.text(column))
        && times.parseIfValid(row, column) >= TimeParser.NEVER;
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
