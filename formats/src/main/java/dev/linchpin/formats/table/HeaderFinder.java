package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.OpWords;
import dev.linchpin.formats.row.WrittenDates;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.table.Sample.Values;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Finds a table's header, by its names or by how it differs from the rows below it. */
final class HeaderFinder {
  private static final int TITLE_ROWS = 20;
  // The end of a name that is one of a series, such as node1 or userA.
  private static final Pattern SERIAL =
      Pattern.compile("(?<=\\D)\\d+$|(?<=.[_ -])\\p{L}$|(?<=\\p{Ll})\\p{Lu}$");

  private final ReadOptions options;
  private final OpWords ops;

  HeaderFinder(ReadContext context) {
    options = context.options();
    ops = context.rows().words;
  }

  Layout resolve(List<String> names) throws BadRecord {
    return ColumnNames.resolve(names, options, column -> true);
  }

  /** Whether some of these values are names for the two ends. */
  boolean namesEnds(List<String> cells) {
    try {
      return cells.size() > 1
          && !cells.stream().allMatch(Numbers::isNumeric)
          && resolve(cells).surelyHasEnds();
    } catch (BadRecord aNameIsThereTwice) {
      return true;
    }
  }

  /** The index of the header row, or -1. */
  int find(Sample sample) throws BadRecord {
    List<Values> rows = sample.rows;
    int width = sample.usualWidth();
    for (int i = 0; i < Math.min(rows.size(), TITLE_ROWS); i++) {
      // "Edges from A to B" names both ends too, but the header is the line below it.
      Stream<Values> next = sample.below(i).rows.stream().limit(TITLE_ROWS);
      if (namesEnds(rows.get(i).cells())
          && isUnderTitles(rows, i)
          && !isData(rows.get(i), sample.below(i))
          && (rows.get(i).width() == width
              || next.noneMatch(row -> row.width() == width && namesEnds(row.cells())))) {
        return i;
      }
    }
    int words = (int) rows.stream().takeWhile(row -> isAllWords(row, width)).count();
    int last = words - 1;
    if (last >= 0
        && last < TITLE_ROWS
        && standsOut(rows.get(last), sample.below(last))
        && isUnderTitles(rows, last)) {
      return last;
    }
    // A table from pandas has no name over its first column, which counts the rows.
    if (rows.size() > 1
        && rows.get(0).width() > 2
        && rows.get(0).cell(0).isEmpty()
        && rows.get(1).cell(0).equals("0")) {
      return 0;
    }
    int first = (int) rows.stream().limit(TITLE_ROWS).takeWhile(row -> row.width() == 1).count();
    first = Math.min(first, rows.size() - 1);
    return first >= 0 && first < words && isUnknownHeader(rows.get(first), sample.below(first))
        ? first
        : -1;
  }

  /** Fails if it may be one as well as an edge. */
  private boolean isUnknownHeader(Values row, Sample below) throws BadRecord {
    if (recurs(row, below)) {
      return false;
    }
    Layout layout = resolve(row.cells());
    if (row.cells().stream().filter(ColumnNames::isVertexWord).count() >= 2
        || row.cells().stream().anyMatch(options.namesGiven()::contains)
        || (row.cell(0).equals("u") && row.cell(1).equals("v"))
        || (row.width() > 2
            && hasOtherRole(
                resolve(row.cells().stream().map(c -> c.length() > 1 ? c : "").toList())))
        || (layout.hasEnds() && differsInForm(row, below, layout.source, layout.target))) {
      return true;
    }
    if (options.columns.isEmpty()
        && below.rows.size() >= 3
        && row.width() > 1
        && (differsInForm(row, below, 0, 1) || standsAlone(row, below))) {
      throw new BadRecord(
          "cannot tell whether %q is a header, as its values never recur; if so, give --fields %w; or, to read it as an edge, give --columns source,target",
          row.cells().subList(0, 2), "source=" + row.cell(0) + ",target=" + row.cell(1));
    }
    return false;
  }

  /** Titles are unlike the header, but for a few that a blank line parts from it. */
  private static boolean isUnderTitles(List<Values> rows, int index) {
    Values header = rows.get(index);
    Predicate<String> isProse = cell -> cell.matches("(?s)|.* .*|.*[:,]");
    Stream<Values> above = rows.stream().limit(index).filter(row -> row.width() == header.width());
    long alike = above.filter(row -> row.cells().stream().noneMatch(isProse)).count();
    return alike == 0 || (alike < 3 && rows.get(index - 1).last() + 1 < header.first());
  }

  /** Vertices too may be called node1 and node2, or left and right. */
  private boolean isData(Values row, Sample below) {
    Layout layout;
    try {
      layout = resolve(row.cells());
    } catch (BadRecord aNameIsThereTwice) {
      return false;
    }
    String source = row.cell(layout.source);
    boolean endWords = ColumnNames.areEndWords(source, row.cell(layout.target));
    if (options.fields.containsKey(Role.SOURCE)
        || (isAllWords(row, row.width()) && (endWords || hasOtherRole(layout)))) {
      return false;
    }
    if (!isAllWords(row, row.width())) {
      return !endWords || ops.isDistinctive(row.cell(0));
    }
    List<String> next = below.rows.isEmpty() ? List.of() : below.rows.get(0).cells();
    Matcher serial = SERIAL.matcher(source);
    String sibling =
        !serial.find()
            ? ""
            : Pattern.quote(source.substring(0, serial.start()))
                + (StringUtils.isNumeric(serial.group()) ? "\\d+" : ".");
    return (layout.namePair != null && namesEnds(next) && !next.equals(row.cells()))
        || (!sibling.isEmpty()
            && (next.isEmpty()
                || below.distinct(layout.source).stream()
                    .anyMatch(id -> id.matches(sibling) && !id.equals(source))))
        || recurs(row, below);
  }

  private static boolean hasOtherRole(Layout layout) {
    return layout.op >= 0 || layout.time >= 0 || layout.weight >= 0 || layout.graph >= 0;
  }

  /** Whether a value of this row is in a later one, which is not just this row again. */
  private static boolean recurs(Values row, Sample below) {
    Set<String> names = new HashSet<>(row.cells());
    names.remove("");
    return below.rows.stream()
        .map(Values::cells)
        .anyMatch(cells -> !cells.equals(row.cells()) && !Collections.disjoint(names, cells));
  }

  private boolean isAllWords(Values row, int width) {
    return row.cells().stream().limit(width).noneMatch(this::isTyped);
  }

  private boolean isTyped(String cell) {
    return Numbers.isNumeric(cell) || ops.isDistinctive(cell) || WrittenDates.isDate(cell);
  }

  /** Whether this row has words of its own above columns of numbers, dates or ops. */
  private boolean standsOut(Values row, Sample below) {
    List<Values> next = below.rows.stream().limit(100).toList();
    IntPredicate holdsTyped =
        c -> 10 * next.stream().filter(r -> isTyped(r.cell(c))).count() > 8L * next.size();
    IntStream named = IntStream.range(0, row.width()).filter(c -> !row.cell(c).isEmpty());
    long typedColumns = named.filter(holdsTyped).count();
    return typedColumns >= (row.width() == 2 && next.size() < 3 ? 2 : 1) && !recurs(row, below);
  }

  /** Whether no value below, in either column, is written as the row's own is. */
  private static boolean differsInForm(Values row, Sample below, int... columns) {
    return IntStream.of(columns)
        .allMatch(c -> below.holds(c, id -> formOf(id) != formOf(row.cell(c))));
  }

  private static int formOf(String value) {
    boolean coded = value.isEmpty() || StringUtils.containsAny(value, "@0123456789");
    return Character.getType(coded ? '0' : value.codePointAt(0));
  }

  /** Whether a row of words shares no value with another, where nearly all the others do. */
  private static boolean standsAlone(Values row, Sample below) {
    List<String> ends = Stream.concat(below.values(0).stream(), below.values(1).stream()).toList();
    Predicate<String> once = id -> ends.indexOf(id) == ends.lastIndexOf(id);
    long alone =
        below.rows.stream().filter(r -> once.test(r.cell(0)) && once.test(r.cell(1))).count();
    return 50 * alone <= below.rows.size()
        && row.cells().stream().allMatch(cell -> cell.matches("\\D{2,}"));
  }
}
