package dev.linchpin.formats.table;

import dev.linchpin.core.Op;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.OpWords;
import dev.linchpin.formats.row.WrittenDates;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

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

  /** Whether leaving this column out would turn removals into adds. */
  boolean holdsOps(int column, OpWords ops) {
    return holds(column, word -> ops.findWord(word) != null)
        && distinct(column).stream()
            .map(ops::findWord)
            .toList()
            .containsAll(List.of(Op.ADD, Op.REMOVE));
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
