package dev.linchpin.formats.table;

import dev.linchpin.core.Op;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.OpWords;
import dev.linchpin.formats.row.WrittenDates;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the first rows of a table show of its columns. */
final class SampleColumns {
  private static final int MOST_COMPARED = 16;

  /** Ratings, flags and other small numbers are ids too in any graph, by chance. */
  private static final Pattern SHARED_BY_CHANCE = Pattern.compile("-?(\\d|10)|[-+]?\\d*[.,]\\d+");

  /** Two columns, by position. */
  record Two(int first, int second) {}

  private final List<Sample.Values> rows;
  private final Map<Integer, Set<String>> distinct = new HashMap<>();

  SampleColumns(List<Sample.Values> rows) {
    this.rows = rows;
  }

  List<Sample.Values> rows() {
    return rows;
  }

  List<String> values(int column) {
    return Sample.column(rows, column);
  }

  Set<String> distinct(int column) {
    return distinct.computeIfAbsent(column, unused -> new HashSet<>(values(column)));
  }

  boolean holds(int column, Predicate<String> test) {
    return !distinct(column).isEmpty() && distinct(column).stream().allMatch(test);
  }

  boolean isUnique(int column) {
    return distinct(column).size() == rows.size();
  }

  /** Whether the column holds adds and removals, and nothing else. */
  boolean holdsOps(int column, OpWords ops) {
    Set<@Nullable Op> found = new HashSet<>();
    distinct(column).forEach(word -> found.add(ops.opOfUnnamed(word)));
    return found.equals(Set.of(Op.ADD, Op.REMOVE));
  }

  /**
   * Whether the rows are those of a square matrix of numbers: with its rows' names along the top,
   * or with nothing but zeros down its diagonal.
   */
  boolean isMatrix(List<String> top) {
    int labels = holds(0, Numbers::isNumeric) && !top.contains(rows.get(0).cell(0)) ? 0 : 1;
    int size = Sample.usualWidth(rows) - labels;
    if (size < 3
        || rows.size() > size
        || rows.size() < 3
        || !holds(labels + 1, Numbers::isNumeric)) {
      return false;
    }
    return Collections.indexOfSubList(top, values(0)) >= 0
        || IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).cell(labels + i).matches("0([.,]0*)?"))
        || IntStream.range(labels, labels + size)
            .allMatch(c -> Set.of("0", "1").containsAll(distinct(c)));
  }

  /** How many distinct values the two have in common. */
  int overlap(int column, int other) {
    return (int) distinct(column).stream().filter(distinct(other)::contains).count();
  }

  /** In how many rows the two have one value. */
  long loops(int column, int other) {
    return rows.stream()
        .filter(row -> !row.cell(column).isEmpty() && row.cell(column).equals(row.cell(other)))
        .count();
  }

  /** The pairs of columns that share their values as the ends of edges do, the plainest first. */
  List<Two> likeEnds(int width) {
    Map<Two, Double> shares = new LinkedHashMap<>();
    for (int first = 0; first < Math.min(width, MOST_COMPARED); first++) {
      for (int second = first + 1; second < Math.min(width, MOST_COMPARED); second++) {
        int most = Math.max(distinct(first).size(), distinct(second).size());
        long shared =
            distinct(first).stream()
                .filter(distinct(second)::contains)
                .filter(
                    value ->
                        !SHARED_BY_CHANCE.matcher(value).matches() && !WrittenDates.isDate(value))
                .count();
        // Names are less often alike by chance than numbers are.
        int oneIn = holds(first, Numbers::isNumeric) ? 4 : 10;
        if (most > 2 && oneIn * shared >= most && 2 * loops(first, second) < rows.size()) {
          shares.put(new Two(first, second), (double) shared / most);
        }
      }
    }
    return shares.entrySet().stream()
        .sorted(Map.Entry.<Two, Double>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }
}
