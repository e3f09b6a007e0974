package dev.linchpin.formats.reading;

import static org.apache.commons.lang3.Validate.isTrue;

import dev.linchpin.core.Op;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.EnumUtils;
import org.apache.commons.lang3.SerializationUtils;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about an input. Immutable: each {@code with} method returns a copy, or throws
 * {@link IllegalArgumentException} with a message that names the flag.
 */
public final class ReadOptions implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String KEY = "@key";

  /** How much the job needs the changes' times. */
  public enum Times {
    /** Times only put changes in order. A bad one is no fault where the order cannot matter. */
    ORDER,
    /** The same, and the changes have them, to be looked at. */
    SHOWN,
    /** A change may have a time. */
    OPTIONAL,
    /** Event-time windows: every change needs a time. */
    REQUIRED
  }

  /** What becomes of a row's {@code until}. */
  public enum Untils {
    /** It is left out, unless it tells past links from present ones. */
    IGNORED,
    /** It makes a removal. */
    APPLIED,
    /** It stops the run, which could never apply it. */
    REFUSED
  }

  private ArrayList<Role> columns = new ArrayList<>();
  private ArrayList<String> columnNames = new ArrayList<>();
  private ArrayList<Condition> where = new ArrayList<>();
  private final ArrayList<String> idSpaces = new ArrayList<>();
  private TreeSet<String> ignoredIds = new TreeSet<>();
  private TreeSet<String> keptIds = new TreeSet<>();
  private final TreeSet<String> ignoredColumns = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private EnumMap<Role, String> fields = new EnumMap<>(Role.class);
  private final TreeMap<String, Op> ops = new TreeMap<>();
  private final TreeSet<Assumption> assumptions = new TreeSet<>();
  private @Nullable String encoding;
  private @Nullable TimeUnit timeUnit;
  private @Nullable String timeFormat;
  private @Nullable Character separator;
  private boolean directed;
  private boolean parallelEdges;
  private boolean weighted;
  private boolean edgeIsKey;
  private boolean amongOthers;
  private boolean wholeRejections;
  private Times times = Times.OPTIONAL;
  private Untils untils = Untils.IGNORED;

  private ReadOptions() {}

  /** Everything is taken from the input itself; undirected, with optional times. */
  public static ReadOptions defaults() {
    return new ReadOptions();
  }

  /**
   * The columns by position, such as {@code _, source, target}. A word that is no role names its
   * column for the fields and conditions, which must have been given before.
   */
  public ReadOptions withColumns(List<String> words) {
    ReadOptions copy = SerializationUtils.clone(this);
    copy.columns = new ArrayList<>();
    copy.columnNames = new ArrayList<>();
    for (String word : words) {
      boolean isName = Role.named(word) == null && namesGiven().contains(word.strip());
      Role role = isName ? Role.SKIPPED : Role.of(word, "--columns");
      boolean isNew = role == Role.SKIPPED || !copy.columns.contains(role);
      isTrue(isNew, "--columns names %s twice", role.word());
      copy.columns.add(role);
      copy.columnNames.add(isName ? word.strip() : "");
    }
    for (Role end : words.isEmpty() ? List.<Role>of() : List.of(Role.SOURCE, Role.TARGET)) {
      boolean isNamed = copy.columns.contains(end) || copy.isMadeOfColumnNames(end);
      isTrue(isNamed, "--columns must name a source and a target");
    }
    return copy;
  }

  /** Header names or JSON paths by meaning; the name {@code _} says that there is no such field. */
  public ReadOptions withFields(Map<String, String> names) {
    ReadOptions copy = SerializationUtils.clone(this);
    copy.fields = new EnumMap<>(Role.class);
    for (Map.Entry<String, String> field : names.entrySet()) {
      Role role = Role.of(field.getKey(), "--fields");
      boolean isPair = role != Role.SKIPPED && !field.getValue().isBlank();
      isTrue(isPair, "--fields takes pairs such as source=user_id");
      copy.fields.put(role, field.getValue().strip());
    }
    copy.edgeIsKey = copy.fields.remove(Role.EDGE, KEY);
    copy.fields.remove(Role.EDGE, "_");
    return copy.requireOneList("--fields");
  }

  /** The conditions that a row must pass, such as {@code score>=0.9}. */
  public ReadOptions withWhere(List<String> conditions) {
    List<Condition> parsed = conditions.stream().map(Condition::parse).toList();
    return with(copy -> copy.where = new ArrayList<>(parsed)).requireOneList("--where");
  }

  /** The names of the sources' and the targets' id spaces; or none. */
  public ReadOptions withIdSpaces(List<String> names) {
    boolean plain = names.stream().noneMatch(name -> name.isBlank() || name.contains(":"));
    isTrue(
        names.isEmpty() || (names.size() == 2 && plain),
        "--id-spaces takes two names with no colon, such as crm,shop");
    return with(copy -> names.forEach(name -> copy.idSpaces.add(name.strip())));
  }

  /** The ids that make no edge. The empty one stands for an end that is missing. */
  public ReadOptions withIgnoredIds(List<String> ids) {
    return with(copy -> copy.ignoredIds = new TreeSet<>(ids));
  }

  /** The ids that are real as they are written, whatever they look like; {@code *} is all. */
  public ReadOptions withKeptIds(List<String> ids) {
    return with(copy -> copy.keptIds = new TreeSet<>(ids));
  }

  public ReadOptions withIgnoredColumns(List<String> names) {
    return with(copy -> names.forEach(name -> copy.ignoredColumns.add(name.strip())));
  }

  public ReadOptions withAssumptions(List<String> words) {
    return with(copy -> words.forEach(word -> copy.assumptions.add(Assumption.of(word))));
  }

  /** Further op words, as {@code linked=add} or the other way round. */
  public ReadOptions withOps(Map<String, String> words) {
    ReadOptions copy = SerializationUtils.clone(this);
    for (Map.Entry<String, String> pair : words.entrySet()) {
      Op right = EnumUtils.getEnumIgnoreCase(Op.class, pair.getValue().strip());
      Op op = right != null ? right : EnumUtils.getEnumIgnoreCase(Op.class, pair.getKey().strip());
      String shown = Excerpts.quote(pair.getValue());
      isTrue(op != null, "--ops: %s is not one of add, remove, add_vertex, remove_vertex", shown);
      String word = right != null ? pair.getKey() : pair.getValue();
      copy.ops.put(word.strip().toLowerCase(Locale.ROOT), op);
    }
    return copy;
  }

  /** The encoding of a text that has no byte-order mark, by any name that Java knows. */
  public ReadOptions withEncoding(String name) {
    boolean known = name.matches("\\w[\\w+:.-]*") && Charset.isSupported(name);
    isTrue(known, "--encoding: %s is not a known encoding", Excerpts.quote(name));
    return with(copy -> copy.encoding = Charset.forName(name).name());
  }

  /** A table's separator: one character, {@code tab}, or {@code space} for runs of blanks. */
  public ReadOptions withSeparator(String name) {
    String text =
        switch (name.toLowerCase(Locale.ROOT)) {
          case "tab", "\\t" -> "\t";
          case "space", "spaces" -> " ";
          case "comma" -> ",";
          case "semicolon" -> ";";
          case "pipe" -> "|";
          default -> name;
        };
    isTrue(
        text.matches("[\\p{ASCII}&&[^\\p{Alnum}\"#\\r\\n]]"),
        "--separator takes tab, space or one ASCII punctuation mark other than \" and #");
    return with(copy -> copy.separator = text.charAt(0));
  }

  /** The unit of numeric times: {@code d}, {@code s}, {@code ms}, {@code us} or {@code ns}. */
  public ReadOptions withTimeUnit(String word) {
    TimeUnit unit =
        switch (word.toLowerCase(Locale.ROOT)) {
          case "d", "days" -> TimeUnit.DAYS;
          case "s", "seconds" -> TimeUnit.SECONDS;
          case "ms", "millis", "milliseconds" -> TimeUnit.MILLISECONDS;
          case "us", "micros", "microseconds" -> TimeUnit.MICROSECONDS;
          case "ns", "nanos", "nanoseconds" -> TimeUnit.NANOSECONDS;
          default -> null;
        };
    isTrue(unit != null, "--time-unit: %s is not one of d, s, ms, us, ns", Excerpts.quote(word));
    return with(copy -> copy.timeUnit = unit);
  }

  /** A {@link DateTimeFormatter} pattern, such as {@code dd/MM/yyyy HH:mm}. */
  public ReadOptions withTimeFormat(String pattern) {
    try {
      var unused = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("--time-format: " + e.getMessage(), e);
    }
    isTrue(
        pattern.matches("(?=.*[yu])(?=.*[dD])[^%]*"),
        "--time-format takes a pattern with a year and a day, such as 'dd/MM/yyyy HH:mm:ss'");
    return with(copy -> copy.timeFormat = pattern);
  }

  /** In a directed graph, each edge of a file that calls itself symmetric goes both ways. */
  public ReadOptions withDirected(boolean directed) {
    return with(copy -> copy.directed = directed);
  }

  /** Whether the graph counts an edge's copies, so that two rows may safely hold one link. */
  public ReadOptions withParallelEdges(boolean parallelEdges) {
    return with(copy -> copy.parallelEdges = parallelEdges);
  }

  /** Whether an analysis reads weights, so that it matters which add of an edge is the latest. */
  public ReadOptions withWeighted(boolean weighted) {
    return with(copy -> copy.weighted = weighted);
  }

  /** Whether a rejection has its whole record, and not just the fields that are read. */
  public ReadOptions withWholeRejections(boolean whole) {
    return with(copy -> copy.wholeRejections = whole);
  }

  public ReadOptions withManyFiles(boolean many) {
    return with(copy -> copy.amongOthers = many);
  }

  public ReadOptions withTimes(Times times) {
    return with(copy -> copy.times = times);
  }

  public ReadOptions withUntils(Untils untils) {
    return with(copy -> copy.untils = untils);
  }

  /** What becomes of an {@code until}. Where times are required, it is applied. */
  public Untils untils() {
    return times == Times.REQUIRED ? Untils.APPLIED : untils;
  }

  /** The columns by position; empty if they are not given. */
  public List<Role> columns() {
    return columns;
  }

  /** The names or paths that were given, by meaning. */
  public Map<Role, String> fields() {
    return fields;
  }

  /** For each of the {@link #columns}, the name that it was given in place of a role, or "". */
  public List<String> columnNames() {
    return columnNames;
  }

  /** Whether the role's field is, or is joined from, a column that {@code --columns} names. */
  public boolean isMadeOfColumnNames(Role role) {
    return fields.containsKey(role) && namesIn(fields.get(role)).anyMatch(columnNames::contains);
  }

  /** Every name that a field or a condition may refer to. */
  public Set<String> namesGiven() {
    return Stream.concat(
            fields.values().stream().flatMap(ReadOptions::namesIn),
            where.stream().map(Condition::field))
        .collect(Collectors.toSet());
  }

  /** The steps of the longest path up to its last {@code *}; none if no path has one. */
  public List<String> listPath() {
    return namesGiven().stream()
        .filter(name -> !name.contains("+"))
        .map(ReadOptions::upToLastStar)
        .max(Comparator.comparing(List::size))
        .orElse(List.of());
  }

  public List<Condition> where() {
    return where;
  }

  /** The name of the sources' id space and of the targets'; empty if they share one. */
  public List<String> idSpaces() {
    return idSpaces;
  }

  public Set<String> ignoredIds() {
    return ignoredIds;
  }

  public boolean keepsId(String id) {
    return keptIds.contains(id) || keptIds.contains("*");
  }

  public boolean ignoresColumn(String name) {
    return ignoredColumns.contains(name);
  }

  /** Whether a missing end makes no edge, in place of being an error. */
  public boolean ignoresMissingEnds() {
    return ignoredIds.contains("");
  }

  public boolean assumes(Assumption assumption) {
    return assumptions.contains(assumption);
  }

  public boolean namesGraph() {
    return !fields.getOrDefault(Role.GRAPH, "_").equals("_");
  }

  /** Whether a bare list of vertices can be added: it gives them no time, no graph and no side. */
  public boolean takesListedVertices() {
    return times != Times.REQUIRED
        && idSpaces.isEmpty()
        && !namesGraph()
        && !fields.getOrDefault(Role.SOURCE, "").contains("+");
  }

  public boolean hasEdgeIds() {
    return edgeIsKey || fields.containsKey(Role.EDGE) || columns.contains(Role.EDGE);
  }

  public boolean edgeIsKey() {
    return edgeIsKey;
  }

  public boolean wholeRejections() {
    return wholeRejections;
  }

  public boolean amongOthers() {
    return amongOthers;
  }

  public boolean parallelEdges() {
    return parallelEdges;
  }

  public boolean weighted() {
    return weighted;
  }

  /** What decides which rows count and what their ids are, by flag; "" where nothing is given. */
  public Map<String, String> rowRules() {
    Map<String, String> rules = new TreeMap<>(Map.of("id-spaces", String.join(",", idSpaces)));
    String ignored = String.join(",", ignoredIds.stream().map(Excerpts::forShell).toList());
    rules.put("ignore-ids", Excerpts.cut(ignored, Limits.EXCERPT_CHARS));
    rules.put(
        "where", String.join(" and ", where.stream().map(Object::toString).sorted().toList()));
    return rules;
  }

  /** A file that was read under another hash may now give other changes. */
  public long rulesHash() {
    String rules =
        List.of(columns, columnNames, where, fields, ops, assumptions, ignoredColumns).toString()
            + Arrays.asList(
                idSpaces, ignoredIds, keptIds, encoding, timeUnit, timeFormat, separator);
    return UUID.nameUUIDFromBytes(rules.getBytes(StandardCharsets.UTF_8)).getMostSignificantBits();
  }

  /** The further op words, in lower case. */
  public Map<String, Op> ops() {
    return ops;
  }

  /** Null for UTF-8, or what a byte-order mark says. */
  public @Nullable Charset encoding() {
    return encoding == null ? null : Charset.forName(encoding);
  }

  /** Null if it is to be told from the numbers' size. */
  public @Nullable TimeUnit timeUnit() {
    return timeUnit;
  }

  /** Null if it is to be detected. */
  public @Nullable String timeFormat() {
    return timeFormat;
  }

  /** Null if it is to be detected. */
  public @Nullable Character separator() {
    return separator;
  }

  public boolean directed() {
    return directed;
  }

  public Times times() {
    return times;
  }

  private static Stream<String> namesIn(String field) {
    return Stream.concat(Stream.of(field), Stream.of(field.split("\\+", -1)))
        .map(String::strip)
        .filter(name -> !name.isEmpty());
  }

  private static List<String> upToLastStar(String path) {
    List<String> steps = List.of(path.split("\\.", -1));
    return steps.subList(0, steps.lastIndexOf("*") + 1);
  }

  /** Two lists side by side could be paired or crossed, and one id cannot hold several links. */
  private ReadOptions requireOneList(String flag) {
    List<String> list = listPath();
    for (String name : namesGiven()) {
      isTrue(
          name.contains("+") || Collections.indexOfSubList(list, upToLastStar(name)) == 0,
          "%s: the paths with a * must lead into one list, or into lists within it",
          flag);
    }
    Stream<String> edge = namesIn(fields.getOrDefault(Role.EDGE, ""));
    isTrue(
        list.isEmpty() || !hasEdgeIds() || edge.anyMatch(name -> upToLastStar(name).equals(list)),
        "--fields: with a *, each element needs an edge id of its own, as in edge=links.*.id");
    return this;
  }

  private ReadOptions with(Consumer<ReadOptions> change) {
    ReadOptions copy = SerializationUtils.clone(this);
    change.accept(copy);
    return copy;
  }
}
