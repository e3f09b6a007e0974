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
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.EnumUtils;
import org.apache.commons.lang3.SerializationUtils;
import org.jspecify.annotations.Nullable;

/**
 * What the user and the job say about an input. Immutable: each {@code with} method returns a copy.
 * A wrong value is an {@link IllegalArgumentException} that names its flag.
 */
@SuppressWarnings("serial") // The collections are the JDK's own.
public final class ReadOptions implements Serializable {
  private static final long serialVersionUID = 1;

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

  /** The columns by position, and for each the name that it has in place of a role, or "". */
  public final List<Role> columns = new ArrayList<>();

  public final List<String> columnNames = new ArrayList<>();

  /** Header names or JSON paths by meaning; the name {@code _} says that there is no such field. */
  public final Map<Role, String> fields = new EnumMap<>(Role.class);

  /** The name of the sources' id space and of the targets'; empty if they share one. */
  public final List<String> idSpaces;

  /** The ids that make no edge. The empty one stands for an end that is missing. */
  public final Set<String> ignoredIds;

  /** The further op words, in lower case. */
  public final Map<String, Op> ops = new TreeMap<>();

  public final List<Condition> where = new ArrayList<>();
  public final boolean edgeIsKey;
  // Each of these is null if it is to be detected.
  public final @Nullable TimeUnit timeUnit;
  public final @Nullable String timeFormat;
  public final @Nullable Character separator;
  private final @Nullable String encoding;

  // What the job says of the input. Only a with method sets these, in its copy.
  public Times times = Times.OPTIONAL;
  public Untils untils = Untils.IGNORED;
  public boolean directed;
  public boolean parallelEdges;
  public boolean weighted;
  public boolean wholeRejections;
  public boolean amongOthers;
  public boolean isInitial;

  private final Set<String> keptIds;
  private final Set<String> ignoredColumns = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<Assumption> assumptions = EnumSet.noneOf(Assumption.class);

  /** From the flags' values, with lists already split; undirected, and with optional times. */
  public ReadOptions(Map<ReadFlag, List<String>> given) {
    Function<ReadFlag, List<String>> all = flag -> given.getOrDefault(flag, List.of());
    all.apply(ReadFlag.FIELDS).forEach(this::addField);
    edgeIsKey = fields.remove(Role.EDGE, "@key");
    fields.remove(Role.EDGE, "_");
    requireOneList("--fields");
    all.apply(ReadFlag.WHERE).forEach(text -> where.add(Condition.parse(text)));
    requireOneList("--where");
    all.apply(ReadFlag.COLUMNS).forEach(this::addColumn);
    for (Role end : List.of(Role.SOURCE, Role.TARGET)) {
      boolean isNamed = columns.contains(end) || isMadeOfColumnNames(end);
      isTrue(columns.isEmpty() || isNamed, "--columns must name a source and a target");
    }
    all.apply(ReadFlag.OPS).forEach(this::addOp);
    all.apply(ReadFlag.ASSUME).forEach(word -> assumptions.add(Assumption.of(word)));
    all.apply(ReadFlag.IGNORE_COLUMNS).forEach(name -> ignoredColumns.add(name.strip()));
    idSpaces = all.apply(ReadFlag.ID_SPACES).stream().map(String::strip).toList();
    isTrue(
        idSpaces.isEmpty()
            || (idSpaces.size() == 2 && String.join(":", idSpaces).matches("[^:]+:[^:]+")),
        "--id-spaces takes two names with no colon, such as crm,shop");
    keptIds = new TreeSet<>(all.apply(ReadFlag.KEEP_IDS));
    ignoredIds = new TreeSet<>(all.apply(ReadFlag.IGNORE_IDS));
    separator = one(all.apply(ReadFlag.SEPARATOR), ReadOptions::separatorOf);
    encoding = one(all.apply(ReadFlag.ENCODING), ReadOptions::encodingOf);
    timeUnit = one(all.apply(ReadFlag.TIME_UNIT), ReadOptions::timeUnitOf);
    timeFormat = one(all.apply(ReadFlag.TIME_FORMAT), ReadOptions::timeFormatOf);
  }

  public static ReadOptions defaults() {
    return new ReadOptions(Map.of());
  }

  public static ReadOptions of(ReadFlag flag, String... values) {
    return new ReadOptions(Map.of(flag, List.of(values)));
  }

  /** For a graph that has directions, counts an edge's copies, or has an analysis of weights. */
  public ReadOptions withGraph(boolean directed, boolean parallelEdges, boolean weighted) {
    ReadOptions copy = SerializationUtils.clone(this);
    copy.directed = directed;
    copy.parallelEdges = parallelEdges;
    copy.weighted = weighted;
    return copy;
  }

  /** Whether a rejection has its whole record, and not just the fields that are read. */
  public ReadOptions withWholeRejections(boolean whole) {
    return with(copy -> copy.wholeRejections = whole);
  }

  public ReadOptions withManyFiles(boolean many) {
    return with(copy -> copy.amongOthers = many);
  }

  /** For exports of a whole graph, whose rows all hold at once. */
  public ReadOptions asSnapshots() {
    return with(copy -> copy.assumptions.add(Assumption.SEPARATE_ROWS));
  }

  public ReadOptions asInitial() {
    return with(copy -> copy.isInitial = true);
  }

  /** Where times are required, an {@code until} is applied. */
  public ReadOptions withTimes(Times times) {
    return with(copy -> copy.times = times).withUntils(untils);
  }

  public ReadOptions withUntils(Untils untils) {
    return with(copy -> copy.untils = times == Times.REQUIRED ? Untils.APPLIED : untils);
  }

  public boolean assumes(Assumption assumption) {
    return assumptions.contains(assumption);
  }

  /** Whether the id is real as it is written, whatever it looks like. */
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

  public boolean namesGraph() {
    return !fields.getOrDefault(Role.GRAPH, "_").equals("_");
  }

  public boolean hasEdgeIds() {
    return edgeIsKey || fields.containsKey(Role.EDGE) || columns.contains(Role.EDGE);
  }

  /** Whether deleting a row could remove the link of the row for the other direction. */
  public boolean mergesDirections() {
    boolean keepsApart = directed || parallelEdges || hasEdgeIds() || !idSpaces.isEmpty();
    return !keepsApart && !assumes(Assumption.PAIRED_ROWS);
  }

  /** Whether a bare list of vertices can be added: it gives them no time, no graph and no side. */
  public boolean takesListedVertices() {
    return times != Times.REQUIRED
        && idSpaces.isEmpty()
        && !namesGraph()
        && !fields.getOrDefault(Role.SOURCE, "").contains("+");
  }

  /** Null for UTF-8, or what a byte-order mark says. */
  public @Nullable Charset encoding() {
    return encoding == null ? null : Charset.forName(encoding);
  }

  /** Whether the role's field is, or is joined from, a column that {@code --columns} names. */
  public boolean isMadeOfColumnNames(Role role) {
    return namesIn(fields.getOrDefault(role, "")).anyMatch(columnNames::contains);
  }

  /** Every name that a field or a condition may refer to. */
  public Set<String> namesGiven() {
    Stream<String> ofFields = fields.values().stream().flatMap(ReadOptions::namesIn);
    return Stream.concat(ofFields, testedFields().stream()).collect(Collectors.toSet());
  }

  public List<String> testedFields() {
    return where.stream().map(Condition::field).toList();
  }

  /** The steps of the longest path up to its last {@code *}; none if no path has one. */
  public List<String> listPath() {
    return listsNamed().max(Comparator.comparing(List::size)).orElse(List.of());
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

  private ReadOptions with(Consumer<ReadOptions> change) {
    ReadOptions copy = SerializationUtils.clone(this);
    change.accept(copy);
    return copy;
  }

  private static <T> @Nullable T one(List<String> values, Function<String, T> parse) {
    return values.isEmpty() ? null : parse.apply(values.get(0));
  }

  private void addField(String text) {
    String[] pair = text.split("=", 2);
    boolean isPair = pair.length == 2 && !pair[1].isBlank() && Role.named(pair[0]) != Role.SKIPPED;
    isTrue(isPair, "--fields takes pairs such as source=user_id");
    fields.put(Role.of(pair[0], "--fields"), pair[1].strip());
  }

  /** A word that is no role names its column for the fields and conditions. */
  private void addColumn(String word) {
    boolean isName = Role.named(word) == null && namesGiven().contains(word.strip());
    Role role = isName ? Role.SKIPPED : Role.of(word, "--columns");
    isTrue(
        role == Role.SKIPPED || !columns.contains(role), "--columns names %s twice", role.word());
    columns.add(role);
    columnNames.add(isName ? word.strip() : "");
  }

  /** As {@code linked=add}, or the other way round. */
  private void addOp(String text) {
    String[] pair = text.strip().toLowerCase(Locale.ROOT).split("\\s*=\\s*", 2);
    isTrue(pair.length == 2, "--ops takes pairs such as linked=add");
    int side = EnumUtils.isValidEnumIgnoreCase(Op.class, pair[1]) ? 1 : 0;
    Op op = EnumUtils.getEnumIgnoreCase(Op.class, pair[side]);
    String shown = Excerpts.quote(pair[1]);
    isTrue(op != null, "--ops: %s is not one of add, remove, add_vertex, remove_vertex", shown);
    ops.put(pair[1 - side], op);
  }

  /** Two lists side by side could be paired or crossed, and one id cannot name several links. */
  private void requireOneList(String flag) {
    List<String> list = listPath();
    isTrue(
        listsNamed().allMatch(other -> Collections.indexOfSubList(list, other) == 0),
        "%s: the paths with a * must lead into one list, or into lists within it",
        flag);
    Stream<String> edge = namesIn(fields.getOrDefault(Role.EDGE, ""));
    isTrue(
        list.isEmpty() || !hasEdgeIds() || edge.anyMatch(name -> upToLastStar(name).equals(list)),
        "--fields: with a *, each element needs an edge id of its own, as in edge=links.*.id");
  }

  private Stream<List<String>> listsNamed() {
    return namesGiven().stream().filter(name -> !name.contains("+")).map(ReadOptions::upToLastStar);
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

  private static Character separatorOf(String name) {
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
    return text.charAt(0);
  }

  private static String encodingOf(String name) {
    boolean known = name.matches("\\w[\\w+:.-]*") && Charset.isSupported(name);
    isTrue(known, "--encoding: %s is not a known encoding", Excerpts.quote(name));
    return Charset.forName(name).name();
  }

  private static TimeUnit timeUnitOf(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "d", "days" -> TimeUnit.DAYS;
      case "s", "seconds" -> TimeUnit.SECONDS;
      case "ms", "millis", "milliseconds" -> TimeUnit.MILLISECONDS;
      case "us", "micros", "microseconds" -> TimeUnit.MICROSECONDS;
      case "ns", "nanos", "nanoseconds" -> TimeUnit.NANOSECONDS;
      default ->
          throw new IllegalArgumentException(
              "--time-unit: " + Excerpts.quote(word) + " is not one of d, s, ms, us, ns");
    };
  }

  private static String timeFormatOf(String pattern) {
    try {
      var unused = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("--time-format: " + e.getMessage(), e);
    }
    isTrue(
        pattern.matches("(?=.*[yu])(?=.*[dD])[^%]*"),
        "--time-format takes a pattern with a year and a day, such as 'dd/MM/yyyy HH:mm:ss'");
    return pattern;
  }
}
