package dev.linchpin.formats.nested;

import dev.linchpin.formats.nested.Envelope.Kind;
import dev.linchpin.formats.nested.Envelope.Marks;
import dev.linchpin.formats.nested.Envelope.Producer;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.StatusColumns;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.Strings;
import org.jspecify.annotations.Nullable;

/** What the fields mean in the records that have one list of paths. */
public final class RecordShape {
  // What producers call the row before a change, and the row after it.
  private static final List<List<String>> SIDES =
      List.of(List.of("before", "after"), List.of("old", "new"), List.of("old_record", "record"));

  private static final Map<Role, String> NO_ENDS = Map.of(Role.SOURCE, "_", Role.TARGET, "_");
  private static final Pattern ID_NAME = Pattern.compile("(?i)(?!__).*(id|key|pk|no|number)");

  /** Of a plain record, or of the row after a captured change. */
  public final Layout layout;

  // Null for a plain record.
  final @Nullable Envelope envelope;
  // The value inside a Kafka Connect envelope.
  final int payload;

  final List<String> paths;
  final FieldPath[] fields;
  // The columns that are read beside the layout's: the old row's, and the envelope's.
  final int[] furtherColumns;
  // Whether it is a heartbeat, the mark of a transaction or a change of schema.
  final boolean isBookkeeping;
  // Why a plain record may mean more than its layout reads.
  final @Nullable BadRecord ambiguity;
  // The columns that hold a number of any scale, as an object of a scale and a value.
  private final int[] scaledDecimals;
  private final Map<String, Integer> columns = new HashMap<>();
  private final ReadOptions options;
  private final String scope;
  private final List<String> sides;

  /** Fails if a name that is needed is there twice. */
  public RecordShape(List<FieldPath> fields, ReadOptions options) throws BadRecord {
    this.fields = fields.toArray(FieldPath[]::new);
    this.options = options;
    paths = fields.stream().map(field -> field.path).toList();
    IntStream.range(0, paths.size()).forEach(i -> columns.putIfAbsent(paths.get(i), i));
    boolean wrapped =
        column("schema") >= 0 || (column("payload.op") >= 0 && column("payload.after") >= 0);
    payload = wrapped ? column("payload") : -1;
    scope = payload >= 0 ? "payload." : "";
    boolean ofConnect = payload >= 0 || has("after") || has("__op") || has("__deleted");
    scaledDecimals =
        IntStream.range(0, ofConnect ? paths.size() : 0).filter(this::isScaled).toArray();
    sides = SIDES.stream().filter(this::hasRows).findFirst().orElse(SIDES.get(0));
    Producer producer = producer();
    boolean plain = producer == null || producer == Producer.FLATTENED;
    boolean ofMySql = producer == Producer.MAXWELL || producer == Producer.CANAL;
    String rowPrefix = plain ? "" : ofMySql ? "data." : sides.get(1) + ".";
    layout = plain ? plain(producer != null) : row(namesUnder(rowPrefix));
    envelope = producer == null ? null : envelope(producer, rowPrefix);
    furtherColumns = envelope == null ? new int[0] : envelope.columnsRead();
    boolean isHeartbeat =
        has("ts_ms") && layout.names.stream().filter(name -> !name.isEmpty()).count() == 1;
    isBookkeeping =
        producer == null && !layout.hasEnds() && (isHeartbeat || has("ddl") || has("event_count"));
    ambiguity =
        producer == null && layout.hasEnds()
            ? nestedEnds().oneElementOfSeveral(layout, options)
            : null;
  }

  public boolean isEdgeOrChange() {
    return layout.hasEnds() || envelope != null || payload >= 0;
  }

  public boolean isBatch() {
    return envelope != null && envelope.producer() == Producer.CANAL && has("data.0");
  }

  public BadRecord noEnds() {
    return nestedEnds().notFound();
  }

  /** The paths whose values decide what the record does. A columnar file need read no other. */
  public Set<String> pathsRead() {
    Set<Integer> read = new HashSet<>(layout.columnsWatched().boxed().toList());
    read.add(layout.hasEnds() && !layout.listsNodesToo ? -1 : layout.key);
    IntStream.of(ArrayUtils.addAll(layout.columnsRead(), furtherColumns)).forEach(read::add);
    if (envelope != null) {
      // MongoDB's rows are texts, and Maxwell's old row has only what changed.
      Stream.of("before", "after", "old").map(this::at).forEach(read::add);
      read.add(envelope.before().columnNamedId());
      IntStream.of(envelope.unreadIds()).forEach(read::add);
      // Whether a delete has its key alone shows only in all of its columns.
      IntStream.range(0, options.where.isEmpty() ? 0 : paths.size())
          .filter(envelope.isInRow())
          .forEach(read::add);
    }
    IntStream.of(scaledDecimals)
        .filter(read::contains)
        .forEach(c -> read.addAll(List.of(c + 1, c + 2)));
    return read.stream().filter(column -> column >= 0).map(paths::get).collect(Collectors.toSet());
  }

  /** Decodes the decimals and times that JSON has in a form of Kafka Connect's. */
  void decodeValues(FlatRecord record) {
    Row row = record.row;
    if (record.schema.present) {
      record.schema.decode(row, this);
    }
    for (int column : scaledDecimals) {
      ConnectSchema.decodeDecimal(row, column, row.text(column + 2), row.text(column + 1));
    }
  }

  int column(String path) {
    return columns.getOrDefault(path, -1);
  }

  /** The same, within the payload if there is an envelope. */
  int at(String path) {
    return column(scope + path);
  }

  /** Whether the column is read as a time, or may be compared with one. */
  boolean mayBeTime(int column) {
    Predicate<Layout> reads =
        row -> column == row.time || column == row.until || ArrayUtils.contains(row.tested, column);
    return column >= 0
        && (reads.test(layout) || (envelope != null && reads.test(envelope.before())));
  }

  private boolean isScaled(int i) {
    return column(paths.get(i) + ".scale") == i + 1 && column(paths.get(i) + ".value") == i + 2;
  }

  private boolean has(String path) {
    return at(path) >= 0;
  }

  private boolean isRow(String path) {
    return has(path) && fields[at(path)].container;
  }

  /** A producer may leave a null row out; but a "record" alone shows no change. */
  private boolean hasRows(List<String> pair) {
    return isRow(pair.get(0))
        || (isRow(pair.get(1)) && (has(pair.get(0)) || !pair.contains("record")));
  }

  private NestedEnds nestedEnds() {
    return new NestedEnds(List.of(fields), layout.names);
  }

  private @Nullable Producer producer() throws BadRecord {
    if (has("op") && (hasRows(SIDES.get(0)) || has("source.connector"))) {
      return Producer.DEBEZIUM;
    }
    boolean ofTable = has("database") && has("type");
    if (has("__op") || has("__deleted") || (ofTable && has("isDdl"))) {
      return has("isDdl") ? Producer.CANAL : Producer.FLATTENED;
    }
    boolean likeMaxwell = ofTable && (has("sql") || (has("table") && isRow("data")));
    if (!likeMaxwell && !hasRows(sides)) {
      return null;
    }
    // A plain record may have these fields too, beside its ends.
    Layout top = resolve(namesUnder(""), options.fields, List.of());
    boolean hasOwnEnds = top.hasEnds() && inRow(top.name(top.source)).equals(top.name(top.source));
    return hasOwnEnds ? null : likeMaxwell ? Producer.MAXWELL : Producer.OTHER;
  }

  private Envelope envelope(Producer producer, String rowPrefix) throws BadRecord {
    String oldPrefix = rowPrefix.equals("data.") ? rowPrefix : sides.get(0) + ".";
    IntPredicate isInRow =
        column -> Strings.CS.startsWithAny(paths.get(column), scope + rowPrefix, scope + oldPrefix);
    int[] unreadIds =
        IntStream.range(0, rowPrefix.isEmpty() ? paths.size() : 0)
            .filter(
                column -> !layout.uses(column) && ID_NAME.matcher(layout.name(column)).matches())
            .toArray();
    Layout outside = new Layout();
    outside.mayLackFields = true;
    ToIntFunction<String> outer =
        rowPrefix.isEmpty() ? name -> name.startsWith("__") ? at(name) : -1 : this::outsideColumn;
    outside.tested = options.testedFields().stream().mapToInt(outer).toArray();
    if (producer == Producer.FLATTENED) {
      Marks marks = new Marks(at("__op"), at("__deleted"), at("__source_ts_ms"), at("__ts_ms"), -1);
      return new Envelope(producer, layout, outside, isInRow, unreadIds, Kind.CREATE, marks);
    }
    if (oldPrefix.equals(rowPrefix)) {
      Marks marks = new Marks(at("type"), -1, at("es"), at("ts"), -1);
      Layout before = changedBack(isInRow);
      return new Envelope(producer, before, outside, isInRow, unreadIds, Kind.CREATE, marks);
    }
    Kind implied =
        !isRow(sides.get(0)) ? Kind.CREATE : isRow(sides.get(1)) ? Kind.UPDATE : Kind.DELETE;
    Layout top = resolve(namesUnder(""), NO_ENDS, List.of());
    int kind = Math.max(top.op, top.label);
    Marks marks = new Marks(kind, -1, at("source.ts_ms"), at("ts_ms"), at("source.connector"));
    Layout before = row(namesUnder(oldPrefix));
    return new Envelope(producer, before, outside, isInRow, unreadIds, implied, marks);
  }

  /** The row before an update that has an old value only for each column that it changed. */
  private Layout changedBack(IntPredicate isInRow) throws BadRecord {
    List<String> names = new ArrayList<>(namesUnder("data."));
    List<String> old = namesUnder("old.");
    if (names.containsAll(old)) {
      return layout.moved(
          c -> isInRow.test(c) && old.contains(names.get(c)) ? old.indexOf(names.get(c)) : c);
    }
    // The new row lacks a column that has become null.
    for (int i = 0; i < names.size(); i++) {
      names.set(i, old.contains(names.get(i)) ? old.get(i) : names.get(i));
    }
    return row(names);
  }

  /** A name that the user gives is a column of the table, or else a field of the record. */
  private Layout row(List<String> own) throws BadRecord {
    List<String> names = new ArrayList<>(own);
    options.namesGiven().stream()
        .filter(name -> outsideColumn(name) >= 0)
        .forEach(name -> names.set(outsideColumn(name), name));
    return asCaptured(resolveGiven(names, RecordShape::inRow, Map.of(Role.OP, "_")));
  }

  private static String inRow(String path) {
    return path.replaceAll(
        "(^|\\+)(payload\\.)?(after|before|new|old|(old_)?record|data(\\.0)?)\\.", "$1");
  }

  private int outsideColumn(String name) {
    int column = has(name) ? at(name) : column(name);
    boolean inTable =
        Stream.concat(sides.stream(), Stream.of("data"))
            .flatMap(side -> namesUnder(side + ".").stream())
            .anyMatch(own -> ColumnNames.key(own).equals(ColumnNames.key(name)));
    return column < 0 || inTable || !inRow(name).equals(name) || fields[column].container
        ? -1
        : column;
  }

  /** A row's own dates say when it was made, not when it changed. */
  private Layout asCaptured(Layout row) {
    row.captured = true;
    row.label = -1;
    row.set(Role.OP, -1);
    Stream.of(Role.TIME, Role.UNTIL)
        .filter(role -> !options.fields.containsKey(role))
        .forEach(role -> row.set(role, -1));
    StatusColumns.findIn(row, "", options);
    return row;
  }

  private Layout plain(boolean flattened) throws BadRecord {
    UnaryOperator<String> inScope = path -> path.replaceAll("(^|\\+)" + Pattern.quote(scope), "$1");
    List<String> names = namesUnder("");
    Layout plain = resolveGiven(names, inScope, Map.of());
    Map<Role, String> given = options.fields;
    if (!plain.hasEnds() && !given.containsKey(Role.SOURCE) && !given.containsKey(Role.TARGET)) {
      plain = resolveGiven(names, inScope, new NestedEnds(List.of(fields), names).only());
    }
    // Nested ends may have their op, time and weight beside them; a removal may have its id alone.
    String parent =
        plain.name(plain.hasEnds() ? plain.source : plain.edge).replaceFirst("[^.]*$", "");
    if (!parent.isEmpty() && (!plain.hasEnds() || plain.name(plain.target).startsWith(parent))) {
      Layout beside = resolve(namesUnder(parent), NO_ENDS, List.of());
      for (Role role : List.of(Role.OP, Role.TIME, Role.UNTIL, Role.WEIGHT, Role.GRAPH)) {
        int column = beside.get(role);
        if (plain.get(role) < 0
            && !given.containsKey(role)
            && (!plain.uses(column) || plain.isNamed(column))) {
          plain.set(role, column);
        }
      }
      plain.label = plain.label < 0 && !given.containsKey(Role.OP) ? beside.label : plain.label;
    } else {
      parent = "";
    }
    if (flattened) {
      return asCaptured(plain);
    }
    StatusColumns.findIn(plain, parent, options);
    return plain;
  }

  /** The names in an object of the payload, and the folders' keys that it lacks; else "". */
  private List<String> namesUnder(String parent) {
    String prefix = scope + parent;
    List<String> names = new ArrayList<>();
    for (FieldPath field : fields) {
      String key = field.ofFolder && column(prefix + field.path) < 0 ? field.path : "";
      names.add(field.path.startsWith(prefix) ? field.path.substring(prefix.length()) : key);
    }
    return names;
  }

  /** By the options' names, each as it is called among these, and by some further ones. */
  private Layout resolveGiven(
      List<String> names, UnaryOperator<String> called, Map<Role, String> further)
      throws BadRecord {
    Map<Role, String> given = new EnumMap<>(Role.class);
    options.fields.forEach((role, path) -> given.put(role, called.apply(path)));
    given.putAll(further);
    return resolve(names, given, options.testedFields().stream().map(called).toList());
  }

  private Layout resolve(List<String> names, Map<Role, String> given, List<String> tested)
      throws BadRecord {
    IntPredicate isValue =
        c ->
            (!fields[c].container && !fields[c].ofFolder) || ArrayUtils.contains(scaledDecimals, c);
    Layout resolved = ColumnNames.resolve(names, given, tested, isValue, options::ignoresColumn);
    resolved.mayLackFields = true;
    return resolved;
  }
}
