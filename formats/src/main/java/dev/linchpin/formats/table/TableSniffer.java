package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.MadePairs;
import dev.linchpin.formats.row.Numbers;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.StatusColumns;
import dev.linchpin.formats.row.WrittenDates;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.text.Remarks;
import dev.linchpin.formats.text.TextSample;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells from a table's first rows what its columns are, and refuses where they mislead. */
final class TableSniffer {
  static final int ROWS = 1000;

  private static final Pattern SEP_LINE =
      Pattern.compile("(?i)\"?sep=([\\t\\p{Punct}&&[^\"#]])\"?\\1*");
  private static final Pattern CLOCK = Pattern.compile("\\d\\d?:\\d\\d.*");
  private static final Pattern ROW_ID =
      Pattern.compile(
          "|(edge|row|link|record|relationship|friendship)?(id|no|nr|number|key)|index|idx|row|pk|uuid|unnamed0");

  private final String file;
  private final ReadContext context;
  private final ReadOptions options;
  private final TextSample text;
  private final HeaderFinder headers;
  private final Dialect dialect = new Dialect();
  private Sample sample;
  private SampleColumns columns = new SampleColumns(List.of());

  TableSniffer(String file, TextSample text, ReadContext context) {
    this.file = file;
    this.text = text;
    this.context = context;
    sample = new Sample(text.comments(), text.lines());
    options = context.options();
    headers = new HeaderFinder(options, context.rows().ops());
  }

  /** Whether the first line is a header, so that one such as {@code [1]} may be part of a value. */
  boolean hasHeaderAbove(TextSample.Line line) {
    return !line.text().contains("=")
        && headers.namesEnds(List.of(firstLine().split("[,;|\t]", -1)));
  }

  /** The sample's rows below the header. */
  List<Sample.Values> rows() {
    return columns.rows();
  }

  Dialect sniff() throws BadRecord {
    Dialect known = GraphFiles.recognise(sample);
    if (known != null) {
      if (!options.columns().isEmpty()) {
        boolean symmetric = known.layout.symmetric;
        known.layout = known.byPosition(options.columns(), context);
        known.layout.symmetric = symmetric;
        known.announcedRows = -1;
      }
      known.withKeys(known.layout, context);
      return known;
    }
    dialect.splitter = new Splitter(separator());
    List<Sample.Values> all = sample.split(dialect.splitter, ROWS);
    if (options.columns().isEmpty() && !options.fields().containsKey(Role.SOURCE)) {
      refuseMatrix(all);
    }
    columns = new SampleColumns(takeHeader(all));
    dialect.width =
        dialect.header.isEmpty() ? Sample.usualWidth(columns.rows()) : dialect.header.size();
    if (!options.columns().isEmpty()) {
      dialect.width = Math.max(dialect.width, options.columns().size());
      dialect.layout = dialect.byPosition(options.columns(), context);
    } else if (!takesVertices()) {
      if (dialect.header.isEmpty()) {
        guessColumns();
      } else {
        readHeader();
      }
      refuseOnlyLoops();
    }
    if (dialect.header.isEmpty() && !AttributeDicts.without(firstLine()).equals(firstLine())) {
      dialect.name = "NetworkX edge list with attributes";
    }
    joinDateAndClock();
    findMarkedIds();
    StatusColumns.findIn(dialect.layout, options);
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

  /** Returns the rows below the header. */
  private List<Sample.Values> takeHeader(List<Sample.Values> all) throws BadRecord {
    int index = headers.find(all);
    if (index < 0) {
      takeHeaderFromComment(Sample.usualWidth(all));
      return all;
    }
    Sample.Values header = all.get(index);
    List<Sample.Values> rows = all.subList(index + 1, all.size());
    dialect.preambleEnd = header.last();
    boolean prose =
        dialect.splitter.separator == Row.BLANKS
            && header.width() > Sample.usualWidth(rows)
            && !headers.namesEnds(header.cells());
    dialect.header = prose ? List.of() : header.cells();
    return rows;
  }

  /** SNAP and NumPy write the column names in a comment. */
  private void takeHeaderFromComment(int width) {
    for (String comment : sample.comments()) {
      TextSample.Line line =
          new TextSample.Line(0, comment.replaceFirst("^[#%]+ *(?i:(columns|fields):?\\s)?", ""));
      for (Sample.Values row : new Sample(List.of(), List.of(line)).split(dialect.splitter, 1)) {
        if (row.width() == width && headers.namesEnds(row.cells())) {
          dialect.header = row.cells();
        }
      }
    }
  }

  private void readHeader() throws BadRecord {
    List<String> names = dialect.header;
    // A space tears a date from its time of day.
    if (dialect.splitter.separator == Row.BLANKS
        && columns.holds(names.size(), CLOCK.asMatchPredicate())) {
      dialect.width++;
    }
    Layout layout = headers.resolve(dialect.names(context), names.size());
    dialect.layout = layout;
    for (Map.Entry<Role, String> field : options.fields().entrySet()) {
      if (layout.get(field.getKey()) < 0 && !field.getValue().equals("_")) {
        String reason =
            "--fields names %s, but the header has %s"
                .formatted(Excerpts.quote(field.getValue()), Excerpts.list(names));
        throw layout.hasEnds() ? new BadRecord(reason) : BadRecord.ofOtherTable(reason);
      }
    }
    if (!layout.hasEnds()) {
      takeRemainingTwo(layout);
    } else if (layout.endsByMake) {
      refuseIdsOfSeveralTables(layout);
    }
    List<Sample.Values> rows = columns.rows();
    if (columns.holds(layout.source, WrittenDates::isDate)
        && !options.fields().containsKey(Role.SOURCE)) {
      throw noEnds();
    }
    if (rows.size() > 1 && rows.stream().allMatch(row -> row.width() == dialect.width + 1)) {
      throw new BadRecord(
          "every row has one more value than the header; say what they are with --columns");
    }
    keepIdSpacesApart(layout.name(layout.source), layout.name(layout.target));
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
            .filter(
                column ->
                    !layout.uses(column)
                        && !isRowId(names.get(column))
                        && !options.ignoresColumn(names.get(column)))
            .toArray();
    if (left.length != 2) {
      throw noEnds();
    }
    String first = names.get(left[0]);
    String second = names.get(left[1]);
    boolean alike =
        (ColumnNames.isVertexWord(first) && ColumnNames.isVertexWord(second))
            || (first.length() <= 2 && second.length() <= 2)
            || columns.overlap(left[0], left[1]) > 0;
    if (!alike && (names.size() > 2 || isNumeric(left[0]) != isNumeric(left[1]))) {
      throw noEnds();
    }
    layout.source = left[0];
    layout.target = left[1];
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
    if (options.fields().values().stream()
        .anyMatch(name -> !name.equals("_") && !context.folderKeys().containsKey(name))) {
      String reason = "no header has the names in --fields; --columns chooses by position";
      // Rows of edges with no header must not be passed over.
      boolean namesOthers = firstLine().matches("\\W*[a-z]+_[a-z_]+(\\W+[a-z]+_[a-z_]+)+\\W*");
      throw namesOthers ? BadRecord.ofOtherTable(reason) : new BadRecord(reason);
    }
    new ColumnGuess(columns, dialect, context).layOut();
  }

  private static void refuseMatrix(List<Sample.Values> all) throws BadRecord {
    if (all.size() > 2
        && (new SampleColumns(all).isMatrix(List.of())
            || new SampleColumns(all.subList(1, all.size())).isMatrix(all.get(0).cells()))) {
      throw new BadRecord(
          "this looks like an adjacency matrix, not a list of edges; save a row for each edge; or, to read it as it is, give --columns source,target");
    }
  }

  /** Lines that start as comments do are rows if ends start so too, or if no other row exists. */
  private void findMarkedIds() throws BadRecord {
    dialect.hasMarkedIds =
        (rows().isEmpty() && dialect.preambleEnd > 0)
            || Stream.of(dialect.layout.source, dialect.layout.target)
                .flatMap(end -> columns.distinct(end).stream())
                .anyMatch(id -> MarkedLines.isMarkedId(id) && !Remarks.startsWithCellError(id));
    // Those at the top have been read past.
    for (String comment : dialect.header.isEmpty() ? text.comments() : List.<String>of()) {
      if (MarkedLines.isRow(comment, dialect, options)) {
        throw MarkedLines.inDoubt();
      }
    }
  }

  /** Lays out a table of vertices, and tells whether this is one. */
  private boolean takesVertices() throws BadRecord {
    List<String> header = dialect.header;
    List<Sample.Values> rows = columns.rows();
    boolean headerMissed =
        header.isEmpty() && rows.size() > 1 && VertexTables.startsHeader(rows.get(0).cell(0));
    if (headerMissed) {
      header = rows.get(0).cells();
    }
    SampleColumns below = headerMissed ? new SampleColumns(rows.subList(1, rows.size())) : columns;
    if (headers.resolve(header).hasEnds()
        || !VertexTables.includes(
            file, options.amongOthers() || file.contains("!"), header, below)) {
      return false;
    }
    dialect.header = header;
    dialect.width = Math.max(dialect.width, header.size());
    dialect.preambleEnd = headerMissed ? rows.get(0).last() : dialect.preambleEnd;
    dialect.layout = dialect.byPosition(List.of(Role.SOURCE), context);
    dialect.layout.listsVertices = true;
    dialect.preambleEnd = options.takesListedVertices() ? dialect.preambleEnd : Long.MAX_VALUE;
    return true;
  }

  private void refuseOnlyLoops() throws BadRecord {
    Layout layout = dialect.layout;
    int rows = columns.rows().size();
    if (rows < 2
        || columns.loops(layout.source, layout.target) < rows
        || layout.bipartite
        || !options.idSpaces().isEmpty()
        || options.fields().containsKey(Role.SOURCE)) {
      return;
    }
    throw new BadRecord(
        "every one of the first rows is a self-loop, with %s; name the ends with %s, even if they are these, or give --id-spaces if the two sides are numbered apart"
            .formatted(
                layout.describe(dialect.header),
                dialect.guessed ? "--columns" : "--fields source=NAME,target=NAME"));
  }

  /** A pair such as {@code source_dataset_l} and {@code _r} shows that ids hold within a table. */
  private void refuseIdsOfSeveralTables(Layout layout) throws BadRecord {
    for (MadePairs.Pair pair : MadePairs.among(dialect.header, column -> !layout.uses(column))) {
      if (pair.namesOrigins()
          && columns.loops(pair.source(), pair.target()) < columns.rows().size()) {
        throw new BadRecord(
            "the ends come from several tables, whose ids may collide; give --fields "
                + Excerpts.forShell(
                    "source=%s+%s,target=%s+%s"
                        .formatted(
                            layout.name(pair.source()),
                            layout.name(layout.source),
                            layout.name(pair.target()),
                            layout.name(layout.target))));
      }
    }
  }

  private boolean isNumeric(int column) {
    return columns.holds(column, Numbers::isNumeric);
  }

  /** A date and its time of day may be two columns, or be torn apart by a space. */
  private void joinDateAndClock() {
    Layout layout = dialect.layout;
    if (layout.time < 0) {
      return;
    }
    Predicate<String> clock = CLOCK.asMatchPredicate();
    int date = dialect.header.stream().map(ColumnNames::key).toList().indexOf("date");
    if (date >= 0 && !layout.uses(date) && columns.holds(layout.time, clock)) {
      layout.clock = layout.time;
      layout.time = date;
    } else if (dialect.splitter.separator == Row.BLANKS
        && !layout.uses(layout.time + 1)
        && columns.holds(layout.time + 1, clock)) {
      layout.clock = layout.time + 1;
    }
  }
}
