package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Tells which separator a table uses. */
final class SeparatorSniffer {
  private static final int ROWS = 100;

  /** How a sample splits: its usual number of values, and the share of lines that split at all. */
  private record Fit(char separator, List<Sample.Values> rows, int width, double share) {}

  private SeparatorSniffer() {}

  static String name(char separator) {
    return switch (separator) {
      case ',' -> "comma-separated";
      case ';' -> "semicolon-separated";
      case '\t' -> "tab-separated";
      case '|' -> "pipe-separated";
      case Row.BLANKS -> "space-separated";
      default -> "separated by " + Excerpts.quote(String.valueOf(separator));
    };
  }

  static char choose(Sample sample, Predicate<List<String>> isHeader) throws BadRecord {
    List<Fit> fits = new ArrayList<>();
    for (char separator : "\t;|,".toCharArray()) {
      if (sample.lines().stream().limit(ROWS).anyMatch(l -> l.text().indexOf(separator) >= 0)) {
        fits.add(fit(sample, separator));
      }
    }
    Fit blanks = fit(sample, Row.BLANKS);
    for (Fit fit : fits) {
      if (fit.rows().stream().limit(20).map(Sample.Values::cells).anyMatch(isHeader)) {
        return isAligned(fit, blanks) ? Row.BLANKS : fit.separator();
      }
    }
    if (blanks.rows().stream()
            .limit(1)
            .anyMatch(row -> row.width() == blanks.width() && isHeader.test(row.cells()))
        && blanks.share() > 0.5) {
      return Row.BLANKS;
    }
    double best = fits.stream().mapToDouble(Fit::share).max().orElse(0);
    fits.removeIf(
        fit ->
            fit.share() == 0
                || fit.share() < 0.8 * best
                || fit.share() < (fit.separator() == '\t' ? 0.7 : 0.5) * blanks.share());
    if (fits.isEmpty()) {
      boolean splits = blanks.share() > 0 || sample.lines().size() > 1;
      return splits ? Row.BLANKS : firstOf(sample.lines().get(0).text());
    }
    Fit first = fits.get(0);
    if (isAligned(first, blanks)
        || (isNumeric(blanks) && !isNumeric(first))
        || (first.separator() == ',' && hasOnlyDecimalCommas(blanks))) {
      return Row.BLANKS;
    }
    return fits.size() == 1 || first.separator() == '\t'
        ? first.separator()
        : between(first, fits.get(1));
  }

  /** The first separator in a line that does not split, such as {@code a,}. */
  private static char firstOf(String line) {
    return (char) line.chars().filter(c -> "\t;|,".indexOf(c) >= 0).findFirst().orElse(' ');
  }

  private static char between(Fit first, Fit second) throws BadRecord {
    boolean commasAreText =
        second.separator() == ','
            && first.rows().stream()
                .flatMap(row -> row.cells().stream())
                .allMatch(
                    cell ->
                        Numbers.isNumeric(cell)
                            || (cell.chars().anyMatch(Character::isLetter)
                                ? !cell.replace(", ", "").contains(",")
                                : !cell.contains(",") || cell.matches("[-+]?[\\d. ]+,\\d+")));
    if (commasAreText || first.width() > second.width()) {
      return first.separator();
    }
    if (second.width() > first.width()) {
      return second.separator();
    }
    throw new BadRecord(
        "the rows may be "
            + name(first.separator())
            + " or "
            + name(second.separator())
            + "; say which with --separator");
  }

  /** Whether tabs only line the columns up, so that two in a row do not mean an empty value. */
  private static boolean isAligned(Fit tabs, Fit blanks) {
    return tabs.separator() == '\t'
        && !blanks.rows().isEmpty()
        && blanks.width() > 1
        && blanks.rows().stream().allMatch(row -> row.width() == blanks.width())
        && tabs.rows().stream().anyMatch(row -> row.cells().contains(""))
        && tabs.rows().stream()
            .flatMap(row -> row.cells().stream())
            .noneMatch(c -> c.contains(" "));
  }

  /** Whether every comma lies in a number after the two ends, as in {@code a b 0,5}. */
  private static boolean hasOnlyDecimalCommas(Fit blanks) {
    return blanks.share() > 0.9
        && blanks.rows().stream()
            .allMatch(
                row ->
                    IntStream.range(0, row.width())
                        .filter(i -> row.cell(i).contains(","))
                        .allMatch(i -> i >= 2 && Numbers.isNumeric(row.cell(i))));
  }

  private static boolean isNumeric(Fit fit) {
    return fit.share() > 0.9
        && fit.rows().stream()
            .allMatch(row -> row.cells().stream().limit(2).allMatch(Numbers::isNumeric));
  }

  private static Fit fit(Sample sample, char separator) {
    List<Sample.Values> rows = sample.split(new Splitter(separator), ROWS);
    long splitLines =
        rows.stream().filter(row -> row.width() > 1).mapToLong(r -> r.last() - r.first() + 1).sum();
    double share = (double) splitLines / Math.min(ROWS, sample.lines().size());
    return new Fit(separator, rows, Sample.usualWidth(rows), Math.min(1, share));
  }
}
