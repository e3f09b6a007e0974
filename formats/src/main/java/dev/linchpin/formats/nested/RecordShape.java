package dev.linchpin.formats.nested;

import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.nested.Envelope.Producer;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Condition;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.StatusColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the fields mean in the records that have one list of paths. */
public final class RecordShape {
  /** What producers call the row before a change, and the row after it. */
  private static final List<List<String>> SIDES =
      List.of(List.of("before", "after"), List.of("old", "new"), List.of("old_record", "record"));

  private static final Pattern ID_NAME = Pattern.compile("(?i)(?!__).*(id|key|pk|no|number)");

  /** Of a plain record, or of the row after a captured change. */
  final Layout layout;

  /** Null for a plain record. */
  final @Nullable Envelope envelope;

  /** The value inside a Kafka Connect envelope. */
  final int payload;

  final List<String> paths;

  /** The columns that hold a number of any scale, as an object of a scale and a value. */
  final int[] scaledDecimals;

  /** The columns that are read beside the layout's: the old row's, and the envelope's. */
  final int[] furtherColumns;

  /** The column of the row that is called {@code id}. */
  final int id;

  /** Whether it is a heartbeat, the mark of a transaction or a change of schema. */
  final boolean isBookkeeping;

  /** Why a plain record may mean more than its layout reads. */
  final @Nullable BadRecord doubt;

  private final List<FieldPath> fields;
  private final FieldPath[] compared;
  private final Map<String, Integer> columns = new HashMap<>();
  private final ReadOptions options;
  private final String scope;
  private final String rowPrefix;
  private final List<String> sides;
  private int @Nullable [] unreadIds;

  /** Fails if a name that is needed is there twice. */
  public RecordShape(List<FieldPath> fields, ReadOptions options) throws BadRecord {
    this.fields = fields;
    compared = fields.toArray(FieldPath[]::new);
    this.options = options;
    paths = fields.stream().map(field -> field.path).toList();
    IntStream.range(0, paths.size()).forEach(i -> columns.putIfAbsent(paths.get(i), i));
    payload =
        column("schema") >= 0 || (column("payload.op") >= 0 && column("payload.after") >= 0)
            ? column("payload")
            : -1;
    scope = payload >= 0 ? "payload." : "";
    scaledDecimals =
        IntStream.range(
                0,
                payload >= 0 || at("after") >= 0 || at("__op") >= 0 || at("__deleted") >= 0
                    ? paths.size()
                    : 0)
            .filter(
                i ->
                    column(paths.get(i) + ".scale") == i + 1
                        && column(paths.get(i) + ".value") == i + 2)
            .toArray();
    sides =
        SIDES.stream()
            .filter(
                pair ->
                    isRow(pair.get(0))
                        || (isRow(pair.get(1))
                            && (at(pair.get(0)) >= 0 || !pair.contains("record"))))
            .findFirst()
            .orElse(SIDES.get(0));
    Producer producer = producer();
    if (producer == null || producer == Producer.FLATTENED) {
      rowPrefix = scope;
      layout = plain();
      if (producer != null) {
        keepRowValuesOnly(layout);
      } else {
        StatusColumns.findIn(layout, options);
      }
      envelope =
          producer == null
              ? null
              : new Envelope(
                  producer,
                  layout,
                  outside(),
                  Envelope.Kind.CREATE,
                  at("__op"),
                  at("__deleted"),
                  at("__source_ts_ms"),
                  at("__ts_ms"),
                  -1);
    } else if (producer == Producer.DEBEZIUM || producer == Producer.OTHER) {
      rowPrefix = scope + sides.get(1) + ".";
      layout = row(namesUnder(rowPrefix));
      Envelope.Kind ofOldRow = isRow(sides.get(1)) ? Envelope.Kind.UPDATE : Envelope.Kind.DELETE;
      Layout top = resolve(namesUnder(scope), Map.of(), List.of());
      envelope =
          new Envelope(
              producer,
              row(namesUnder(scope + sides.get(0) + ".")),
              outside(),
              isRow(sides.get(0)) ? ofOldRow : Envelope.Kind.CREATE,
              top.op >= 0 ? top.op : top.label,
              -1,
              at("source.ts_ms"),
              at("ts_ms"),
              at("source.connector"));
    } else {
      rowPrefix = scope + "data.";
      layout = row(namesUnder(rowPrefix));
      envelope =
          new Envelope(
              producer,
              changedBack(),
              outside(),
              Envelope.Kind.CREATE,
              at("type"),
              -1,
              at("es"),
              at("ts"),
              -1);
    }
    id = layout.columnNamedId();
    boolean hasEnds = envelope != null || layout.hasEnds();
    isBookkeeping =
        !hasEnds
            && (at("ddl") >= 0
                || at("event_count") >= 0
                || (at("ts_ms") >= 0
                    && namesUnder(scope).stream().filter(name -> !name.isEmpty()).count() == 1));
    doubt = envelope == null && hasEnds ? nestedEnds().doubtOfOneElement(layout, options) : null;
    furtherColumns = envelope == null ? new int[0] : envelope.columnsRead();
  }

  /** Whether the record has just these paths. */
  public boolean matches(FlatRecord record) {
    return record.hasFields(compared);
  }

  /** The layout of a plain record, or of the row after a captured change. */
  public Layout layout() {
    return layout;
  }

  /** Whether the record has ends, or is a captured change. */
  public boolean isEdgeOrChange() {
    return layout.hasEnds() || envelope != null || payload >= 0;
  }

  /** The paths whose values decide what the record does. A columnar file need read no other. */
  public Set<String> pathsRead() {
    Set<Integer> read = new HashSet<>(layout.columnsWatched().boxed().toList());
    read.add(layout.hasEnds() && !layout.listsNodesToo ? -1 : layout.key);
    Arrays.stream(layout.columnsRead()).forEach(read::add);
    if (envelope != null) {
      Arrays.stream(furtherColumns).forEach(read::add);
      // MongoDB's rows are texts, and Maxwell's old row has only what changed.
      Stream.of("before", "after", "old").map(this::at).forEach(read::add);
      read.add(envelope.before().columnNamedId());
      if (envelope.producer() == Producer.FLATTENED) {
        Arrays.stream(unreadIds()).forEach(read::add);
      }
      if (!options.where().isEmpty()) {
        // Whether a delete has its key alone shows only in all of its columns.
        IntStream.range(0, paths.size()).filter(this::isInRow).forEach(read::add);
      }
    }
    for (int column : scaledDecimals) {
      if (read.contains(column)) {
        read.addAll(List.of(column + 1, column + 2));
      }
    }
    return read.stream().filter(column -> column >= 0).map(paths::get).collect(Collectors.toSet());
  }

  /** Decodes the decimals and times that JSON has in a form of Kafka Connect's. */
  void decodeValues(FlatRecord record) {
    Row row = record.row;
    if (record.schema.isPresent()) {
      record.schema.decode(row, this);
    }
    for (int column : scaledDecimals) {
      ConnectSchema.decodeDecimal(row, column, row.text(column + 2), row.text(column + 1));
    }
  }

  /** Whether the record's key is its row's {@code id}, as a captured table's most often is. */
  boolean isKeyedById(RecordKey key) {
    return key.holds(layout, id) && key.names().size() == 1;
  }

  /** The columns that are not read, and whose names end as those of ids do. */
  int[] unreadIds() {
    if (unreadIds == null) {
      unreadIds =
          IntStream.range(0, paths.size())
              .filter(column -> isInRow(column) && !layout.uses(column))
              .filter(column -> ID_NAME.matcher(layout.name(column)).matches())
              .toArray();
    }
    return unreadIds;
  }

  /** The position of a path, or -1. */
  int column(String path) {
    return columns.getOrDefault(path, -1);
  }

  /** The same, within the payload if there is an envelope. */
  int at(String path) {
    return column(scope + path);
  }

  /** Whether this is a record of Canal's with a list of rows. */
  public boolean isBatch() {
    return envelope != null && envelope.producer() == Producer.CANAL && at("data.0") >= 0;
  }

  /** Whether the column is one of the table's, and not of the record around it. */
  boolean isInRow(int column) {
    return column >= 0
        && (paths.get(column).startsWith(rowPrefix)
            || (!rowPrefix.endsWith("data.")
                && paths.get(column).startsWith(scope + sides.get(0) + ".")));
  }

  /** Whether the column is read as a time, or may be compared with one. */
  boolean mayBeTime(int column) {
    return column >= 0
        && (envelope == null ? Stream.of(layout) : Stream.of(layout, envelope.before()))
            .anyMatch(
                row ->
                    column == row.time
                        || column == row.until
                        || Arrays.stream(row.tested).anyMatch(c -> c == column));
  }

  /** The fault of a record in which no ends were found. */
  public BadRecord noEnds() {
    return new BadRecord(
        "no source and target among the fields %s; name them with %s"
            .formatted(listValues(), nestedEnds().advice()));
  }

  private NestedEnds nestedEnds() {
    return new NestedEnds(fields, namesUnder(rowPrefix));
  }

  private String listValues() {
    return Excerpts.list(
        fields.stream()
            .filter(field -> !field.container && field.path.startsWith(rowPrefix))
            .map(field -> field.path.substring(rowPrefix.length()))
            .toList());
  }

  private @Nullable Producer producer() throws BadRecord {
    if (at("op") >= 0 && (isRow("before") || isRow("after") || at("source.connector") >= 0)) {
      return Producer.DEBEZIUM;
    }
    if (at("__op") >= 0 || at("__deleted") >= 0) {
      return Producer.FLATTENED;
    }
    boolean ofTable = at("database") >= 0 && at("type") >= 0;
    if (ofTable && at("isDdl") >= 0) {
      return Producer.CANAL;
    }
    // A plain record may have these fields too, beside its ends.
    boolean likeMaxwell = ofTable && (at("sql") >= 0 || (at("table") >= 0 && isRow("data")));
    if (!likeMaxwell && sides.stream().noneMatch(this::isRow)) {
      return null;
    }
    Layout top = resolve(namesUnder(scope), options.fields(), List.of());
    String source = top.name(top.source);
    if (top.hasEnds() && inRow(source).equals(source)) {
      return null;
    }
    return likeMaxwell ? Producer.MAXWELL : Producer.OTHER;
  }

  /** The row before an update that has an old value only for each column that it changed. */
  private Layout changedBack() throws BadRecord {
    List<String> names = new ArrayList<>(namesUnder(rowPrefix));
    List<String> old = namesUnder(scope + "old.");
    if (names.containsAll(old)) {
      return layout.moved(
          column ->
              old.contains(layout.name(column)) && isInRow(column)
                  ? old.indexOf(layout.name(column))
                  : column);
    }
    // The new row lacks a column that has become null.
    for (int i = 0; i < names.size(); i++) {
      names.set(i, !old.get(i).isEmpty() || old.contains(names.get(i)) ? old.get(i) : names.get(i));
    }
    return row(names);
  }

  private boolean isRow(String path) {
    return at(path) >= 0 && fields.get(at(path)).container;
  }

  /** A name that the user gives is a column of the table, or else a field of the record. */
  private Layout row(List<String> own) throws BadRecord {
    List<String> names = new ArrayList<>(own);
    for (String given : options.namesGiven()) {
      int column = outsideColumn(given);
      if (column >= 0) {
        names.set(column, inRow(given));
      }
    }
    Map<Role, String> given = new EnumMap<>(Role.class);
    options.fields().forEach((role, path) -> given.put(role, inRow(path)));
    given.put(Role.OP, "_");
    Layout row =
        resolve(names, given, options.where().stream().map(c -> inRow(c.field())).toList());
    keepRowValuesOnly(row);
    return row;
  }

  private static String inRow(String path) {
    return path.replaceAll(
        "(^|\\+)(payload\\.)?(after|before|new|old|(old_)?record|data(\\.0)?)\\.", "$1");
  }

  private int outsideColumn(String name) {
    int column = at(name) >= 0 ? at(name) : column(name);
    String key = ColumnNames.key(name);
    boolean inTable =
        Stream.concat(sides.stream(), Stream.of("data"))
            .flatMap(side -> namesUnder(scope + side + ".").stream())
            .anyMatch(own -> ColumnNames.key(own).equals(key));
    return column < 0 || inTable || !inRow(name).equals(name) || fields.get(column).container
        ? -1
        : column;
  }

  private Layout outside() {
    Layout outside = new Layout();
    outside.mayLackFields = true;
    outside.tested =
        options.where().stream()
            .map(Condition::field)
            .mapToInt(
                name ->
                    !rowPrefix.equals(scope)
                        ? outsideColumn(name)
                        : name.startsWith("__") ? at(name) : -1)
            .toArray();
    return outside;
  }

  /** A row's own dates say when it was made, not when it changed. */
  private void keepRowValuesOnly(Layout row) {
    row.op = -1;
    row.label = -1;
    row.time = options.fields().containsKey(Role.TIME) ? row.time : -1;
    row.until = options.fields().containsKey(Role.UNTIL) ? row.until : -1;
    row.opsAreKnown = true;
    StatusColumns.findIn(row, options);
  }

  private Layout plain() throws BadRecord {
    Map<Role, String> given = new EnumMap<>(Role.class);
    options.fields().forEach((role, path) -> given.put(role, inScope(path)));
    List<String> tested = options.where().stream().map(c -> inScope(c.field())).toList();
    Layout plain = resolve(namesUnder(scope), given, tested);
    NestedEnds.Ends found =
        plain.hasEnds() || given.containsKey(Role.SOURCE) || given.containsKey(Role.TARGET)
            ? null
            : nestedEnds().only();
    if (found != null) {
      given.putAll(Map.of(Role.SOURCE, found.source(), Role.TARGET, found.target()));
      plain = resolve(namesUnder(scope), given, tested);
    }
    // Nested ends may have their op, time and weight beside them; a removal may have its id alone.
    int nested = plain.hasEnds() ? plain.source : plain.edge;
    String path = nested < 0 ? "" : paths.get(nested);
    String parent = path.substring(0, path.lastIndexOf('.') + 1);
    if (parent.length() > scope.length()
        && (!plain.hasEnds() || paths.get(plain.target).startsWith(parent))) {
      Layout beside =
          resolve(namesUnder(parent), Map.of(Role.SOURCE, "_", Role.TARGET, "_"), List.of());
      for (Role role : List.of(Role.OP, Role.TIME, Role.UNTIL, Role.WEIGHT, Role.GRAPH)) {
        int column = beside.get(role);
        if (plain.get(role) < 0
            && !given.containsKey(role)
            && (!plain.uses(column) || plain.isNamed(column))) {
          plain.set(role, column);
        }
      }
      if (plain.label < 0 && !given.containsKey(Role.OP)) {
        plain.label = beside.label;
      }
      plain.parent = parent.substring(scope.length());
    }
    return plain;
  }

  private String inScope(String path) {
    return path.replaceAll("(^|\\+)" + Pattern.quote(scope), "$1");
  }

  private List<String> namesUnder(String prefix) {
    return paths.stream()
        .map(p -> p.startsWith(prefix) ? p.substring(prefix.length()) : "")
        .toList();
  }

  private Layout resolve(List<String> names, Map<Role, String> given, List<String> tested)
      throws BadRecord {
    Layout resolved =
        ColumnNames.resolve(
            names,
            given,
            tested,
            column -> !fields.get(column).container || isScaledDecimal(column),
            options::ignoresColumn);
    resolved.mayLackFields = true;
    return resolved;
  }

  private boolean isScaledDecimal(int column) {
    return Arrays.binarySearch(scaledDecimals, column) >= 0;
  }
}
