package dev.linchpin.formats.row;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Condition;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import java.math.BigDecimal;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells whether a row passes every {@code --where}. */
final class RowFilter {
  private static final int UNORDERED = Integer.MIN_VALUE;

  private static final class Check {
    final Condition condition;
    final @Nullable Role role;
    final @Nullable BigDecimal number;
    final double roughly;
    final long time;
    final boolean mayChange;

    boolean found;

    Check(Condition condition) {
      this.condition = condition;
      role = Role.named(condition.field());
      mayChange = StatusColumns.mayChange(condition.field());
      String value = condition.value();
      number = Numbers.isNumeric(value) ? new BigDecimal(value.replace(',', '.')) : null;
      roughly = number == null ? 0 : number.doubleValue();
      Row date = new Row();
      date.addText(value.matches("\\d{4}-\\d\\d-\\d\\d.*") ? value : "");
      time =
          Math.min(new TimeParser(ReadOptions.defaults()).parseIfValid(date, 0), TimeParser.NEVER);
    }
  }

  private final Check[] checks;
  private final ReadOptions options;
  private final Numbers numbers;
  private final TimeParser times;
  private @Nullable BadRecord ambiguity;

  RowFilter(ReadOptions options, Numbers numbers, TimeParser times) {
    checks = options.where.stream().map(Check::new).toArray(Check[]::new);
    this.options = options;
    this.numbers = numbers;
    this.times = times;
  }

  void learn(Row row, Layout layout) {
    for (int i = 0; i < checks.length; i++) {
      checks[i].found |= column(layout, i) >= 0;
      numbers.learn(row.text(column(layout, i)).strip());
    }
  }

  /**
   * With {@code lackingPasses}, as for a removal, only a value that is there can fail. A condition
   * that is in ambiguity raises it only if the row passes all others.
   */
  boolean passes(Row row, Layout layout, boolean lackingPasses) throws BadRecord {
    ambiguity = null;
    for (int i = 0; i < checks.length; i++) {
      Check check = checks[i];
      int column = column(layout, i);
      if (column < 0 && !layout.mayLackFields) {
        throw layout.names.isEmpty()
            ? BadRecord.ofFile(
                "--where names %q, but the rows have no header; give that name a place in --columns",
                check.condition.field())
            : BadRecord.ofFile(
                "--where names %q, but the columns are %q", check.condition.field(), layout.names);
      }
      check.found |= column >= 0;
      if (!passes(check, row, column, lackingPasses)) {
        return false;
      }
    }
    if (ambiguity != null) {
      throw ambiguity;
    }
    return true;
  }

  /** Whether a row that has failed passes all conditions but those on a status or a score. */
  boolean failsOnlyByStatus(Row row, Layout layout) throws BadRecord {
    for (int i = 0; i < checks.length; i++) {
      if (!checks[i].mayChange && !passes(checks[i], row, column(layout, i), false)) {
        return false;
      }
    }
    return true;
  }

  /** Whether some condition names the one value that this column must have. */
  boolean fixes(Layout layout, int column) {
    return IntStream.range(0, checks.length)
        .filter(i -> column(layout, i) == column)
        .anyMatch(i -> checks[i].condition.sign().equals("="));
  }

  /** A name that no column has may be a role's, as it must be where there is no header. */
  private int column(Layout layout, int check) {
    int named = check < layout.tested.length ? layout.tested[check] : -1;
    Role role = checks[check].role;
    return named < 0 && role != null ? layout.get(role) : named;
  }

  private boolean passesIfAbsent(Check check, String text) {
    Condition condition = check.condition;
    boolean equal = condition.value().isEmpty() || condition.value().equals(text);
    return (!condition.orders() && condition.holds(equal ? 0 : 1))
        || (!check.found && noteAmbiguity(condition, "no record so far has it; check its name"));
  }

  private boolean passes(Check check, Row row, int column, boolean lackingPasses) throws BadRecord {
    if (row.isAbsent(column)) {
      return lackingPasses || passesIfAbsent(check, row.text(column));
    }
    Condition condition = check.condition;
    int order = compare(check, row, column);
    if (order == UNORDERED && condition.orders()) {
      String text = row.text(column);
      String cause = "%q cannot be compared with it; to skip such rows, also give --where %w";
      return noteAmbiguity(condition, cause, text, condition.field() + "!=" + text);
    }
    String text = order == 0 || check.number != null ? "" : row.text(column);
    String cause =
        "%q differs from its value only in case or spaces; write them alike, or skip such rows with --where %w";
    boolean isNear = !text.isEmpty() && text.strip().equalsIgnoreCase(condition.value());
    return (isNear
            && noteAmbiguity(condition, cause, text, condition.field() + "!=\"" + text + '"'))
        || condition.holds(order);
  }

  /** Notes an ambiguity, unless the user has ruled it out. */
  private boolean noteAmbiguity(Condition condition, String cause, Object... values) {
    String field = condition.field();
    if (!options.ignoresColumn(field)) {
      ambiguity =
          BadRecord.ambiguousColumn(
              field, "--where tests %q, and %s", field, Excerpts.format(cause, values));
    }
    return !options.ignoresColumn(field);
  }

  private int compare(Check check, Row row, int column) throws BadRecord {
    if (check.number != null) {
      double rough = row.isNumber(column) ? (double) row.number(column) : row.real(column);
      rough = Double.isFinite(rough) ? rough : numbers.ofPlainDigits(row.text(column));
      if (Math.abs(rough - check.roughly) > 1e-9 * Math.abs(rough)) {
        return Double.compare(rough, check.roughly);
      }
      String plain = numbers.plain(row.text(column).strip());
      return plain == null ? UNORDERED : new BigDecimal(plain).compareTo(check.number);
    }
    if (check.time != ChangeColumns.NO_TIME) {
      long time = Math.min(times.parseIfValid(row, column), TimeParser.NEVER);
      return time == ChangeColumns.NO_TIME ? UNORDERED : Long.compare(time, check.time);
    }
    String value = check.condition.value();
    String text = row.text(column);
    if (value.isEmpty()) {
      // Tables that allow no null write the last date that there is.
      boolean far =
          (text.contains("9999") && !Numbers.isNumeric(text)) || text.equalsIgnoreCase("infinity");
      return far && times.parseIfValid(row, column) >= TimeParser.NEVER ? 0 : 1;
    }
    // Every language writes its booleans in a case of its own.
    boolean isBoolean = value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false");
    return isBoolean && text.strip().equalsIgnoreCase(value) ? 0 : text.compareTo(value);
  }
}
