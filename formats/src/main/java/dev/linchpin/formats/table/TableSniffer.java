package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.ColumnPairMatcher;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.StatusColumns;
import dev.linchpin.formats.row.WrittenDates;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.text.TextSample;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells from a table's first rows what its columns are, and refuses where they mislead. */
final class TableSniffer {
  private static final Pattern SEP_LINE =
      Pattern.compile("(?i)\"?sep=([\\t\\p{Punct}&&[^\"#]])\"?\\1*");
  private static final Predicate<String> CLOCK =
      Pattern.compile("\\d\\d?:\\d\\d.*").asMatchPredicate();
  private static final Pattern ROW_ID =
      Pattern.compile(
          "|(edge|row|link|record|relationship|friendship)?(id|no|nr|number|key)|index|idx|row|pk|uuid|unnamed0");
  private static final Pattern NEO4J_SPACE = Pattern.compile("(?i).*_ID\\((.*)\\)");
  // A section's heading, or an assignment that opens a bracket, which no row of a table is.
  private static final Pattern CODE =
      Pattern.compile(
          "\\s*+\\[\\p{L}[\\w .-]*+]\\s*+|[\\s\\w.$]{1,200}+(=|:=|<-)\\s*+\\w*+[\\[{(]\\s*+");

  // The start of XML, DOT, Pajek or SQL.
  private static final Pattern OTHER_LANGUAGE =
      Pattern.compile(
          "(?i)\\s*(<(\\?xml|!doctype|html|gexf)|\\*(vertices|network) "
              + "|(strict )?(di)?graph [^{]{0,80}\\{\\s*$|(insert into|create table) )");

  final Dialect dialect = new Dialect();
  Sample sample;

  private final TextSample text;
  private final ReadContext context;
  private final ReadOptions options;
  private final HeaderFinder headers;

  TableSniffer(TextSample text, ReadContext context) {
    this.text = text;
    this.context = context;
    options = context.options();
    headers = new HeaderFinder(context);
    sample = Sample.of(List.of(), dialect.splitter, 0);
  }

  void sniff(String file) throws BadRecord {
    String first = text.lines.get(0).text();
    BadRecord.rejectIf(
        OTHER_LANGUAGE.matcher(first).lookingAt(),
        "this looks like XML other than GraphML, or DOT, Pajek or SQL, which is not read; export the edges as CSV");
    boolean given = !options.columns.isEmpty();
    if (GraphFiles.recognise(text, dialect)) {
      boolean symmetric = dialect.layout.symmetric;
      dialect.layout =
          given
              ? dialect.byPosition(options.columns, context)
              : dialect.withKeys(dialect.layout, context);
      dialect.layout.symmetric = symmetric;
      dialect.announcedRows = given ? -1 : dialect.announcedRows;
      return;
    }
    split();
    if (!given) {
      refuseOtherThanEdges();
    }
    takeHeader();
    dialect.width = dialect.header.isEmpty() ? sample.usualWidth() : dialect.header.size();
    if (given) {
      dialect.width = Math.max(dialect.width, options.columns.size());
      dialect.layout = dialect.byPosition(options.columns, context);
    } else if (!takesVertices(file)) {
      if (dialect.header.isEmpty()) {
        guessColumns();
      } else {
        readHeader();
      }
      refuseOnlyLoops(dialect.layout);
    }

    if (dialect.header.isEmpty() && !AttributeDicts.without(first).equals(first)) {
      dialect.name = "NetworkX edge list with attributes";
    }
    joinDateAndClock(dialect.layout);
    MarkedLines.findMarkedIds(sample, text.comments, dialect, options);
    StatusColumns.findIn(dialect.layout, "", options);
  }

  private void split() throws BadRecord {
    List<TextSample.Line> lines = text.lines;
    Matcher excel = SEP_LINE.matcher(lines.get(0).text());
    Character separator = options.separator;
    if (excel.matches()) {
      dialect.preambleEnd = lines.get(0).number();
      lines = lines.subList(1, lines.size());
      separator = separator != null ? separator : excel.group(1).charAt(0);
    }
    dialect.splitter =
        new Splitter(
            separator != null
                ? separator
                : SeparatorSniffer.choose(lines, row -> headers.namesEnds(row.cells())));
    sample = Sample.of(lines, dialect.splitter, Limits.SAMPLE_RECORDS);
  }

  private void refuseOtherThanEdges() throws BadRecord {
    String asItIs = "or, to read it as it is, give --columns source,target";
    for (Sample.Values row : sample.rows) {
      if (CODE.matcher(String.join(String.valueOf(dialect.splitter.separator), row.cells()))
          .matches()) {
        throw new BadRecord(
            "line %s is code or a section's heading, so this is no list of edges; save the edges alone; %s",
            row.first(), asItIs);
      }
    }
    if (sample.rows.size() > 2
        && !options.fields.containsKey(Role.SOURCE)
        && (sample.isMatrix(List.of()) || sample.below(0).isMatrix(sample.rows.get(0).cells()))) {
      throw new BadRecord(
          "this looks like an adjacency matrix, not a list of edges; save a row for each edge; %s",
          asItIs);
    }
  }

  private void takeHeader() throws BadRecord {
    int index = headers.find(sample);
    if (index >= 0) {
      Sample.Values header = sample.rows.get(index);
      takeAsHeader(index);
      boolean prose =
          dialect.splitter.separator == Row.BLANKS
              && header.width() > sample.usualWidth()
              && !headers.namesEnds(header.cells());
      dialect.header = prose ? List.of() : dialect.header;
      return;
    }
    // SNAP and NumPy write the column names in a comment.
    for (String comment : text.comments) {
      String names = comment.replaceFirst("^[#%]+ *(?i:(columns|fields):?\\s)?", "");
      for (Sample.Values row :
          Sample.of(List.of(new TextSample.Line(0, names)), dialect.splitter, 1).rows) {
        dialect.header =
            row.width() == sample.usualWidth() && headers.namesEnds(row.cells())
                ? row.cells()
                : dialect.header;
      }
    }
  }

  private void takeAsHeader(int index) {
    dialect.header = sample.rows.get(index).cells();
    dialect.preambleEnd = sample.rows.get(index).last();
    sample = sample.below(index);
  }

  private void readHeader() throws BadRecord {
    List<String> names = dialect.header;
    // A space tears a date from its time of day.
    dialect.width +=
        dialect.splitter.separator == Row.BLANKS && sample.holds(names.size(), CLOCK) ? 1 : 0;
    Layout layout =
        ColumnNames.resolve(dialect.names(context), options, column -> column < names.size());
    dialect.layout = layout;
    for (Map.Entry<Role, String> field : options.fields.entrySet()) {
      if (layout.get(field.getKey()) < 0 && !field.getValue().equals("_")) {
        BadRecord.Scope scope =
            layout.hasEnds() ? BadRecord.Scope.FILE : BadRecord.Scope.OTHER_TABLE;
        throw new BadRecord(
            scope, "--fields names %q, but the header has %q", field.getValue(), names);
      }
    }
    boolean named =
        options.fields.containsKey(Role.SOURCE) || options.fields.containsKey(Role.TARGET);
    if ((!layout.hasEnds() && (named || !takesRemainingTwo(layout)))
        || (!named && sample.holds(layout.source, WrittenDates::isDate))) {
      throw new BadRecord(
          "cannot tell the source and the target among %q; name them with --fields source=NAME,target=NAME",
          names);
    }
    // A pair such as source_dataset_l and _r shows that ids hold only within a table.
    for (ColumnPairMatcher.Pair pair :
        ColumnPairMatcher.among(names, column -> layout.namePair != null && !layout.uses(column))) {
      if (pair.namesOrigins() && sample.loops(pair.source(), pair.target()) < sample.rows.size()) {
        String source = names.get(pair.source()) + "+" + names.get(layout.source);
        String target = names.get(pair.target()) + "+" + names.get(layout.target);
        throw new BadRecord(
            "the ends come from several tables, whose ids may collide; give --fields %w",
            "source=" + source + ",target=" + target);
      }
    }
    BadRecord.rejectIf(
        sample.rows.size() > 1
            && sample.rows.stream().allMatch(row -> row.width() == dialect.width + 1),
        "every row has one more value than the header; say what they are with --columns");
    // Neo4j numbers each id space by itself, as in :START_ID(Person) and :END_ID(Film).
    Matcher source = NEO4J_SPACE.matcher(layout.name(layout.source));
    Matcher target = NEO4J_SPACE.matcher(layout.name(layout.target));
    layout.bipartite =
        source.matches() && target.matches() && !source.group(1).equals(target.group(1));
  }

  /** Two columns with unknown names are the ends if nothing else can be, and they look the part. */
  private boolean takesRemainingTwo(Layout layout) {
    List<String> names = dialect.header;
    layout.set(Role.SOURCE, -1);
    int[] left =
        IntStream.range(0, names.size())
            .filter(c -> !layout.uses(c) && !options.ignoresColumn(names.get(c)))
            .filter(c -> !ROW_ID.matcher(ColumnNames.key(names.get(c))).matches())
            .toArray();
    if (left.length != 2) {
      return false;
    }
    layout.set(Role.SOURCE, left[0]);
    layout.set(Role.TARGET, left[1]);
    return IntStream.of(left).mapToObj(names::get).allMatch(ColumnNames::isVertexWord)
        || IntStream.of(left).allMatch(column -> names.get(column).length() <= 2)
        || sample.overlap(left[0], left[1]) > 0
        || (names.size() == 2 && sample.isNumeric(0) == sample.isNumeric(1));
  }

  private void guessColumns() throws BadRecord {
    if (!options.fields.values().stream()
        .allMatch(name -> name.equals("_") || context.folderKeys().containsKey(name))) {
      // Rows of edges with no header must not be passed over.
      boolean namesOthers = text.lines.get(0).text().matches("(\\W*+[a-z]++_[a-z_]++){2,99}\\W*");
      throw new BadRecord(
          namesOthers ? BadRecord.Scope.OTHER_TABLE : BadRecord.Scope.FILE,
          "no header has the names in --fields; --columns chooses by position");
    }
    new ColumnGuess(sample, context.rows().words).layOut(dialect, context);
  }

  /** Lays out a table of vertices, and tells whether this is one. */
  private boolean takesVertices(String file) throws BadRecord {
    boolean headerMissed =
        dialect.header.isEmpty()
            && sample.rows.size() > 1
            && VertexTables.startsHeader(sample.rows.get(0).cell(0));
    List<String> header = headerMissed ? sample.rows.get(0).cells() : dialect.header;
    boolean amongOthers = options.amongOthers || file.contains("!");
    if (headers.resolve(header).hasEnds()
        || !VertexTables.includes(
            file, amongOthers, header, headerMissed ? sample.below(0) : sample)) {
      return false;
    }
    if (headerMissed) {
      takeAsHeader(0);
    }
    dialect.width = Math.max(dialect.width, header.size());
    dialect.layout = dialect.byPosition(List.of(Role.SOURCE), context);
    dialect.layout.listsVertices = true;
    dialect.preambleEnd = options.takesListedVertices() ? dialect.preambleEnd : Long.MAX_VALUE;
    return true;
  }

  private void refuseOnlyLoops(Layout layout) throws BadRecord {
    boolean twoSided = layout.bipartite || !options.idSpaces.isEmpty();
    if (sample.loops(layout.source, layout.target) >= Math.max(2, sample.rows.size())
        && !twoSided
        && !options.fields.containsKey(Role.SOURCE)) {
      throw new BadRecord(
          "every one of the first rows is a self-loop, with %s; name the ends with %s, even if they are these, or give --id-spaces if the two sides are numbered apart",
          layout.describe(dialect.header),
          dialect.guessed ? "--columns" : "--fields source=NAME,target=NAME");
    }
  }

  /** A date and its time of day may be two columns, or be torn apart by a space. */
  private void joinDateAndClock(Layout layout) {
    int date = dialect.header.stream().map(ColumnNames::key).toList().indexOf("date");
    int next = layout.time + 1;
    if (date >= 0 && !layout.uses(date) && sample.holds(layout.time, CLOCK)) {
      layout.clock = layout.time;
      layout.set(Role.TIME, date);
    } else if (next > 0
        && dialect.splitter.separator == Row.BLANKS
        && !layout.uses(next)
        && sample.holds(next, CLOCK)) {
      layout.clock = next;
    }
  }
}
