package dev.linchpin.formats.table;

import dev.linchpin.core.Op;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Notices;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.OpWords;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.row.WrittenDates;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.text.TextSample;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells from a table's first rows what its columns are, and refuses where they mislead. */
final class TableSniffer {
  static final int ROWS = 1000;

  private static final Pattern SEP_LINE =
      Pattern.compile("(?i)\"?sep=([\\t\\p{Punct}&&[^\"#]])\"?\\1*");
  private static final Pattern CLOCK = Pattern.compile("\\d\\d?:\\d\\d.*");
  private static final Pattern ROW_ID =
      Pattern.compile(
          "|(edge|row|link|record|relationship|friendship)?(id|no|nr|number|key)|index|idx|row|pk|uuid|unnamed0");

  private final ReadOptions options;
  private final RowDecoder decoder;
  private final Notices notices;
  private final HeaderFinder headers;
  private final Dialect dialect = new Dialect();
  private Sample sample;
  private List<Sample.Values> rows = List.of();

  TableSniffer(Sample sample, ReadContext context) {
    this.sample = sample;
    this.options = context.options();
    this.decoder = context.rows();
    this.notices = context.notices();
    headers = new HeaderFinder(options, decoder.ops());
  }

  Dialect sniff() throws BadRecord {
    Dialect known = GraphFiles.recognise(sample);
    if (known != null) {
      if (!options.columns().isEmpty()) {
        boolean symmetric = known.layout.symmetric;
        known.layout = Layout.of(options.columns());
        known.layout.symmetric = symmetric;
      }
      return known;
    }
    dialect.separator = separator();
    rows = sample.split(dialect.separator, ROWS);
    takeHeader();
    dialect.width = dialect.header.isEmpty() ? Sample.usualWidth(rows) : dialect.header.size();
    if (!options.columns().isEmpty()) {
      dialect.layout = Layout.of(options.columns());
      dialect.width = Math.max(dialect.width, options.columns().size());
    } else if (dialect.header.isEmpty()) {
      guessColumns();
    } else {
      readHeader();
    }
    if (dialect.header.isEmpty() && !AttributeDicts.without(firstLine()).equals(firstLine())) {
      dialect.name = "NetworkX edge list with attributes";
    }
    joinDateAndClock();
    learnConventions();
    return dialect;
  }

  private String firstLine() {
    return sample.lines().isEmpty() ? "" : sample.lines().get(0).text();
  }

  private char separator() throws BadRecord {
    Character given = options.separator();
    Matcher excel = SEP_LINE.matcher(firstLine());
    if (excel.matches()) {
      dialect.preambleEnd = sample.lines().get(0).number();
      sample = new Sample(sample.comments(), sample.lines().subList(1, sample.lines().size()));
      return given != null ? given : excel.group(1).charAt(0);
    }
    return given != null ? given : SeparatorSniffer.choose(sample, headers::namesEnds);
  }

  private void takeHeader() throws BadRecord {
    int index = headers.find(rows);
    if (index < 0) {
      takeHeaderFromComment();
      return;
    }
    Sample.Values header = rows.get(index);
    rows = rows.subList(index + 1, rows.size());
    dialect.preambleEnd = header.last();
    boolean prose =
        dialect.separator == Row.BLANKS
            && header.width() > Sample.usualWidth(rows)
            && !headers.namesEnds(header.cells());
    dialect.header = prose ? List.of() : header.cells();
    if (index > 0 || prose) {
      notices.once("title", () -> "skipped as a title: " + Excerpts.quote(firstLine()));
    }
    if (!options.columns().isEmpty() && !prose && !headers.namesEnds(header.cells())) {
      notices.once("header", () -> "skipped as a header: " + Excerpts.list(header.cells()));
    }
  }

  /** SNAP and NumPy write the column names in a comment. */
  private void takeHeaderFromComment() {
    int width = Sample.usualWidth(rows);
    for (String comment : sample.comments()) {
      TextSample.Line line =
          new TextSample.Line(0, comment.replaceFirst("^[#%]+ *(?i:(columns|fields):?\\s)?", ""));
      for (Sample.Values row : new Sample(List.of(), List.of(line)).split(dialect.separator, 1)) {
        if (row.width() == width && headers.namesEnds(row.cells())) {
          dialect.header = row.cells();
        }
      }
    }
  }

  private void readHeader() throws BadRecord {
    List<String> names = dialect.header;
    Layout layout = headers.resolve(names);
    dialect.layout = layout;
    for (Map.Entry<Role, String> field : options.fields().entrySet()) {
      if (layout.get(field.getKey()) < 0 && !field.getValue().equals("_")) {
        throw new BadRecord(
            "--fields names "
                + Excerpts.quote(field.getValue())
                + ", but the header has "
                + Excerpts.list(names));
      }
    }
    if (!layout.hasEnds()) {
      takeRemainingTwo(layout);
    }
    if (holds(layout.source, WrittenDates::isDate) && !options.fields().containsKey(Role.SOURCE)) {
      throw noEnds();
    }
    if (rows.size() > 1 && rows.stream().allMatch(row -> row.width() == names.size() + 1)) {
      if (!(dialect.separator == Row.BLANKS && holds(names.size(), CLOCK.asMatchPredicate()))) {
        throw new BadRecord(
            "every row has one more value than the header; say what they are with --columns");
      }
      dialect.width++;
    }
    keepIdSpacesApart(names.get(layout.source), names.get(layout.target));
    for (int column = 0; column < names.size() && layout.op < 0; column++) {
      if (!layout.uses(column) && !options.fields().containsKey(Role.OP) && holdsOps(column)) {
        String name = Excerpts.quote(names.get(column));
        throw new BadRecord(
            "the column " + name + " seems to hold ops; use --fields op=NAME, or op=_ if not");
      }
    }
  }

  /** Two columns with unknown names are the ends if nothing else can be, and they look the part. */
  private void takeRemainingTwo(Layout layout) throws BadRecord {
    List<String> names = dialect.header;
    if (options.fields().containsKey(Role.SOURCE) || options.fields().containsKey(Role.TARGET)) {
      throw noEnds();
    }
    layout.source = -1;
    int[] left =
        IntStream.range(0, names.size())
            .filter(column -> !layout.uses(column) && !isRowId(names.get(column)))
            .toArray();
    if (left.length != 2) {
      throw noEnds();
    }
    String first = names.get(left[0]);
    String second = names.get(left[1]);
    boolean alike =
        (ColumnNames.isVertexWord(first) && ColumnNames.isVertexWord(second))
            || (first.length() <= 2 && second.length() <= 2)
            || overlap(left[0], left[1]) > 0;
    if (!alike && (names.size() > 2 || isNumeric(left[0]) != isNumeric(left[1]))) {
      throw noEnds();
    }
    layout.source = left[0];
    layout.target = left[1];
    notices.once(
        "header",
        () ->
            "taking "
                + Excerpts.list(List.of(first, second))
                + " for the header of the two ends; --fields names others");
  }

  private static boolean isRowId(String name) {
    return ROW_ID.matcher(ColumnNames.key(name)).matches();
  }

  private BadRecord noEnds() {
    return new BadRecord(
        "cannot tell the source and the target among "
            + Excerpts.list(dialect.header)
            + "; name them with --fields source=NAME,target=NAME");
  }

  /** Neo4j numbers each id space by itself: {@code :START_ID(Person)}, {@code :END_ID(Film)}. */
  private void keepIdSpacesApart(String source, String target) {
    String space = "(?i).*_ID\\((.*)\\)";
    if (source.matches(space)
        && target.matches(space)
        && !source.replaceFirst(space, "$1").equals(target.replaceFirst(space, "$1"))) {
      dialect.layout.bipartite = true;
    }
  }

  private void guessColumns() throws BadRecord {
    if (options.fields().values().stream().anyMatch(name -> !name.equals("_"))) {
      throw new BadRecord(
          "no header has the names in --fields; the first row is "
              + Excerpts.quote(firstLine())
              + "; --columns chooses by position");
    }
    dialect.guessed = true;
    if (hasLeadingOps()) {
      dialect.layout = Layout.of(Role.OP, Role.SOURCE, Role.TARGET);
      dialect.width = Math.max(dialect.width, 3);
    }
    if (dialect.separator == Row.BLANKS
        && dialect.layout.op < 0
        && rows.stream()
                .filter(row -> !row.cell(2).startsWith("#"))
                .map(Sample.Values::width)
                .distinct()
                .count()
            > 3) {
      throw new BadRecord(
          "the rows differ in length, as in prose or an adjacency list; if the first two values"
              + " of each are an edge, give --columns source,target");
    }
    Layout layout = dialect.layout;
    for (int column = 0; column < dialect.width; column++) {
      boolean end = column == layout.source || column == layout.target;
      boolean ops = layout.op < 0 && holdsOps(column);
      if (ops || (end && holds(column, WrittenDates::isDate))) {
        throw new BadRecord(
            "there is no header, and column "
                + (column + 1)
                + (ops ? " seems to hold ops" : " holds times")
                + "; say what the columns are with --columns");
      }
    }
    if (layout.op < 0 && startsWithRowNumbers()) {
      throw new BadRecord(
          "there is no header, and the first column seems to number the rows; give --columns"
              + " _,source,target if it does, or --columns source,target if not");
    }
  }

  private boolean hasLeadingOps() {
    if (options.fields().containsKey(Role.OP)) {
      return false;
    }
    OpWords ops = decoder.ops();
    List<String> firsts =
        rows.stream()
            .filter(row -> row.width() > 2 || isVertexOp(ops.find(row.cell(0))))
            .map(row -> row.cell(0))
            .toList();
    if (firsts.isEmpty() || 2 * firsts.size() < rows.size()) {
      return false;
    }
    long words = firsts.stream().filter(c -> ops.findWord(c) != null || c.equals("+1")).count();
    long signs = firsts.stream().filter(c -> c.equals("1") || c.equals("-1")).count();
    return 2 * words >= firsts.size()
        || (firsts.stream().anyMatch(c -> ops.isTelling(c) || OpWords.soundsLikeRemoval(c))
            && Set.copyOf(firsts).size() <= 4
            && overlap(0, 1) == 0)
        || (firsts.contains("-1") && words + signs == firsts.size());
  }

  private static boolean isVertexOp(@Nullable Op op) {
    return op == Op.ADD_VERTEX || op == Op.REMOVE_VERTEX;
  }

  /** Whether leaving this column out would turn removals into adds. */
  private boolean holdsOps(int column) {
    OpWords ops = decoder.ops();
    List<String> words = Sample.column(rows, column);
    return holds(column, word -> ops.findWord(word) != null)
        && words.stream().anyMatch(word -> ops.findWord(word) == Op.ADD)
        && words.stream().anyMatch(word -> ops.findWord(word) == Op.REMOVE);
  }

  /** A count, then two columns that share their values as the ends of edges do. */
  private boolean startsWithRowNumbers() {
    List<String> first = Sample.column(rows, 0);
    List<String> second = Sample.column(rows, 1);
    if (dialect.width < 3 || rows.size() < 10 || !isCount(first) || isCount(second)) {
      return false;
    }
    int sources = Set.copyOf(second).size();
    int targets = Set.copyOf(Sample.column(rows, 2)).size();
    return 5 * targets >= rows.size() && 4 * overlap(1, 2) >= Math.min(sources, targets);
  }

  private static boolean isCount(List<String> values) {
    if (values.isEmpty() || !values.get(0).matches("\\d{1,18}")) {
      return false;
    }
    long start = Long.parseLong(values.get(0));
    return IntStream.range(0, values.size())
            .filter(i -> !values.get(i).equals(Long.toString(start + i)))
            .count()
        <= 1;
  }

  private int overlap(int column, int other) {
    Set<String> shared = new HashSet<>(Sample.column(rows, column));
    shared.retainAll(new HashSet<>(Sample.column(rows, other)));
    return shared.size();
  }

  private boolean isNumeric(int column) {
    return holds(column, Numbers::isNumeric);
  }

  private boolean holds(int column, Predicate<String> test) {
    List<String> values = Sample.column(rows, column);
    return !values.isEmpty() && values.stream().allMatch(test);
  }

  /** A date and its time of day may be two columns, or be torn apart by a space. */
  private void joinDateAndClock() {
    Layout layout = dialect.layout;
    if (layout.time < 0) {
      return;
    }
    Predicate<String> clock = CLOCK.asMatchPredicate();
    int date = dialect.header.stream().map(ColumnNames::key).toList().indexOf("date");
    if (date >= 0 && !layout.uses(date) && holds(layout.time, clock)) {
      layout.clock = layout.time;
      layout.time = date;
    } else if (dialect.separator == Row.BLANKS
        && !layout.uses(layout.time + 1)
        && holds(layout.time + 1, clock)) {
      layout.clock = layout.time + 1;
    }
  }

  private void learnConventions() throws BadRecord {
    Map<Role, List<String>> values = new EnumMap<>(Role.class);
    Row row = new Row();
    for (Sample.Values sampled : rows) {
      row.set(sampled.cells());
      RowDecoder.collect(row, dialect.layout, values);
    }
    int time = dialect.layout.time;
    String timeName = time >= 0 && time < dialect.header.size() ? dialect.header.get(time) : "";
    decoder.learn(values, timeName, dialect.separator == ';');
  }
}
