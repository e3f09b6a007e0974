package dev.linchpin.formats.row;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.text.CommentLines;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads and checks the ids of a row: its ends, its graph and its edge. */
public final class RowIds {
  private static final String NIL_UUID = "00000000-0000-0000-0000-000000000000";
  private static final int LONGEST_ALTERED = 24;
  // What programs write where they have no id. One that many rows share joins strangers.
  private static final Set<String> PLACEHOLDERS =
      Set.of(
          "undefined,null,NULL,Null,(null),nil,<nil>,None,none,(none),NaN,nan,<NA>,NA,N/A,n/a,unknown,Unknown,UNKNOWN,anonymous,-,?,[object Object]"
              .split(",", -1));
  // What spreadsheets and data frames make of whole numbers. An exponent has lost digits.
  private static final Pattern REWRITTEN =
      Pattern.compile("\\d+[.,]0{1,2}|[1-9]\\d{0,2}([,\u00a0]\\d{3})+");
  private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d+[eE]\\+?|[eE]\\+)\\d\\d?");

  private final ReadOptions options;
  private final Set<String> ignored;
  private final List<String> prefixes;
  private final Set<String> placeholdersSeen = new LinkedHashSet<>();
  private String lastGraph = ChangeColumns.DEFAULT_GRAPH;
  // The key of a topic's current record, if that is its edge's id.
  @Nullable String key;

  RowIds(ReadOptions options) {
    this.options = options;
    ignored = Set.copyOf(options.ignoredIds);
    prefixes = options.idSpaces.stream().map(space -> space + ":").toList();
  }

  /** Takes the placeholders of the first rows, so that one message can name them all. */
  void learn(Row row, Layout layout) {
    Stream.of(row.text(layout.source), row.text(layout.target))
        .filter(id -> isPlaceholder(id, row, layout) && !ignored.contains(id))
        .forEach(placeholdersSeen::add);
  }

  /** Whether an end's id is its column's value and no more. */
  boolean areAsWritten(Layout layout) {
    return ignored.isEmpty() && prefixes.isEmpty() && !layout.bipartite && !layout.joinsEnds();
  }

  /** The id of an end, with its id space; null if {@code --ignore-ids} has it. */
  public @Nullable String end(Row row, Layout layout, Role end) throws BadRecord {
    int side = end == Role.SOURCE ? 0 : 1;
    String prefix =
        !prefixes.isEmpty()
            ? prefixes.get(side)
            : !layout.bipartite ? "" : side == 0 ? "left:" : "right:";
    int[] parts = layout.parts(end);
    String id = "";
    for (int column : parts) {
      String part = row.text(column);
      boolean missing = part.isEmpty() || part.equals("\\N");
      if (!ignored.isEmpty()
          && (ignored.contains(missing ? "" : prefix + part) || ignored.contains(part))) {
        return null;
      }
      if (missing) {
        throw new BadRecord(
            "the %s is missing; with --ignore-ids '' the other end is a lone vertex", end.word());
      }
      part = vertex(checked(part, row, column, end), row, layout, column);
      id = parts.length == 1 ? part : (id.isEmpty() ? "" : id + ":") + escaped(part);
    }
    id = prefix.isEmpty() ? requireShort(id, end) : prefix + requireShort(id, end);
    return !ignored.isEmpty() && ignored.contains(id) ? null : id;
  }

  /** The row's graph. It is the same string for a run of rows, which makes looking it up cheap. */
  public String graph(Row row, Layout layout) throws BadRecord {
    String graph = layout.graph < 0 ? null : optional(row, layout, Role.GRAPH);
    if (graph != null && !graph.equals(lastGraph)) {
      lastGraph = graph;
    }
    return graph == null ? ChangeColumns.DEFAULT_GRAPH : lastGraph;
  }

  /** Null if the row has none, or edges have no ids. */
  public @Nullable String edge(Row row, Layout layout) throws BadRecord {
    if (!options.edgeIsKey) {
      return optional(row, layout, Role.EDGE);
    }
    return key == null ? null : requireShort(key, Role.EDGE);
  }

  /** The edge's id, which the row must have. */
  public String requireEdge(Row row, Layout layout) throws BadRecord {
    String edge = edge(row, layout);
    if (edge == null) {
      throw new BadRecord(
          options.edgeIsKey
              ? "the record has no key, which edge=@key needs"
              : "the edge id is missing");
    }
    return edge;
  }

  /** The id of a graph or an edge, of which parts may be empty or flags; null if all are empty. */
  private @Nullable String optional(Row row, Layout layout, Role role) throws BadRecord {
    int[] parts = layout.parts(role);
    String id = "";
    for (int i = 0; i < parts.length; i++) {
      String part = row.text(parts[i]);
      if (!part.isEmpty() && (parts.length == 1 || !row.isBoolean(parts[i]))) {
        checked(part, row, parts[i], role);
        part = row.roundedDigits(parts[i]) == null ? part : vertex(part, row, layout, parts[i]);
      }
      id = parts.length == 1 ? part : (i == 0 ? "" : id + ":") + escaped(part);
    }
    return id.length() < parts.length ? null : requireShort(id, role);
  }

  /** Colons join the parts, so one within a part, like a backslash, gets a backslash. */
  private static String escaped(String part) {
    return part.replace("\\", "\\\\").replace(":", "\\:");
  }

  /** Fails at an id that stands for none, or that an export has altered. */
  private String vertex(String id, Row row, Layout layout, int column) throws BadRecord {
    if (isPlaceholder(id, row, layout)) {
      placeholdersSeen.add(id);
      String all = String.join(",", placeholdersSeen);
      throw BadRecord.ambiguous(
          "the id %q looks like a placeholder, which would join strangers; to leave such ids out, give --ignore-ids %w; or, if they are real, give --keep-ids %w",
          id, all, all);
    }
    String digits = row.roundedDigits(column);
    // Most ids are digits alone, or have none in front, and are spared the patterns.
    if (id.length() >= LONGEST_ALTERED
        || id.charAt(0) > '9'
        || StringUtils.containsNone(id, ".,+\u00a0")) {
      return id;
    }
    boolean rewritten = REWRITTEN.matcher(id).matches();
    if (rewritten && options.assumes(Assumption.WHOLE_IDS)) {
      return id.replaceAll("[.,]0{1,2}$|\\D", "");
    }
    if (options.keepsId(id) || !(digits != null || rewritten || ROUNDED.matcher(id).matches())) {
      return digits == null ? id : digits;
    }
    throw rewritten
        ? Assumption.WHOLE_IDS.fault(
            BadRecord.Scope.AMBIGUOUS,
            "the id %q looks like a number that an export has rewritten, so that one id may be two; to read ids as they are, give --keep-ids '*'",
            id)
        : BadRecord.ambiguous(
            "the id %q looks like a number that an export has rounded, which would join strangers; export the ids as text; or, to read them as they are, give --keep-ids '*'",
            id);
  }

  private boolean isPlaceholder(String id, Row row, Layout layout) {
    boolean looksSo =
        id.length() < LONGEST_ALTERED ? PLACEHOLDERS.contains(id) : id.equals(NIL_UUID);
    // NA beside a country's code is Namibia, and beside another program's word it is a word.
    return looksSo
        && !options.keepsId(id)
        && !(row.text(layout.source) + " " + row.text(layout.target))
            .matches("(?!NA NA)(NA ([A-Z]{2}|null)|([A-Z]{2}|null) NA)");
  }

  private static String checked(String id, Row row, int column, Role role) throws BadRecord {
    if (id.equals("\\N")) {
      throw new BadRecord("the %s is missing", role.word());
    }
    if (row.isUnusable(column)) {
      throw new BadRecord("the %s is %s, not text or a number", role.word(), id);
    }
    for (int i = row.isWellFormed(column) ? id.length() : 0; i < id.length(); i++) {
      char c = id.charAt(i);
      if (Character.isSurrogate(c)
          && !(++i < id.length() && Character.isSurrogatePair(c, id.charAt(i)))) {
        throw new BadRecord("the %s holds half of a Unicode surrogate pair", role.word());
      }
    }
    if (id.charAt(0) == '#' && CommentLines.startsWithCellError(id)) {
      throw new BadRecord("the %s is the spreadsheet error %q", role.word(), id);
    }
    return id;
  }

  private static String requireShort(String id, Role role) throws BadRecord {
    if (id.length() > Limits.ID_BYTES / 3
        && id.getBytes(StandardCharsets.UTF_8).length > Limits.ID_BYTES) {
      throw new BadRecord("the %s is longer than 4 KiB", role.word());
    }
    return id;
  }
}
