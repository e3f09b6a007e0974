package dev.linchpin.formats.table;

import dev.linchpin.core.Op;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.OpWords;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.WrittenDates;
import dev.linchpin.formats.spi.ReadContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays out a table with no header as two ends, perhaps after an op, if its rows agree. */
final class ColumnGuess {
  private static final int LEAST_COUNTED_ROWS = 10;

  private final Sample sample;
  private final OpWords ops;

  ColumnGuess(Sample sample, OpWords ops) {
    this.sample = sample;
    this.ops = ops;
  }

  void layOut(Dialect dialect, ReadContext context) throws BadRecord {
    boolean leadingOps = !context.options().fields.containsKey(Role.OP) && hasLeadingOps();
    List<Role> roles = List.of(Role.OP, Role.SOURCE, Role.TARGET).subList(leadingOps ? 0 : 1, 3);
    dialect.guessed = true;
    dialect.width = Math.max(dialect.width, roles.size());
    Layout layout = dialect.byPosition(roles, context);
    dialect.layout = layout;
    layout.key = leadingOps && dialect.width > 3 ? 3 : -1;
    BadRecord.rejectIf(
        !leadingOps && isAdjacencyList(dialect.splitter.separator == Row.BLANKS),
        "the rows differ in length, as in prose or an adjacency list; if the first two values of each are an edge, give --columns source,target");
    refuseIfOthersAreLikeEnds(layout.source, layout.target);
    for (int column = layout.source; column < dialect.width; column++) {
      Set<@Nullable Op> found =
          sample.distinct(column).stream().map(ops::opOfUnnamed).collect(Collectors.toSet());
      boolean holdsOps = !leadingOps && found.equals(Set.of(Op.ADD, Op.REMOVE));
      if (column > layout.target
          ? holdsOps
          : sample.holds(column, WrittenDates::isDate) || (holdsOps && dialect.width > 2)) {
        throw new BadRecord(
            "there is no header, and column %s %s; say what the columns are with --columns",
            column + 1, holdsOps ? "seems to hold ops" : "holds times");
      }
    }
  }

  /** Whether rows differ in width by values that are vertices elsewhere, or in many ways. */
  private boolean isAdjacencyList(boolean blanks) {
    List<Sample.Values> plain =
        sample.rows.stream()
            .filter(row -> !row.cell(2).startsWith("#") && ops.findWord(row.cell(0)) == null)
            .toList();
    List<Integer> widths = plain.stream().map(Sample.Values::width).distinct().sorted().toList();
    int least = widths.stream().filter(width -> width > 1).findFirst().orElse(2);
    List<String> further = plain.stream().flatMap(row -> row.cells().stream().skip(least)).toList();
    long vertices =
        further.stream()
            .filter(id -> sample.distinct(0).contains(id) || sample.distinct(1).contains(id))
            .count();
    return (blanks && widths.size() > 3) || (further.size() > 1 && 2 * vertices > further.size());
  }

  private boolean hasLeadingOps() {
    Predicate<Sample.Values> hasRoom =
        row -> row.width() > 2 || (row.cell(0).contains("_") && ops.find(row.cell(0)) != null);
    List<String> firsts = sample.rows.stream().filter(hasRoom).map(row -> row.cell(0)).toList();
    long words = firsts.stream().filter(c -> ops.findWord(c) != null || c.equals("+1")).count();
    long signs = firsts.stream().filter(c -> c.equals("1") || c.equals("-1")).count();
    boolean someAreOps =
        firsts.stream().anyMatch(c -> ops.isDistinctive(c) || OpWords.soundsLikeRemoval(c));
    boolean letters =
        Set.of("I", "U", "D").containsAll(firsts) && (sample.isNumeric(1) || !sample.isNumeric(2));
    boolean areFew = Set.copyOf(firsts).size() <= 4 && sample.overlap(0, 1) == 0;
    boolean areSigns = firsts.contains("-1") && words + signs == firsts.size();
    return !firsts.isEmpty()
        && 2 * firsts.size() >= sample.rows.size()
        && (2 * words >= firsts.size() || ((someAreOps || letters) && areFew) || areSigns);
  }

  /**
   * The usual ends may share no value because the graph has two sides. So it takes two columns that
   * do share theirs, and a reason to think that those passed over hold no vertices.
   */
  private void refuseIfOthersAreLikeEnds(int source, int target) throws BadRecord {
    // Row numbers are no chance likeness to small ids, and are never an end beside other columns.
    boolean numbersRows =
        sample.rows.size() >= LEAST_COUNTED_ROWS && counts(source) && !counts(target);
    if (numbersRows
        && 5 * sample.distinct(target + 1).size() >= sample.rows.size()
        && share(target, target + 1, 4)) {
      throw otherEnds(new Sample.ColumnPair(target, target + 1), source);
    }
    for (Sample.ColumnPair ends :
        numbersRows || !share(source, target, 10)
            ? sample.likeEnds()
            : List.<Sample.ColumnPair>of()) {
      if (ends.first() >= source
          && ends.second() > target
          && mayPassOver(source, ends, source)
          && mayPassOver(target, ends, source)) {
        throw otherEnds(ends, source);
      }
    }
  }

  private boolean share(int column, int other, int oneIn) {
    int fewer = Math.min(sample.distinct(column).size(), sample.distinct(other).size());
    return oneIn * sample.overlap(column, other) > fewer;
  }

  /** Whether a usual end is one of the other two, or holds tags, times or the edges' own ids. */
  private boolean mayPassOver(int column, Sample.ColumnPair ends, int source) {
    long vertices =
        Stream.of(ends.first(), ends.second())
            .flatMap(end -> sample.distinct(end).stream())
            .distinct()
            .count();
    // Two measures may well share their numbers, so against those the tags must be far fewer.
    boolean areWords =
        !sample.isNumeric(ends.first()) || (ends.first() < column && !sample.isNumeric(column));
    boolean rises = !steps(column).isEmpty() && Collections.min(steps(column)) >= 0;
    return column == ends.first()
        || column == ends.second()
        || (areWords ? 2L : 10L) * sample.distinct(column).size() <= vertices
        || (column == source
            && (ends.first() == source + 1 ? rises || sample.isUnique(column) : rises && areWords));
  }

  private static BadRecord otherEnds(Sample.ColumnPair ends, int source) {
    List<String> words = new ArrayList<>(Collections.nCopies(ends.second() + 1, "_"));
    words.set(0, source == 0 ? "_" : "op");
    words.set(ends.first(), "source");
    words.set(ends.second(), "target");
    return new BadRecord(
        "there is no header, and columns %s and %s share their values as the ends of edges do; give --columns %s if they are the ends, or --columns %ssource,target if not",
        ends.first() + 1, ends.second() + 1, String.join(",", words), "op,".repeat(source));
  }

  /** Whether the column goes up by one in each row; the sample's last may be cut. */
  private boolean counts(int column) {
    return Collections.frequency(steps(column), 1L) >= sample.rows.size() - 2;
  }

  /** The differences down a column of whole numbers; none for any other. */
  private List<Long> steps(int column) {
    List<String> values =
        sample.holds(column, id -> id.matches("\\d{1,18}")) ? sample.values(column) : List.of();
    return IntStream.range(1, values.size())
        .mapToObj(i -> Long.parseLong(values.get(i)) - Long.parseLong(values.get(i - 1)))
        .toList();
  }
}
