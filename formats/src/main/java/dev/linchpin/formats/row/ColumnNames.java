package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells from header names, or the paths of JSON fields, what each column means. */
public final class ColumnNames {
  /** Pairs of ends, best first. Those of the first group may also be mixed. */
  private static final List<String> SOURCES = words("source src from start");

  private static final List<String> TARGETS = words("target dst dest destination tgt trg to end");
  private static final List<String> PAIRS =
      words(
          "follower/followee follower/followed follower/following user/friend person/friend"
              + " user/follows user/following user/followee user/followed follower/user"
              + " sender/receiver sender/recipient caller/callee requester/addressee payer/payee"
              + " origin/destination origin/dest parent/child citing/cited out/in left/right"
              + " first/second subject/object head/tail user/contact");

  private static final Map<Role, List<String>> OTHERS =
      Map.of(
          Role.OP,
          words("op operation action optype change changetype event eventtype"),
          Role.TIME,
          words(
              "time timestamp ts eventtime datetime timestampms tsms timems unixts unixtime epoch"
                  + " date t when at createdat creationdate createdon created since validfrom"
                  + " starttime startdate start updatedat sourcetsms committimestamp"),
          Role.UNTIL,
          words(
              "until validuntil validto deletiondate deletedat removedat endedat endtime enddate"
                  + " expiresat end"),
          Role.WEIGHT,
          words("weight edgeweight wt w cost distance length"),
          Role.GRAPH,
          words("graph graphid graphname"));
  private static final List<String> LABELS = words("type kind status state");

  private static final String THING =
      "(node|vertex|user|person|account|airport|station|city|host|page|member|device)";

  /** What may stand around an end's word: {@code FromNodeId}, {@code src_ip}, {@code id_from}. */
  private static final Pattern DECORATION =
      Pattern.compile(
          "^(id|"
              + THING
              + "(id)?)(?=from|to|source|target|src|dst|start|end)"
              + "|(?<=.)"
              + THING
              + "?(id|name|key|ip|addr|address|email|code|idx)?$");

  private static final Pattern NUMBERED = Pattern.compile("(.+?)(1|a|one)(id|name)?");
  private static final Pattern VERTEX_WORD =
      Pattern.compile("(id|name|friend|protein|gene|author|actor|entity|" + THING + ")(id)?");
  private static final Pattern TYPE_SUFFIX =
      Pattern.compile("\\([^()]*\\)|(?<=.):(?i:int|long|float|double|string|(local)?date(time)?)$");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final Pattern NEO4J_END = Pattern.compile("(?i).*:(START|END)_ID.*");
  private static final int MAX_NAME = 200;

  private final List<String> names;
  private final List<String> keys;
  private final IntPredicate mayBeEnd;
  private final Layout layout = new Layout();

  private ColumnNames(List<String> names, IntPredicate mayBeEnd, Predicate<String> ignored) {
    this.names = names;
    this.keys = names.stream().map(name -> ignored.test(name) ? "" : key(name)).toList();
    this.mayBeEnd = mayBeEnd.and(column -> !keys.get(column).isEmpty());
    layout.names = names;
  }

  /**
   * The layout that the names give, which may lack its ends. Empty and ignored names get no role.
   */
  public static Layout resolve(
      List<String> names,
      Map<Role, String> given,
      List<String> tested,
      IntPredicate mayBeEnd,
      Predicate<String> ignored)
      throws BadRecord {
    ColumnNames columns = new ColumnNames(names, mayBeEnd, ignored);
    Layout layout = columns.layout;
    given.forEach(
        (role, name) -> {
          if (role != Role.EDGE) {
            layout.set(role, columns.findGiven(role, name));
          }
        });
    columns.findEnds(given);
    for (Role role : Role.values()) {
      if (!given.containsKey(role) && OTHERS.containsKey(role)) {
        layout.set(role, columns.find(OTHERS.get(role)));
      }
    }
    if (layout.op < 0 && !"_".equals(given.get(Role.OP))) {
      int label = columns.find(LABELS);
      // Neo4j's :TYPE names the relationship, whatever its values are.
      layout.label = label >= 0 && names.get(label).startsWith(":") ? -1 : label;
    }
    if (layout.hasEnds()) {
      columns.refuseTwins(given);
    }
    // These come last, as they may share their columns with any role.
    if (given.containsKey(Role.EDGE)) {
      layout.set(Role.EDGE, columns.findGiven(Role.EDGE, given.get(Role.EDGE)));
    }
    layout.tested = tested.stream().mapToInt(name -> columns.findName(name, i -> true)).toArray();
    return layout;
  }

  /**
   * The layout of columns whose roles go by position, as in {@code --columns}. The header, if there
   * is one, still names them for conditions and edge ids.
   */
  public static Layout byPosition(ReadOptions options, List<Role> roles, List<String> header) {
    List<String> names = new ArrayList<>(header);
    for (int i = 0; i < options.columns().size(); i++) {
      String name = options.columnNames().get(i);
      if (i == names.size()) {
        names.add(name);
      } else if (!name.isEmpty()) {
        names.set(i, name);
      }
    }
    ColumnNames columns = new ColumnNames(names, column -> true, name -> false);
    Layout layout = columns.layout;
    for (int i = 0; i < roles.size(); i++) {
      layout.set(roles.get(i), i);
    }
    options
        .fields()
        .forEach(
            (role, name) -> {
              if (role == Role.EDGE || options.isMadeOfColumnNames(role)) {
                layout.set(role, columns.findGiven(role, name));
              }
            });
    layout.tested =
        options.where().stream().mapToInt(c -> columns.findName(c.field(), i -> true)).toArray();
    layout.names = names.stream().allMatch(String::isEmpty) ? List.of() : names;
    return layout;
  }

  /** A name without its case, punctuation and type. */
  public static String key(String name) {
    if (name.length() > MAX_NAME) {
      return "";
    }
    Matcher neo4j = NEO4J_END.matcher(name);
    String bare =
        neo4j.matches() ? neo4j.group(1) + "id" : TYPE_SUFFIX.matcher(name).replaceAll("");
    return PUNCTUATION.matcher(bare).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** Whether two values are the words for an edge's ends, which no one calls their vertices. */
  public static boolean areEndWords(String source, String target) {
    return isOneOf(source, SOURCES.subList(0, 3)) && isOneOf(target, TARGETS.subList(0, 7));
  }

  /** A quick test for a value that may name the source column, and is unlikely to be an id. */
  public static boolean isSourceName(String value) {
    return isOneOf(value, SOURCES.subList(0, 3))
        || value.regionMatches(true, value.length() - 3, "_id", 0, 3)
        || value.equalsIgnoreCase("follower");
  }

  /** Whether a field of this name would be read with no flag. */
  public static boolean mayHaveRole(String name) {
    return OTHERS.values().stream().anyMatch(words -> words.contains(key(name)));
  }

  static boolean isLabel(String name) {
    return LABELS.contains(key(name));
  }

  /** Whether a name is one that people give to a column of vertices. */
  public static boolean isVertexWord(String name) {
    String key = key(name);
    return VERTEX_WORD.matcher(key).matches() || name.matches("(?s).+([_ .](?i:id|name)|[a-z]Id)");
  }

  private static boolean isOneOf(String value, List<String> words) {
    return value.length() < 12 && words.contains(value.toLowerCase(Locale.ROOT));
  }

  /** One column, which may be -1, or the several of a name such as {@code dataset+id}. */
  private int[] findGiven(Role role, String name) {
    if (name.equals("_")) {
      return new int[] {-1};
    }
    boolean isId =
        role == Role.SOURCE || role == Role.TARGET || role == Role.GRAPH || role == Role.EDGE;
    if (role == Role.EDGE || (isId && name.contains("+"))) {
      Stream<String> parts =
          names.contains(name) ? Stream.of(name) : Stream.of(name.split("\\+", -1));
      int[] columns = parts.mapToInt(part -> findPart(part.strip())).toArray();
      if (Arrays.stream(columns).allMatch(column -> column >= 0)) {
        return columns;
      }
    }
    // A part of an id may have a role of its own too.
    return new int[] {findName(name, i -> !layout.uses(i) || layout.isNamed(i))};
  }

  private int findPart(String name) {
    int column = findName(name, i -> true);
    Role role = Role.named(name);
    return column < 0 && role != null ? layout.get(role) : column;
  }

  /** The column with exactly this name, or else with its key. */
  private int findName(String name, IntPredicate allowed) {
    String key = key(name);
    return IntStream.concat(
            IntStream.range(0, keys.size())
                .filter(i -> names.get(i).equals(name) && !name.isEmpty()),
            IntStream.range(0, keys.size()).filter(i -> keys.get(i).equals(key) && !key.isEmpty()))
        .filter(allowed)
        .findFirst()
        .orElse(-1);
  }

  private void findEnds(Map<Role, String> given) {
    List<String> stems = keys.stream().map(k -> DECORATION.matcher(k).replaceAll("")).toList();
    boolean needsSource = !given.containsKey(Role.SOURCE);
    boolean needsTarget = !given.containsKey(Role.TARGET);
    if (!needsSource || !needsTarget) {
      if (needsSource) {
        layout.source = findEnd(stems, side(0, SOURCES));
      } else if (needsTarget) {
        layout.target = findEnd(stems, side(1, TARGETS));
      }
      return;
    }
    // A table with "from" and "to" may also have a "source", which says where a row came from.
    List<String> pairs = new ArrayList<>(words("source/target src/dst from/to src/dest"));
    SOURCES.forEach(source -> TARGETS.forEach(target -> pairs.add(source + "/" + target)));
    pairs.removeIf(pair -> pair.startsWith("start/") || pair.endsWith("/end"));
    pairs.addAll(PAIRS);
    for (String pair : pairs) {
      if (findPair(stems, pair)) {
        return;
      }
    }
    if (!findNumberedPair() && !findPair(stems, "start/end") && !findMadePair()) {
      layout.source = findEnd(stems, words("source src from vertex node user"));
    }
  }

  private static List<String> side(int side, List<String> usual) {
    return Stream.concat(usual.stream(), PAIRS.stream().map(pair -> pair.split("/", -1)[side]))
        .toList();
  }

  private boolean findPair(List<String> stems, String pair) {
    int slash = pair.indexOf('/');
    String sourceWord = pair.substring(0, slash);
    String targetWord = pair.substring(slash + 1);
    int source = findEnd(stems, List.of(sourceWord));
    int target = findEnd(stems, List.of(targetWord));
    if (source < 0 || target < 0) {
      return false;
    }
    // Names of one make belong together: target_id goes with source_id rather than with source.
    int partner =
        first(
            i ->
                mayBeEnd.test(i)
                    && keys.get(i).equals(keys.get(target).replace(targetWord, sourceWord)));
    if (partner >= 0) {
      return setEnds(partner, target);
    }
    partner =
        first(
            i ->
                mayBeEnd.test(i)
                    && keys.get(i).equals(keys.get(source).replace(sourceWord, targetWord)));
    return setEnds(source, partner >= 0 ? partner : target);
  }

  /** {@code node1} and {@code node2}, {@code user_a} and {@code user_b}, or one name twice. */
  private boolean findNumberedPair() {
    for (int i = 0; i < keys.size(); i++) {
      int column = i;
      String key = keys.get(i);
      Matcher one = NUMBERED.matcher(key);
      String other;
      if (one.matches() && VERTEX_WORD.matcher(one.group(1)).matches()) {
        String two = Map.of("1", "2", "a", "b").getOrDefault(one.group(2), "two");
        other = one.group(1) + two + Objects.toString(one.group(3), "");
      } else if (key.length() > 2 && key.endsWith("id")) {
        other = key;
      } else {
        continue;
      }
      if (mayBeEnd.test(i)
          && setEnds(i, first(j -> j != column && mayBeEnd.test(j) && keys.get(j).equals(other)))) {
        return true;
      }
    }
    return false;
  }

  private boolean findMadePair() {
    MadePairs.Pair pair = MadePairs.ends(names, i -> mayBeEnd.test(i) && !layout.uses(i));
    layout.endsInDoubt = pair != null && !pair.telling();
    layout.endsByMake = pair != null;
    return pair != null && setEnds(pair.source(), pair.target());
  }

  private boolean setEnds(int source, int target) {
    if (source < 0 || target < 0) {
      return false;
    }
    layout.source = source;
    layout.target = target;
    return true;
  }

  /** Of {@code source}, {@code source_id} and {@code source_name}, the earlier in this order. */
  private int findEnd(List<String> stems, List<String> words) {
    int best = -1;
    for (String word : words) {
      for (int i = 0; i < keys.size(); i++) {
        if ((stems.get(i).equals(word) || keys.get(i).equals(word))
            && mayBeEnd.test(i)
            && !layout.uses(i)
            && (best < 0 || rank(i, word) < rank(best, word))) {
          best = i;
        }
      }
      if (best >= 0) {
        break;
      }
    }
    return best;
  }

  private int rank(int column, String word) {
    String key = keys.get(column);
    return key.equals(word) ? 0 : key.endsWith("id") ? 1 : 2;
  }

  private int find(List<String> words) {
    for (String word : words) {
      int column = first(i -> keys.get(i).equals(word));
      if (column >= 0) {
        return column;
      }
    }
    return -1;
  }

  private int first(IntPredicate test) {
    return IntStream.range(0, keys.size())
        .filter(i -> test.test(i) && !layout.uses(i))
        .findFirst()
        .orElse(-1);
  }

  private void refuseTwins(Map<Role, String> given) throws BadRecord {
    for (Role role : Role.values()) {
      int column = layout.get(role);
      if (column >= 0
          && first(
                  i ->
                      given.containsKey(role)
                          ? names.get(i).equals(names.get(column))
                          : names.get(i).equalsIgnoreCase(names.get(column)))
              >= 0) {
        throw new BadRecord(
            "the name "
                + Excerpts.quote(names.get(column))
                + " is there twice; in a table, --columns chooses by position");
      }
    }
  }

  private static List<String> words(String list) {
    return List.of(list.split(" ", -1));
  }
}
