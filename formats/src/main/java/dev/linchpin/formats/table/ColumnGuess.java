package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.OpWords;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.WrittenDates;
import dev.linchpin.formats.spi.ReadContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Lays out a table with no header: two ends, perhaps after an op, unless its rows say otherwise.
 */
final class ColumnGuess {
  private static final int LEAST_COUNTED_ROWS = 10;

  private final SampleColumns columns;
  private final List<Sample.Values> rows;
  private final Dialect dialect;
  private final ReadContext context;
  private final OpWords ops;

  ColumnGuess(SampleColumns columns, Dialect dialect, ReadContext context) {
    this.columns = columns;
    this.rows = columns.rows();
    this.dialect = dialect;
    this.context = context;
    this.ops = context.rows().ops();
  }

  void layOut() throws BadRecord {
    dialect.guessed = true;
    List<Role> roles =
        List.of(Role.OP, Role.SOURCE, Role.TARGET).subList(hasLeadingOps() ? 0 : 1, 3);
    dialect.width = Math.max(dialect.width, roles.size());
    Layout layout = dialect.byPosition(roles, context);
    dialect.layout = layout;
    layout.key = layout.op == 0 && dialect.width > 3 ? 3 : -1;
    if (layout.op != 0 && isAdjacencyList()) {
      throw new BadRecord(
          "the rows differ in length, as in prose or an adjacency list; if the first two values"
              + " of each are an edge, give --columns source,target");
    }
    refuseIfOthersAreLikeEnds(layout);
    for (int column = 0; column < dialect.width; column++) {
      boolean end = column == layout.source || column == layout.target;
      boolean holdsOps = layout.op != 0 && !end && columns.holdsOps(column, ops);
      if (holdsOps || (end && columns.holds(column, WrittenDates::isDate))) {
        throw new BadRecord(
            "there is no header, and column "
                + (column + 1)
                + (holdsOps ? " seems to hold ops" : " holds times")
                + "; say what the columns are with --columns");
      }
    }
  }

  /** Whether rows differ in width by values that are vertices elsewhere, or in many ways. */
  private boolean isAdjacencyList() {
    List<Sample.Values> plain =
        rows.stream()
            .filter(row -> !row.cell(2).startsWith("#") && ops.findWord(row.cell(0)) == null)
            .filter(
                row ->
                    Numbers.isNumeric(row.cell(0)) == Numbers.isNumeric(row.cell(1))
                        || row.width() == 1)
            .toList();
    List<Integer> widths = plain.stream().map(Sample.Values::width).distinct().sorted().toList();
    int least = widths.stream().filter(width -> width > 1).findFirst().orElse(2);
    List<String> further = plain.stream().flatMap(row -> row.cells().stream().skip(least)).toList();
    long vertices =
        further.stream()
            .filter(
                value -> columns.distinct(0).contains(value) || columns.distinct(1).contains(value))
            .count();
    return (widths.size() > 3 && dialect.splitter.separator == Row.BLANKS)
        || (further.size() > 1 && 2 * vertices > further.size());
  }

  private boolean hasLeadingOps() {
    if (context.options().fields().containsKey(Role.OP)) {
      return false;
    }
    List<String> firsts =
        rows.stream()
            .filter(
                row ->
                    row.width() > 2 || ops.find(row.cell(0)) != null && row.cell(0).contains("_"))
            .map(row -> row.cell(0))
            .toList();
    if (firsts.isEmpty() || 2 * firsts.size() < rows.size()) {
      return false;
    }
    long words = firsts.stream().filter(c -> ops.findWord(c) != null || c.equals("+1")).count();
    long signs = firsts.stream().filter(c -> c.equals("1") || c.equals("-1")).count();
    return 2 * words >= firsts.size()
        || (Set.of("I", "U", "D").containsAll(firsts)
            && columns.overlap(0, 1) == 0
            && !columns.holds(
                2, value -> Numbers.isNumeric(value) && !columns.holds(1, Numbers::isNumeric)))
        || (firsts.stream().anyMatch(c -> ops.isTelling(c) || OpWords.soundsLikeRemoval(c))
            && Set.copyOf(firsts).size() <= 4
            && columns.overlap(0, 1) == 0)
        || (firsts.contains("-1") && words + signs == firsts.size());
  }

  /**
   * The usual ends may share no value because the graph has two sides. So it takes two columns that
   * do share theirs, and a reason to think that those passed over hold no vertices.
   */
  private void refuseIfOthersAreLikeEnds(Layout layout) throws BadRecord {
    int source = layout.source;
    int target = layout.target;
    int fewer = Math.min(columns.distinct(source).size(), columns.distinct(target).size());
    boolean numbersRows = rows.size() >= LEAST_COUNTED_ROWS && counts(source) && !counts(target);
    if (!numbersRows && 10 * columns.overlap(source, target) > fewer) {
      return;
    }
    // Row numbers are no chance likeness to small ids, and are never an end beside other columns.
    if (numbersRows && dialect.width > target + 1 && areVariedAndShared(target, target + 1)) {
      throw otherEnds(new SampleColumns.Two(target, target + 1), layout);
    }
    for (SampleColumns.Two ends : columns.likeEnds(dialect.width)) {
      if (ends.first() >= source
          && ends.second() > target
          && mayPassOver(source, ends, layout)
          && mayPassOver(target, ends, layout)) {
        throw otherEnds(ends, layout);
      }
    }
  }

  /** Whether a usual end is one of the other two, or holds tags, times or the edges' own ids. */
  private boolean mayPassOver(int column, SampleColumns.Two ends, Layout usual) {
    if (column == ends.first() || column == ends.second()) {
      return true;
    }
    Set<String> vertices = new HashSet<>(columns.distinct(ends.first()));
    vertices.addAll(columns.distinct(ends.second()));
    // Two measures may well share their numbers, so against those the tags must be far fewer.
    boolean isRelation = ends.first() < column && !columns.holds(column, Numbers::isNumeric);
    int fewer = isRelation || !columns.holds(ends.first(), Numbers::isNumeric) ? 2 : 10;
    return fewer * columns.distinct(column).size() <= vertices.size()
        || (column == usual.source
            && ends.first() == usual.target
            && (rises(column) || columns.isUnique(column)))
        || (column == usual.source && rises(column) && fewer == 2);
  }

  private boolean areVariedAndShared(int source, int target) {
    int targets = columns.distinct(target).size();
    return 5 * targets >= rows.size()
        && 4 * columns.overlap(source, target)
            >= Math.min(columns.distinct(source).size(), targets);
  }

  private static BadRecord otherEnds(SampleColumns.Two ends, Layout usual) {
    List<String> words = new ArrayList<>(Collections.nCopies(ends.second() + 1, "_"));
    String op = usual.op == 0 ? "op," : "";
    words.set(ends.first(), "source");
    words.set(ends.second(), "target");
    return new BadRecord(
        ("there is no header, and columns %d and %d share their values as the ends of edges do; give"
                + " --columns %s%s if they are the ends, or --columns %ssource,target if not")
            .formatted(
                ends.first() + 1,
                ends.second() + 1,
                op,
                String.join(",", words.subList(usual.source, words.size())),
                op));
  }

  /** Whether the column holds whole numbers that never fall, as times and row numbers do. */
  private boolean rises(int column) {
    List<String> values = columns.values(column);
    return isWhole(column)
        && IntStream.range(1, values.size())
            .allMatch(i -> Long.parseLong(values.get(i - 1)) <= Long.parseLong(values.get(i)));
  }

  /** Whether it goes up by one in each row; the sample's last may be cut. */
  private boolean counts(int column) {
    List<String> values = columns.values(column);
    if (values.isEmpty() || !values.get(0).matches("\\d{1,18}")) {
      return false;
    }
    long start = Long.parseLong(values.get(0));
    return IntStream.range(0, values.size())
            .filter(i -> !values.get(i).equals(Long.toString(start + i)))
            .count()
        <= 1;
  }

  private boolean isWhole(int column) {
    return columns.holds(column, value -> value.matches("\\d{1,18}"));
  }
}
