package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Condition;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.OpWords;
import dev.linchpin.formats.row.WrittenDates;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a table's header, by its names or by how it differs from the rows below it. */
final class HeaderFinder {
  private static final int TITLE_ROWS = 20;
  private static final Pattern SERIAL =
      Pattern.compile("(.*\\D)(\\d+)|(.+[_ -])\\p{L}|(.*\\p{Ll})\\p{Lu}");

  private final ReadOptions options;
  private final OpWords ops;

  HeaderFinder(ReadOptions options, OpWords ops) {
    this.options = options;
    this.ops = ops;
  }

  Layout resolve(List<String> names) throws BadRecord {
    return resolve(names, names.size());
  }

  /** Only so many of the names are the file's own, and can be ends. */
  Layout resolve(List<String> names, int own) throws BadRecord {
    return ColumnNames.resolve(
        names,
        options.fields(),
        options.where().stream().map(Condition::field).toList(),
        column -> column < own,
        options::ignoresColumn);
  }

  /** Whether some of these values are names for the two ends. */
  boolean namesEnds(List<String> cells) {
    if (cells.size() < 2 || cells.stream().allMatch(Numbers::isNumeric)) {
      return false;
    }
    try {
      Layout layout = resolve(cells);
      return layout.hasEnds() && !layout.endsInDoubt;
    } catch (BadRecord aNameIsThereTwice) {
      return true;
    }
  }

  /** The index of the header row, or -1. */
  int find(List<Sample.Values> rows) throws BadRecord {
    for (int i = 0; i < Math.min(rows.size(), TITLE_ROWS); i++) {
      if (namesEnds(rows.get(i).cells())
          && isUnderTitles(rows, i)
          && !isData(rows, i)
          && !isTitleOfNext(rows, i)) {
        return i;
      }
    }
    if (rows.isEmpty()) {
      return -1;
    }
    int width = Sample.usualWidth(rows);
    int first = 0;
    while (first < Math.min(rows.size() - 1, TITLE_ROWS) && rows.get(first).width() == 1) {
      first++;
    }
    int words = 0;
    while (words < rows.size() && isAllWords(rows.get(words), width)) {
      words++;
    }
    if (words > 0
        && words <= TITLE_ROWS
        && standsOut(rows, words - 1)
        && isUnderTitles(rows, words - 1)
        && !recurs(rows, words - 1)) {
      return words - 1;
    }
    if (first < words && !recurs(rows, first)) {
      Sample.Values row = rows.get(first);
      List<Sample.Values> below = rows.subList(first + 1, rows.size());
      Layout layout = resolve(row.cells());
      if (soundsLikeHeader(row)
          || (layout.hasEnds() && differsInForm(row, below, layout.source, layout.target))) {
        return first;
      }
      if (options.columns().isEmpty()
          && below.size() >= 3
          && row.width() > 1
          && !isIndexed(rows)
          && (differsInForm(row, below, 0, 1) || standsAlone(row, below))) {
        throw new BadRecord(
            "cannot tell whether %s is a header, as its values never recur; if so, give --fields %s; or, to read it as an edge, give --columns source,target"
                .formatted(
                    Excerpts.list(row.cells().subList(0, 2)),
                    Excerpts.forShell("source=" + row.cell(0) + ",target=" + row.cell(1))));
      }
    }
    return isIndexed(rows) ? 0 : -1;
  }

  /** "Edges from A to B" names both ends too, but the header is the line below it. */
  private boolean isTitleOfNext(List<Sample.Values> rows, int index) {
    int width = Sample.usualWidth(rows);
    return rows.get(index).width() != width
        && rows.stream()
            .skip(index + 1L)
            .limit(TITLE_ROWS)
            .anyMatch(row -> row.width() == width && namesEnds(row.cells()));
  }

  private static boolean isUnderTitles(List<Sample.Values> rows, int index) {
    if (index == 0 || rows.get(index - 1).last() + 1 < rows.get(index).first()) {
      return rows.stream().limit(index).filter(r -> isLikeRow(r, rows.get(index))).count() < 3;
    }
    return rows.stream().limit(index).noneMatch(row -> isLikeRow(row, rows.get(index)));
  }

  private static boolean isLikeRow(Sample.Values row, Sample.Values header) {
    return row.width() == header.width()
        && row.cells().stream()
            .noneMatch(c -> c.isEmpty() || c.contains(" ") || c.endsWith(":") || c.endsWith(","));
  }

  /**
   * Vertices too may be called {@code node1} and {@code node2}, or {@code left} and {@code right}.
   */
  private boolean isData(List<Sample.Values> rows, int index) {
    Sample.Values row = rows.get(index);
    Layout layout;
    try {
      layout = resolve(row.cells());
    } catch (BadRecord aNameIsThereTwice) {
      return false;
    }
    String source = row.cell(layout.source);
    if (options.fields().containsKey(Role.SOURCE)) {
      return false;
    }
    if (!isAllWords(row, row.width())) {
      return !ColumnNames.areEndWords(source, row.cell(layout.target))
          || ops.isTelling(row.cell(0));
    }
    if (ColumnNames.areEndWords(source, row.cell(layout.target)) || hasOtherRole(layout)) {
      return false;
    }
    if (layout.endsByMake
        && index + 1 < rows.size()
        && namesEnds(rows.get(index + 1).cells())
        && !rows.get(index + 1).cells().equals(row.cells())) {
      return true;
    }
    Matcher serial = SERIAL.matcher(source);
    if (serial.matches()) {
      String stem = Pattern.quote(source.replaceFirst("(\\d+|.)$", ""));
      Predicate<String> sibling =
          Pattern.compile(stem + (serial.group(2) != null ? "\\d+" : ".")).asMatchPredicate();
      List<String> below = Sample.column(rows.subList(index + 1, rows.size()), layout.source);
      if (below.isEmpty() || below.stream().anyMatch(v -> sibling.test(v) && !v.equals(source))) {
        return true;
      }
    }
    return recurs(rows, index);
  }

  private static boolean hasOtherRole(Layout layout) {
    return layout.op >= 0 || layout.time >= 0 || layout.weight >= 0 || layout.graph >= 0;
  }

  /** Whether a value of this row is in a later one, which is not just this row again. */
  private static boolean recurs(List<Sample.Values> rows, int index) {
    List<String> cells = rows.get(index).cells();
    Set<String> names = new HashSet<>(cells);
    names.remove("");
    return rows.stream()
        .skip(index + 1L)
        .filter(row -> !row.cells().equals(cells))
        .anyMatch(row -> row.cells().stream().anyMatch(names::contains));
  }

  private boolean isAllWords(Sample.Values row, int width) {
    return row.cells().stream().limit(width).noneMatch(this::isTyped);
  }

  private boolean isTyped(String cell) {
    return Numbers.isNumeric(cell) || ops.isTelling(cell) || WrittenDates.isDate(cell);
  }

  /** Whether this row has words above columns of numbers, dates or ops. */
  private boolean standsOut(List<Sample.Values> rows, int index) {
    List<Sample.Values> below = rows.subList(index + 1, Math.min(rows.size(), index + 101));
    Sample.Values row = rows.get(index);
    long typedColumns =
        IntStream.range(0, row.width())
            .filter(column -> !row.cell(column).isEmpty())
            .filter(
                c ->
                    10 * below.stream().filter(r -> isTyped(r.cell(c))).count() > 8L * below.size())
            .count();
    return typedColumns >= (row.width() == 2 && below.size() < 3 ? 2 : 1);
  }

  private boolean soundsLikeHeader(Sample.Values row) throws BadRecord {
    return row.cells().stream().filter(ColumnNames::isVertexWord).count() >= 2
        || row.cells().stream().anyMatch(options.namesGiven()::contains)
        || (row.cell(0).equals("u") && row.cell(1).equals("v"))
        || (row.width() > 2
            && hasOtherRole(
                resolve(row.cells().stream().map(c -> c.length() > 1 ? c : "").toList())));
  }

  /** A table from pandas has no name over its first column, which counts the rows. */
  private static boolean isIndexed(List<Sample.Values> rows) {
    return rows.size() > 1
        && rows.get(0).width() > 2
        && rows.get(0).cell(0).isEmpty()
        && rows.get(1).cell(0).equals("0");
  }

  /** Whether no value below, in either column, is written as the row's own is. */
  private static boolean differsInForm(
      Sample.Values row, List<Sample.Values> below, int... columns) {
    return !below.isEmpty()
        && IntStream.of(columns)
            .allMatch(
                c ->
                    below.stream()
                        .noneMatch(other -> formOf(other.cell(c)) == formOf(row.cell(c))));
  }

  private static int formOf(String value) {
    if (value.isEmpty() || value.chars().anyMatch(c -> c == '@' || Character.isDigit(c))) {
      return Character.DECIMAL_DIGIT_NUMBER;
    }
    return Character.getType(value.codePointAt(0));
  }

  /** Whether a row of words shares no value with another, where nearly all the others do. */
  private static boolean standsAlone(Sample.Values row, List<Sample.Values> below) {
    Map<String, Long> counts =
        below.stream()
            .flatMap(other -> Stream.of(other.cell(0), other.cell(1)))
            .collect(Collectors.groupingBy(value -> value, Collectors.counting()));
    long alone =
        below.stream()
            .filter(
                r -> counts.getOrDefault(r.cell(0), 0L) + counts.getOrDefault(r.cell(1), 0L) == 2)
            .count();
    return 50 * alone <= below.size()
        && row.cells().stream().allMatch(cell -> cell.matches("\\D{2,}"));
  }
}
