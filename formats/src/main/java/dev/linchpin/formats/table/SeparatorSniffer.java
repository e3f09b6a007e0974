package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.text.TextSample;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Tells which separator a table uses. */
final class SeparatorSniffer {
  private static final int ROWS = 100;
  private static final String MARKS = "\t;|,";
  private static final List<String> NAMES = List.of("tab", "semicolon", "pipe", "comma", "space");

  /** How a sample splits: its usual number of values, and the share of lines that split at all. */
  private record Fit(char separator, Sample sample, int width, double share) {
    boolean all(Predicate<Sample.Values> test) {
      return sample.rows.stream().allMatch(test);
    }
  }

  private SeparatorSniffer() {}

  static String name(char separator) {
    int known = (MARKS + Row.BLANKS).indexOf(separator);
    return known < 0
        ? Excerpts.format("separated by %q", separator)
        : NAMES.get(known) + "-separated";
  }

  static char choose(List<TextSample.Line> lines, Predicate<Sample.Values> isHeader)
      throws BadRecord {
    List<Fit> fits = new ArrayList<>();
    MARKS
        .chars()
        .filter(mark -> lines.stream().limit(ROWS).anyMatch(line -> line.text().indexOf(mark) >= 0))
        .forEach(mark -> fits.add(fit(lines, (char) mark)));
    char any = lines.size() == 1 && !fits.isEmpty() ? fits.get(0).separator() : Row.BLANKS;
    Fit blanks = fit(lines, Row.BLANKS);
    for (Fit fit : fits) {
      if (fit.sample().rows.stream().limit(20).anyMatch(isHeader)) {
        return isAligned(fit, blanks) ? Row.BLANKS : fit.separator();
      }
    }
    double best = fits.stream().mapToDouble(Fit::share).max().orElse(0);
    fits.removeIf(fit -> fit.share() == 0 || fit.share() < 0.8 * best);
    fits.removeIf(fit -> fit.share() < (fit.separator() == '\t' ? 0.7 : 0.5) * blanks.share());
    if (fits.isEmpty()) {
      return blanks.share() > 0 ? Row.BLANKS : any;
    }
    Fit first = fits.get(0);
    Stream<Sample.Values> top = blanks.sample().rows.stream().limit(1);
    if ((blanks.share() > 0.5
            && top.anyMatch(row -> row.width() == blanks.width() && isHeader.test(row)))
        || isAligned(first, blanks)
        || (isNumeric(blanks) && !isNumeric(first))
        || (first.separator() == ',' && hasOnlyDecimalCommas(blanks))) {
      return Row.BLANKS;
    }
    if (fits.size() == 1 || first.separator() == '\t') {
      return first.separator();
    }
    Fit second = fits.get(1);
    boolean commasAreText =
        second.separator() == ',' && first.sample().cells().allMatch(SeparatorSniffer::isOneValue);
    if (!commasAreText && first.width() == second.width()) {
      throw new BadRecord(
          "the rows may be %s or %s; say which with --separator",
          name(first.separator()), name(second.separator()));
    }
    return commasAreText || first.width() > second.width() ? first.separator() : second.separator();
  }

  /** Whether its commas are those of a decimal or of a phrase. */
  private static boolean isOneValue(String cell) {
    boolean isPhrase = cell.chars().anyMatch(Character::isLetter);
    return Numbers.isNumeric(cell)
        || cell.matches("[-+]?[\\d. ]+,\\d+")
        || !(isPhrase ? cell.replace(", ", "") : cell).contains(",");
  }

  /** Whether tabs only line the columns up, so that two in a row do not mean an empty value. */
  private static boolean isAligned(Fit tabs, Fit blanks) {
    return tabs.separator() == '\t'
        && blanks.width() > 1
        && blanks.all(row -> row.width() == blanks.width())
        && tabs.sample().cells().anyMatch(String::isEmpty)
        && tabs.sample().cells().noneMatch(cell -> cell.contains(" "));
  }

  /** Whether every comma lies in a number after the two ends, as in {@code a b 0,5}. */
  private static boolean hasOnlyDecimalCommas(Fit blanks) {
    return blanks.share() > 0.9
        && blanks.all(row -> !(row.cell(0) + row.cell(1)).contains(","))
        && blanks.sample().cells().filter(cell -> cell.contains(",")).allMatch(Numbers::isNumeric);
  }

  private static boolean isNumeric(Fit fit) {
    return fit.share() > 0.9 && fit.sample().isNumeric(0) && fit.sample().isNumeric(1);
  }

  private static Fit fit(List<TextSample.Line> lines, char separator) {
    Sample sample = Sample.of(lines, new Splitter(separator), ROWS);
    double split =
        sample.rows.stream()
            .filter(r -> r.width() > 1)
            .mapToLong(r -> r.last() - r.first() + 1)
            .sum();
    return new Fit(
        separator, sample, sample.usualWidth(), Math.min(1, split / Math.min(ROWS, lines.size())));
  }
}
