package dev.linchpin.formats.row;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.Strings;
import org.jspecify.annotations.Nullable;

/** Finds two column names of one pattern, such as {@code id_l} and {@code id_r}. */
public final class ColumnPairMatcher {
  /**
   * Two columns, and what their names share.
   *
   * @param distinctive whether ids are unlikely to be written so, as they well may be {@code a0}
   *     and {@code a1}
   */
  public record Pair(int source, int target, String stem, boolean distinctive) {
    /** Whether the columns say which table each end is from, rather than which of its rows. */
    public boolean namesOrigins() {
      return ORIGIN.matcher(stem).matches();
    }
  }

  /** The first group of the source's name is its stem, and the other name is made of that. */
  private record NamePattern(Pattern source, String target, boolean distinctive) {}

  private static final List<NamePattern> PATTERNS =
      Stream.concat(
              patterns(
                  "(.+) l>$1 r, l (.+)>r $1, (.+) left>$1 right, left (.+)>right $1, ltable (.+)>rtable $1, "
                      + "from (.+)>to $1, (.+) from>$1 to, source (.+)>target $1, src (.+)>dst $1, "
                      + "f( ?bus)>t$1, anonymous (id)>user $1",
                  /* distinctive= */ true),
              patterns(
                  "(.*\\D)0>$1\\1, (.*\\D)1>$1\\2, (.+) a>$1 b, ()u>v, user( id|)>item$1", false))
          .toList();

  private static final Pattern ORIGIN =
      Pattern.compile(".*(dataset|table|system|source|namespace)");
  private static final Pattern MEASURE =
      Pattern.compile(
          "(.* )?(t|ts|time|timestamp|date|day|year|at|valid|lat|latitude|lon|lng|longitude|port"
              + "|amount|price|value|score|weight|count|km|kv|period|range|window|interval)");

  private ColumnPairMatcher() {}

  private static Stream<NamePattern> patterns(String list, boolean distinctive) {
    return Stream.of(list.split(", ", -1))
        .map(pair -> pair.split(">", -1))
        .map(pair -> new NamePattern(Pattern.compile(pair[0]), pair[1], distinctive));
  }

  /** All pairs among the columns that may be ends, but for those of times and measures. */
  public static List<Pair> among(List<String> names, IntPredicate mayBeEnd) {
    List<String> words = names.stream().map(ColumnPairMatcher::words).toList();
    Map<String, Integer> columns = new HashMap<>();
    IntStream.range(0, words.size())
        .filter(mayBeEnd)
        .forEach(i -> columns.putIfAbsent(words.get(i), i));
    List<Pair> pairs = new ArrayList<>();
    for (NamePattern pattern : PATTERNS) {
      for (int column = 0; column < words.size(); column++) {
        Matcher name = pattern.source().matcher(words.get(column));
        if (mayBeEnd.test(column) && name.matches()) {
          String stem = name.group(1).strip();
          Integer partner = columns.get(name.replaceFirst(pattern.target()));
          if (partner != null && !MEASURE.matcher(stem).matches()) {
            // Of a user and another thing, the earlier column is the source.
            boolean swaps = partner < column && pattern.target().matches("(user|item).*");
            boolean distinctive = pattern.distinctive() || isOfVertices(stem);
            pairs.add(
                new Pair(swaps ? partner : column, swaps ? column : partner, stem, distinctive));
          }
        }
      }
    }
    return pairs;
  }

  /** The pair of ends: the only one of ids, or else of vertices, or else the only one of all. */
  static @Nullable Pair ends(List<String> names, IntPredicate mayBeEnd) {
    // Behind two other columns, numbered ones are more likely attributes of those.
    int second = IntStream.range(0, names.size()).filter(mayBeEnd).skip(1).findFirst().orElse(0);
    List<Pair> all = among(names, mayBeEnd);
    all.removeIf(pair -> !pair.distinctive() && pair.source() > second);
    List<String> named =
        names.stream()
            .filter(name -> !name.isEmpty())
            .map(name -> Strings.CS.removeEnd(name, ".1"))
            .toList();
    List<Predicate<Pair>> choices =
        List.of(
            pair -> pair.stem().matches("(.* )?id"),
            pair -> isOfVertices(pair.stem()),
            // "From Bank, Account, To Bank, Account": the ends are more likely the twins.
            pair -> named.size() == Set.copyOf(named).size());
    for (Predicate<Pair> choice : choices) {
      List<Pair> chosen = all.stream().filter(choice).toList();
      if (!chosen.isEmpty()) {
        return chosen.size() == 1 ? chosen.get(0) : null;
      }
    }
    return null;
  }

  private static boolean isOfVertices(String stem) {
    return stem.equals("bus") || ColumnNames.isVertexWord(stem);
  }

  /** Makes {@code from bus} of {@code fromBus} and of {@code From_Bus}. */
  static String words(String name) {
    return ColumnNames.key(name).isEmpty()
        ? ""
        : name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\p{N}]+", " ")
            .strip()
            .toLowerCase(Locale.ROOT);
  }
}
