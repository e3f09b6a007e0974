package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.Strings;

/** Tells from header names, or the paths of JSON fields, what each column means. */
public final class ColumnNames {
  private static final List<String> SOURCES = words("source src from");
  private static final List<String> TARGETS = words("target dst dest destination tgt trg to");
  // Pairs of ends, best first. A table with "from" and "to" may also have a "source".
  private static final List<String> PAIRS =
      Stream.of(
              words("source/target src/dst from/to src/dest").stream(),
              SOURCES.stream().flatMap(source -> TARGETS.stream().map(to -> source + "/" + to)),
              words(
                  "follower/followee follower/followed follower/following user/friend person/friend"
                      + " user/follows user/following user/followee user/followed follower/user"
                      + " sender/receiver sender/recipient caller/callee requester/addressee payer/payee"
                      + " origin/destination origin/dest parent/child citing/cited out/in left/right"
                      + " first/second subject/object head/tail user/contact")
                  .stream())
          .flatMap(pairs -> pairs)
          .toList();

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
              "until validuntil validto deletiondate deletedat removedat endedat endtime enddate expiresat end"),
          Role.WEIGHT,
          words("weight edgeweight wt w cost distance length"),
          Role.GRAPH,
          words("graph graphid graphname"));
  static final List<String> LABELS = words("type kind status state");

  private static final String THING =
      "(node|vertex|user|person|account|airport|station|city|host|page|member|device)";
  private static final String VERTEX =
      "(id|name|friend|protein|gene|author|actor|entity|" + THING + ")(id)?";
  // What may stand around an end's word: FromNodeId, src_ip, id_from.
  private static final Pattern DECORATION =
      Pattern.compile(
          "^(id|%s(id)?)(?=from|to|source|target|src|dst|start|end)|(?<=.)%<s?(id|name|key|ip|addr|address|email|code|idx)?$"
              .formatted(THING));

  private static final Pattern NUMBERED =
      Pattern.compile("(?<stem>" + VERTEX + ")(?<one>1|a|one)(?<rest>(id|name)?)");
  private static final Pattern TYPE_SUFFIX =
      Pattern.compile("\\([^()]*\\)|(?<=.):(?i:int|long|float|double|string|(local)?date(time)?)$");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final Pattern NEO4J_END = Pattern.compile("(?i).*:(START|END)_ID.*");
  private static final int MAX_NAME = 200;

  private final List<String> names;
  private final List<String> keys;
  private final List<String> stems;
  private final IntPredicate mayBeEnd;
  private final Layout layout = new Layout();

  private ColumnNames(List<String> names, IntPredicate mayBeEnd, Predicate<String> ignored) {
    this.names = names;
    keys = names.stream().map(name -> ignored.test(name) ? "" : key(name)).toList();
    stems = keys.stream().map(key -> DECORATION.matcher(key).replaceAll("")).toList();
    this.mayBeEnd = mayBeEnd.and(column -> !keys.get(column).isEmpty() && !layout.uses(column));
    layout.names = names;
  }

  /** The layout may lack its ends. Empty and ignored names get no role. */
  public static Layout resolve(
      List<String> names,
      Map<Role, String> given,
      List<String> tested,
      IntPredicate mayBeEnd,
      Predicate<String> ignored)
      throws BadRecord {
    ColumnNames columns = new ColumnNames(names, mayBeEnd, ignored);
    Layout layout = columns.layout;
    given.keySet().stream()
        .filter(role -> role != Role.EDGE)
        .forEach(role -> columns.findGiven(role, given));
    columns.findEnds(given);
    for (Role role : Role.values()) {
      if (!given.containsKey(role) && OTHERS.containsKey(role)) {
        layout.set(role, columns.find(OTHERS.get(role)));
      }
    }
    int label = layout.op < 0 && !"_".equals(given.get(Role.OP)) ? columns.find(LABELS) : -1;
    // Neo4j's :TYPE names the relationship, whatever its values are.
    layout.label = layout.name(label).startsWith(":") ? -1 : label;
    if (layout.hasEnds()) {
      columns.refuseTwins(given);
    }
    // These come last, as they may share their columns with any role.
    columns.findGiven(Role.EDGE, given);
    layout.tested = tested.stream().mapToInt(name -> columns.findName(name, i -> true)).toArray();
    return layout;
  }

  public static Layout resolve(List<String> names, ReadOptions options, IntPredicate mayBeEnd)
      throws BadRecord {
    List<String> tested = options.testedFields();
    return resolve(names, options.fields, tested, mayBeEnd, options::ignoresColumn);
  }

  /** Of roles that go by position. A header may still name the columns for conditions and ids. */
  public static Layout byPosition(ReadOptions options, List<Role> roles, List<String> header) {
    List<String> names = new ArrayList<>(header);
    List<String> given = options.columnNames;
    names.addAll(Collections.nCopies(Math.max(0, given.size() - names.size()), ""));
    IntStream.range(0, given.size())
        .filter(i -> !given.get(i).isEmpty())
        .forEach(i -> names.set(i, given.get(i)));
    ColumnNames columns = new ColumnNames(names, column -> true, name -> false);
    Layout layout = columns.layout;
    IntStream.range(0, roles.size()).forEach(i -> layout.set(roles.get(i), i));
    options.fields.keySet().stream()
        .filter(role -> role == Role.EDGE || options.isMadeOfColumnNames(role))
        .forEach(role -> columns.findGiven(role, options.fields));
    layout.tested =
        options.where.stream().mapToInt(c -> columns.findName(c.field(), i -> true)).toArray();
    layout.names = names.stream().allMatch(String::isEmpty) ? List.of() : names;
    return layout;
  }

  /** A name without its case, punctuation and type. */
  public static String key(String name) {
    if (name.isEmpty() || name.length() > MAX_NAME) {
      return "";
    }
    Matcher neo4j = NEO4J_END.matcher(name);
    String bare =
        neo4j.matches() ? neo4j.group(1) + "id" : TYPE_SUFFIX.matcher(name).replaceAll("");
    return PUNCTUATION.matcher(bare).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** Whether two values are the words for an edge's ends, which no one calls their vertices. */
  public static boolean areEndWords(String source, String target) {
    return SOURCES.contains(source.toLowerCase(Locale.ROOT))
        && TARGETS.contains(target.toLowerCase(Locale.ROOT));
  }

  /** A quick test for a value that may name the source column, and is unlikely to be an id. */
  public static boolean isSourceName(String value) {
    return Strings.CI.endsWith(value, "_id")
        || Strings.CI.equalsAny(value, "source", "src", "from", "follower");
  }

  public static boolean mayHaveRole(String name) {
    return OTHERS.values().stream().anyMatch(words -> words.contains(key(name)));
  }

  public static boolean isVertexWord(String name) {
    return key(name).matches(VERTEX) || name.matches("(?s).+([_ .](?i:id|name)|[a-z]Id)");
  }

  /** A role takes one column, or the several of a name such as {@code dataset+id}. */
  private void findGiven(Role role, Map<Role, String> given) {
    String name = given.getOrDefault(role, "_");
    if (name.equals("_")) {
      return;
    }
    boolean isId = role == Role.SOURCE || role == Role.TARGET || role == Role.GRAPH;
    int[] parts = {-1};
    if (role == Role.EDGE || (isId && name.contains("+"))) {
      String[] each = names.contains(name) ? new String[] {name} : name.split("\\+", -1);
      parts = Stream.of(each).mapToInt(part -> findPart(part.strip())).toArray();
    }
    // A part of an id may have a role of its own too.
    IntPredicate isFree = i -> !layout.uses(i) || layout.isNamed(i);
    layout.set(role, ArrayUtils.contains(parts, -1) ? new int[] {findName(name, isFree)} : parts);
  }

  private int findPart(String name) {
    int column = findName(name, i -> true);
    Role role = Role.named(name);
    return column < 0 && role != null ? layout.get(role) : column;
  }

  /** The column with exactly this name, or else with its key. */
  private int findName(String name, IntPredicate allowed) {
    String key = key(name);
    int exact = first(i -> !name.isEmpty() && names.get(i).equals(name) && allowed.test(i));
    return exact >= 0 || key.isEmpty()
        ? exact
        : first(i -> keys.get(i).equals(key) && allowed.test(i));
  }

  private void findEnds(Map<Role, String> given) {
    List<Role> lacking =
        Stream.of(Role.SOURCE, Role.TARGET).filter(end -> !given.containsKey(end)).toList();
    if (lacking.size() == 1) {
      int side = lacking.get(0) == Role.SOURCE ? 0 : 1;
      Stream<String> pairs = Stream.concat(PAIRS.stream(), Stream.of("start/end"));
      layout.set(lacking.get(0), findEnd(pairs.map(pair -> pair.split("/", -1)[side]).toList()));
    } else if (lacking.size() == 2
        && PAIRS.stream().noneMatch(this::findPair)
        && IntStream.range(0, keys.size()).filter(mayBeEnd).noneMatch(this::findNumberedPair)
        && !findPair("start/end")) {
      ColumnPairMatcher.Pair pair = ColumnPairMatcher.ends(names, mayBeEnd);
      layout.namePair = pair;
      if (pair == null || !setEnds(pair.source(), pair.target())) {
        layout.set(Role.SOURCE, findEnd(words("source src from vertex node user")));
      }
    }
  }

  /**
   * Names of one pattern belong together: target_id goes with source_id rather than with source.
   */
  private boolean findPair(String pair) {
    String[] words = pair.split("/", -1);
    int source = findEnd(List.of(words[0]));
    int target = findEnd(List.of(words[1]));
    return source >= 0
        && target >= 0
        && (setEnds(endWithKey(keys.get(target).replace(words[1], words[0]), -1), target)
            || setEnds(source, endWithKey(keys.get(source).replace(words[0], words[1]), -1))
            || setEnds(source, target));
  }

  /** {@code node1} and {@code node2}, {@code user_a} and {@code user_b}, or one name twice. */
  private boolean findNumberedPair(int column) {
    String key = keys.get(column);
    Matcher one = NUMBERED.matcher(key);
    if (one.matches()) {
      String two = Map.of("1", "2", "a", "b").getOrDefault(one.group("one"), "two");
      return setEnds(column, endWithKey(one.group("stem") + two + one.group("rest"), column));
    }
    return key.matches(".+id") && setEnds(column, endWithKey(key, column));
  }

  private int endWithKey(String key, int butFor) {
    return first(i -> i != butFor && keys.get(i).equals(key) && mayBeEnd.test(i));
  }

  private boolean setEnds(int source, int target) {
    if (source >= 0 && target >= 0) {
      layout.set(Role.SOURCE, source);
      layout.set(Role.TARGET, target);
    }
    return layout.hasEnds();
  }

  /** Of {@code source}, {@code source_id} and {@code source_name}, the earlier in this order. */
  private int findEnd(List<String> words) {
    for (String word : words) {
      IntPredicate fits = i -> stems.get(i).equals(word) && mayBeEnd.test(i);
      int best = endWithKey(word, -1);
      best = best >= 0 ? best : first(fits.and(i -> keys.get(i).endsWith("id")));
      best = best >= 0 ? best : first(fits);
      if (best >= 0) {
        return best;
      }
    }
    return -1;
  }

  private int find(List<String> words) {
    IntStream columns =
        words.stream().mapToInt(word -> first(i -> keys.get(i).equals(word) && !layout.uses(i)));
    return columns.filter(column -> column >= 0).findFirst().orElse(-1);
  }

  private int first(IntPredicate test) {
    return IntStream.range(0, keys.size()).filter(test).findFirst().orElse(-1);
  }

  private void refuseTwins(Map<Role, String> given) throws BadRecord {
    for (Role role : Role.values()) {
      String name = layout.name(layout.get(role));
      Strings compared = given.containsKey(role) ? Strings.CS : Strings.CI;
      if (!name.isEmpty()
          && first(i -> compared.equals(names.get(i), name) && !layout.uses(i)) >= 0) {
        throw new BadRecord(
            "the name %q is there twice; in a table, --columns chooses by position", name);
      }
    }
  }

  private static List<String> words(String list) {
    return List.of(list.split(" ", -1));
  }
}
