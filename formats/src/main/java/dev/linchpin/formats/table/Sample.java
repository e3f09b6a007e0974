package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.WrittenDates;
import dev.linchpin.formats.text.TextSample;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first rows of a table, and what they show of its columns. */
final class Sample {
  private static final int MOST_COMPARED = 16;
  // Ratings, flags and other small numbers are ids too in any graph, by chance.
  private static final Pattern SHARED_BY_CHANCE = Pattern.compile("-?(\\d|10)|[-+]?\\d*[.,]\\d+");

  /** A record from its first line to its last, without the empty values at its end. */
  record Values(long first, long last, List<String> cells) {
    String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    int width() {
      return cells.size();
    }
  }

  record ColumnPair(int first, int second) {}

  final List<Values> rows;
  private final Map<Integer, Set<String>> distinct = new HashMap<>();

  private Sample(List<Values> rows) {
    this.rows = rows;
  }

  /** The first well-formed records of these lines. */
  static Sample of(List<TextSample.Line> lines, Splitter splitter, int limit) {
    List<Values> rows = new ArrayList<>();
    Row row = new Row();
    int unclosedUpTo = 0;
    for (int i = 0; i < lines.size() && rows.size() < limit; i++) {
      int last = i;
      try {
        if (!splitter.split(AttributeDicts.without(lines.get(i).text()), row)) {
          boolean closed = i < unclosedUpTo;
          while (!closed && last + 1 < lines.size()) {
            closed = splitter.closes(lines.get(++last).text());
          }
          Stream<String> texts = lines.subList(i, last + 1).stream().map(TextSample.Line::text);
          splitter.splitWhole(texts.collect(Collectors.joining("\n")), row);
        }
        if (row.width() > 0) {
          rows.add(new Values(lines.get(i).number(), lines.get(last).number(), row.texts()));
        }
        i = last;
      } catch (BadRecord reportedWhenRead) {
        unclosedUpTo = Math.max(unclosedUpTo, last);
      }
    }
    return new Sample(rows);
  }

  Sample below(int index) {
    return new Sample(rows.subList(index + 1, rows.size()));
  }

  /** The commonest number of values, two at least if any row has two; the larger wins a tie. */
  int usualWidth() {
    List<Integer> widths = rows.stream().map(Values::width).filter(width -> width > 1).toList();
    Comparator<Integer> byCount =
        Comparator.comparing(width -> Collections.frequency(widths, width));
    return widths.stream().distinct().max(byCount.thenComparing(width -> width)).orElse(1);
  }

  Stream<String> cells() {
    return rows.stream().flatMap(row -> row.cells().stream());
  }

  List<String> values(int column) {
    return rows.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
  }

  Set<String> distinct(int column) {
    return distinct.computeIfAbsent(column, unused -> new HashSet<>(values(column)));
  }

  boolean holds(int column, Predicate<String> test) {
    return !distinct(column).isEmpty() && distinct(column).stream().allMatch(test);
  }

  boolean isNumeric(int column) {
    return holds(column, Numbers::isNumeric);
  }

  boolean isUnique(int column) {
    return distinct(column).size() == rows.size();
  }

  long overlap(int column, int other) {
    return distinct(column).stream().filter(distinct(other)::contains).count();
  }

  /** In how many rows the two have one value. */
  long loops(int column, int other) {
    return rows.stream()
        .filter(row -> !row.cell(column).isEmpty() && row.cell(column).equals(row.cell(other)))
        .count();
  }

  /** A square of numbers: named along this top, of 0 and 1, or with no diagonal. */
  boolean isMatrix(List<String> top) {
    int labels = isNumeric(0) && !top.contains(rows.get(0).cell(0)) ? 0 : 1;
    int size = usualWidth() - labels;
    return rows.size() >= 3
        && rows.size() <= size
        && isNumeric(labels + 1)
        && (Collections.indexOfSubList(top, values(0)) >= 0
            || IntStream.range(0, rows.size())
                .allMatch(i -> rows.get(i).cell(labels + i).matches("0([.,]0*)?"))
            || IntStream.range(0, size)
                .allMatch(c -> holds(labels + c, Set.of("0", "1")::contains)));
  }

  /** The pairs of columns that share their values as the ends of edges do, the plainest first. */
  List<ColumnPair> likeEnds() {
    Map<ColumnPair, Double> shares = new LinkedHashMap<>();
    int width = Math.min(usualWidth(), MOST_COMPARED);
    for (int first = 0; first < width; first++) {
      for (int second = first + 1; second < width; second++) {
        int most = Math.max(distinct(first).size(), distinct(second).size());
        long shared =
            distinct(first).stream()
                .filter(distinct(second)::contains)
                .filter(id -> !SHARED_BY_CHANCE.matcher(id).matches() && !WrittenDates.isDate(id))
                .count();
        // Names are less often alike by chance than numbers are.
        int oneIn = isNumeric(first) ? 4 : 10;
        if (most > 2 && oneIn * shared >= most && 2 * loops(first, second) < rows.size()) {
          shares.put(new ColumnPair(first, second), (double) -shared / most);
        }
      }
    }
    return shares.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList();
  }
}
