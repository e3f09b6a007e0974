package dev.linchpin.formats.row;

import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.text.Remarks;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads and checks the ids of a row: its ends, its graph and its edge. */
final class RowIds {
  private static final String NIL_UUID = "00000000-0000-0000-0000-000000000000";
  private static final int LONGEST_OTHER_PLACEHOLDER = 15;
  private static final int LONGEST_ALTERED = 24;

  /** What programs write where they have no id. One that many rows share joins strangers. */
  private static final Set<String> PLACEHOLDERS =
      Set.of(
          "undefined",
          "null",
          "NULL",
          "Null",
          "(null)",
          "nil",
          "None",
          "none",
          "NaN",
          "nan",
          "<NA>",
          "NA",
          "N/A",
          "n/a",
          "(none)",
          "<nil>",
          "?",
          "unknown",
          "Unknown",
          "UNKNOWN",
          "anonymous",
          "-",
          "[object Object]",
          NIL_UUID);

  // What spreadsheets and data frames make of whole numbers. An exponent has lost digits.
  private static final Pattern REWRITTEN =
      Pattern.compile("(\\d+)[.,]0{1,2}|[1-9]\\d{0,2}([,\u00a0]\\d{3})+");
  private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d+[eE]\\+?|[eE]\\+)\\d\\d?");

  private final ReadOptions options;
  private final Set<String> ignored;
  private final List<String> prefixes;
  private final Set<String> placeholdersSeen = new LinkedHashSet<>();

  private String lastGraph = ChangeColumns.DEFAULT_GRAPH;

  RowIds(ReadOptions options) {
    this.options = options;
    ignored = options.ignoredIds();
    prefixes = options.idSpaces().stream().map(space -> space + ":").toList();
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

  boolean hasSpaces() {
    return !prefixes.isEmpty();
  }

  /** What stands before the ids of a source, or of a target. */
  String prefix(Layout layout, Role end) {
    if (hasSpaces()) {
      return prefixes.get(end == Role.SOURCE ? 0 : 1);
    }
    return !layout.bipartite ? "" : end == Role.SOURCE ? "left:" : "right:";
  }

  /** The id of an end, without its prefix; null if it is to be ignored. */
  @Nullable String end(Row row, Layout layout, Role end) throws BadRecord {
    int[] parts = layout.parts(end);
    if (parts == null) {
      String id = vertex(row, layout, layout.get(end), end);
      return id == null || isIgnored(layout, end, id) ? null : id;
    }
    StringBuilder joined = new StringBuilder();
    for (int i = 0; i < parts.length; i++) {
      String part = vertex(row, layout, parts[i], end);
      if (part == null) {
        return null;
      }
      join(joined, i, part);
    }
    String id = requireShort(joined.toString(), end);
    return isIgnored(layout, end, id) ? null : id;
  }

  /** The id of a graph or an edge, of which parts may be empty; null if all of it is. */
  @Nullable String optional(Row row, Layout layout, Role role) throws BadRecord {
    int[] parts = layout.parts(role);
    if (parts == null) {
      int column = layout.get(role);
      return row.isEmpty(column) ? null : checked(row, column, role);
    }
    StringBuilder joined = new StringBuilder();
    for (int i = 0; i < parts.length; i++) {
      // A part may well be a flag.
      join(
          joined,
          i,
          row.isEmpty(parts[i]) || row.isBoolean(parts[i])
              ? row.text(parts[i])
              : checked(row, parts[i], role));
    }
    return joined.length() < parts.length ? null : requireShort(joined.toString(), role);
  }

  /** The same string for a run of rows, which makes looking the graph up cheap. */
  String graph(Row row, Layout layout) throws BadRecord {
    String graph = layout.graph < 0 ? null : optional(row, layout, Role.GRAPH);
    if (graph == null) {
      return ChangeColumns.DEFAULT_GRAPH;
    }
    if (!graph.equals(lastGraph)) {
      lastGraph = graph;
    }
    return lastGraph;
  }

  /** Colons join the parts, so one within a part, like a backslash, gets a backslash. */
  private static void join(StringBuilder joined, int index, String part) {
    joined.append(index == 0 ? "" : ":").append(part.replace("\\", "\\\\").replace(":", "\\:"));
  }

  private boolean isIgnored(Layout layout, Role end, String id) {
    return !ignored.isEmpty() && ignored.contains(prefix(layout, end) + id);
  }

  private @Nullable String vertex(Row row, Layout layout, int column, Role end) throws BadRecord {
    String id = row.text(column);
    boolean missing = id.isEmpty() || id.equals("\\N");
    if (!ignored.isEmpty() && (ignored.contains(id) || (missing && ignored.contains("")))) {
      return null;
    }
    if (missing) {
      throw new BadRecord(
          "the %s is missing; with --ignore-ids '' the other end is a lone vertex"
              .formatted(end.word()));
    }
    check(id, row, column, end);
    if (isPlaceholder(id, row, layout) && !isIgnored(layout, end, id)) {
      placeholdersSeen.add(id);
      String list = Excerpts.forShell(String.join(",", placeholdersSeen));
      throw BadRecord.doubt(
          "the id %s looks like a placeholder, which would join strangers; to leave such ids out, give --ignore-ids %s; or, if they are real, give --keep-ids %2$s"
              .formatted(Excerpts.quote(id), list));
    }
    return asNumber(id, row, column);
  }

  private boolean isPlaceholder(String id, Row row, Layout layout) {
    if ((id.length() > LONGEST_OTHER_PLACEHOLDER
            ? !id.equals(NIL_UUID)
            : !PLACEHOLDERS.contains(id))
        || options.keepsId(id)) {
      return false;
    }
    // One program writes one placeholder, and NA beside a country's code is Namibia.
    String source = row.text(layout.source);
    String other = source.equals(id) ? row.text(layout.target) : source;
    return other.equals(id)
        || !(id.equals("NA")
            ? other.matches("[A-Z]{2}|null")
            : id.equals("null") && other.equals("NA"));
  }

  /** An id that an export may have altered, as the user says to read it. */
  private String asNumber(String id, Row row, int column) throws BadRecord {
    boolean rounded = row.isRounded(column);
    // Most ids are digits alone, or have none in front, and are spared the patterns.
    if (!rounded
        && (id.length() >= LONGEST_ALTERED
            || id.charAt(0) > '9'
            || !StringUtils.containsAny(id, ".,+\u00a0"))) {
      return id;
    }
    boolean rewritten = REWRITTEN.matcher(id).matches();
    if (rewritten && options.assumes(Assumption.WHOLE_IDS)) {
      return id.replaceAll("[.,]0{1,2}$|\\D", "");
    }
    if (options.keepsId(id) || !(rounded || rewritten || ROUNDED.matcher(id).matches())) {
      return rounded ? row.digits(column) : id;
    }
    String cause = "the id " + Excerpts.quote(id) + " looks like a number that an export has ";
    String asItIs = "to read ids as they are, give --keep-ids '*'";
    throw rewritten
        ? Assumption.WHOLE_IDS.doubt(cause + "rewritten, so that one id may be two", asItIs)
        : BadRecord.doubt(
            cause + "rounded, which would join strangers; export the ids as text; or, " + asItIs);
  }

  private String checked(Row row, int column, Role role) throws BadRecord {
    String id = row.text(column);
    if (id.equals("\\N")) {
      throw new BadRecord("the " + role.word() + " is missing");
    }
    check(id, row, column, role);
    return role == Role.EDGE && row.isRounded(column) ? asNumber(id, row, column) : id;
  }

  private static void check(String id, Row row, int column, Role role) throws BadRecord {
    if (row.isUnusable(column)) {
      throw new BadRecord("the " + role.word() + " is " + id + ", not text or a number");
    }
    requireShort(id, role);
    for (int i = row.isWellFormed(column) ? id.length() : 0; i < id.length(); i++) {
      char c = id.charAt(i);
      if (Character.isSurrogate(c)
          && !(++i < id.length() && Character.isSurrogatePair(c, id.charAt(i)))) {
        throw new BadRecord("the " + role.word() + " holds half of a Unicode surrogate pair");
      }
    }
    if (id.charAt(0) == '#' && Remarks.startsWithCellError(id)) {
      throw new BadRecord("the " + role.word() + " is the spreadsheet error " + Excerpts.quote(id));
    }
  }

  static String requireShort(String id, Role role) throws BadRecord {
    if (id.length() > Limits.ID_BYTES / 3
        && id.getBytes(StandardCharsets.UTF_8).length > Limits.ID_BYTES) {
      throw new BadRecord("the " + role.word() + " is longer than 4 KiB");
    }
    return id;
  }
}
