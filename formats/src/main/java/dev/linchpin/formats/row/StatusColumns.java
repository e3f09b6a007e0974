package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.Strings;

/**
 * The columns beside a row's roles that may say that it is no link. A deletion marker is acted on.
 * Any other such column is ambiguous input, but only where both its name and its value say so.
 */
public final class StatusColumns {
  private static final int MOST_VALUES = 12;
  private static final Predicate<String> YES = matching("true|t|yes|y|1(\\.0)?");
  private static final Predicate<String> NO =
      matching("false|f|no|n|0(\\.0)?|(0000-00-00|0001-01-01|1970-01-01|9999-12-3.).*|-?infinity");
  private static final Predicate<String> LIVE =
      matching(
          "1|true|ok|on|up|active|accepted|approved|confirmed|connected|online|enabled|in.?service");
  static final Predicate<String> NOT_LIVE =
      matching(
              "block(ed)?|banned|pending|requested|invited|rejected|declined|denied|refused|ignored"
                  + "|suspended|terminated|ended|closed|down|off|planned|proposed|archived|invalid"
                  + "|abandoned|retired|decommissioned|out.?of.?service|no[nt]?[-_ ].*")
          .or(OpWords::soundsLikeRemoval);
  // Names are matched as words in lower case. Loaders start their own columns with an underscore.
  private static final Predicate<String> MARKER =
      matching(
          "(_.* |(.*meta(data)?|cdc|row|record|soft|edge|link) )?_?(is ?)?(deleted|removed)( ?(at|on|flag))?");
  private static final Predicate<String> OP_LIKE =
      matching("(.* |_)?(op|operation|action|(change|op|row) ?(type|kind))");
  private static final Predicate<String> UPDATED =
      matching("(last ?)?(updated?|modified|changed) ?(at|on|date|time)|last ?(updated?|modified)");
  private static final Predicate<String> SCORE = matching("(.* )?(score|state)");
  private static final Predicate<String> KEY_LIKE =
      matching("(.* |_)?(id|key|pk|uuid)|(before|old) .*");

  /** By its name, which values of a column say "no link"; and how a condition on it might end. */
  @SuppressWarnings("ImmutableEnumChecker") // Its predicates are patterns.
  private enum Rule {
    KIND("_?(type|kind)", NOT_LIVE, ""),
    STATE("_?state", NOT_LIVE.or(matching("0|false")), ""),
    STATUS("(.* |_)?status", NOT_LIVE.or(NO), ""),
    ON("(.* |_)?(is ?)?(active|enabled|current|valid|accepted|confirmed|in ?service)", NO, ""),
    OFF(
        "(.* |_)?(is ?)?(deleted|removed|archived|discarded|disabled|inactive|blocked|revoked"
            + "|cancell?ed|expired|unfriended|unfollowed)( ?(at|on))?",
        value -> YES.test(value) || WrittenDates.isDate(value) || value.matches("\\d{9,}"),
        ""),
    SWITCH("(is ?)?closed", YES.or(NO), ""),
    MATCH(
        "label|gold|(is ?)?(match(ed)?|duplicate)|judge?ment",
        NO.or(matching("negative|no[nt]?.?match")),
        ""),
    PROBABILITY(
        "(.* )?(probability|proba?|confidence|similarity|(match|similarity) score)",
        below(0.5),
        ">=0.5"),
    MATCH_WEIGHT("match weight", below(0), ">=0");

    final Predicate<String> name;
    final Predicate<String> noLink;
    final String ending;

    Rule(String name, Predicate<String> noLink, String ending) {
      this.name = matching(name);
      this.noLink = noLink;
      this.ending = ending;
    }
  }

  static final class Watched {
    final int column;
    private final Rule rule;
    private final Set<String> harmless = new HashSet<>();

    private Watched(int column, Rule rule) {
      this.column = column;
      this.rule = rule;
    }
  }

  private final RowFilter filter;
  private final Map<String, Set<String>> sampled = new HashMap<>();

  StatusColumns(RowFilter filter) {
    this.filter = filter;
  }

  /** Once all roles have their columns, finds what the others mean. The ends may have a parent. */
  public static void findIn(Layout layout, String parent, ReadOptions options) {
    boolean noOp = "_".equals(options.fields.get(Role.OP));
    boolean timeIsCreation =
        !options.fields.containsKey(Role.TIME)
            && options.columns.isEmpty()
            && ColumnNames.key(Strings.CS.removeStart(layout.name(layout.time), parent))
                .startsWith("creat");
    List<Watched> watched = new ArrayList<>();
    for (int column = 0; column < layout.names.size(); column++) {
      String name = layout.name(column);
      String own = Strings.CS.removeStart(name, parent);
      String words = (own.startsWith("_") ? "_" : "") + ColumnPairMatcher.words(own);
      // Where an end cannot be applied in its time, a deletion still can.
      boolean isDeletion =
          column == layout.until
              && options.untils != ReadOptions.Untils.APPLIED
              && !options.fields.containsKey(Role.UNTIL)
              && MARKER.test(words);
      boolean keptForGood =
          "_".equals(options.fields.get(Role.UNTIL)) && words.matches("(deleted|removed) ?at");
      // The envelope reads what flattening adds to a row, and Neo4j's :TYPE is only a name.
      if (name.isEmpty()
          || name.startsWith(":")
          || (layout.captured && name.startsWith("__"))
          || options.ignoresColumn(name)
          || keptForGood
          || (layout.uses(column) && column != layout.label && !isDeletion)
          || (column != layout.label && layout.isNamed(column))) {
        continue;
      }
      if (timeIsCreation && UPDATED.test(words)) {
        layout.updated = column;
      } else if (MARKER.test(words) && layout.marker < 0) {
        layout.marker = column;
        layout.set(Role.UNTIL, isDeletion ? -1 : layout.until);
      } else if (OP_LIKE.test(words) && layout.op < 0 && !layout.captured && !noOp) {
        layout.label = layout.labelIsOpLike ? layout.label : column;
        layout.labelIsOpLike = true;
        watched.add(new Watched(column, Rule.KIND));
      } else if (KEY_LIKE.test(words) && (layout.key < 0 || words.matches("_?id"))) {
        layout.key = column;
      }
      layout.listsNodesToo |= words.matches("_?labels");
      for (Rule rule : Rule.values()) {
        if (rule.name.test(words)
            && column != layout.marker
            && !(noOp && ColumnNames.LABELS.contains(words))) {
          watched.add(new Watched(column, rule));
        }
      }
    }
    layout.watched = watched.toArray(Watched[]::new);
  }

  /** Whether a field of this name holds a status or a score, which a later row may change. */
  static boolean mayChange(String name) {
    String words = ColumnPairMatcher.words(name.substring(name.lastIndexOf('.') + 1));
    return SCORE.test(words)
        || Stream.of(Rule.values()).anyMatch(rule -> rule != Rule.KIND && rule.name.test(words));
  }

  /** Whether the row's deletion marker is set. */
  static boolean isDeleted(Row row, Layout layout) throws BadRecord {
    String value = layout.marker < 0 ? "" : row.text(layout.marker).strip();
    if (value.isEmpty() || Row.meansAbsent(value) || value.equals("false") || NO.test(value)) {
      return false;
    }
    String name = layout.name(layout.marker);
    if (!Rule.OFF.noLink.test(value) && !name.matches("(?i).*(at|on)")) {
      String cause =
          "%q looks like a deletion marker, but is %q; give --where to say which rows are links";
      throw BadRecord.ambiguousColumn(name, cause, name, value);
    }
    return true;
  }

  void learn(Row row, Layout layout) {
    for (Watched watched : layout.watched) {
      Set<String> values =
          sampled.computeIfAbsent(layout.name(watched.column), unused -> new LinkedHashSet<>());
      if (values.size() < MOST_VALUES) {
        values.add(Excerpts.cut(row.text(watched.column), Limits.EXCERPT_CHARS));
      }
    }
  }

  /** Fails if a column speaks against adding the row. */
  void check(Row row, Layout layout) throws BadRecord {
    for (Watched watched : layout.watched) {
      String value = row.text(watched.column);
      if (watched.harmless.contains(value)) {
        continue;
      }
      String name = layout.name(watched.column);
      Set<String> seen = sampled.getOrDefault(name, Set.of());
      // A condition on the column has said which of its values are links.
      boolean ambiguous =
          layout.isNamed(watched.column)
              ? OpWords.soundsLikeRemoval(value) && !filter.fixes(layout, watched.column)
              : isNoLink(watched.rule, value, seen);
      if (ambiguous) {
        boolean mayBeOp = watched.column == layout.label && OpWords.soundsLikeRemoval(value);
        String ops =
            "; if they remove their links, give --ops " + Excerpts.forShell(value + "=remove");
        String remedy = remedy(watched.rule, name, value, seen) + (mayBeOp ? ops : "");
        String cause = "%q is %q, so the row may be no link; to skip such rows, give %s";
        throw BadRecord.ambiguousColumn(name, cause, name, value, remedy);
      }
      if (watched.harmless.size() < Limits.SAMPLE_RECORDS && value.length() < Limits.DEPTH) {
        watched.harmless.add(value);
      }
    }
  }

  private static boolean isNoLink(Rule rule, String value, Set<String> seen) {
    if (Row.meansAbsent(value)) {
      return false;
    }
    return switch (rule) {
      // Beside "accepted", any other word is a status too.
      case STATUS -> rule.noLink.test(value) || (!LIVE.test(value) && seen.stream().anyMatch(LIVE));
      // A closed switch is a link, and a closed road is none.
      case SWITCH -> NO.test(value) && seen.stream().anyMatch(YES);
      case OFF -> rule.noLink.test(value) && !NO.test(value);
      default -> rule.noLink.test(value.strip());
    };
  }

  /** The conditions that keep the sample's links. */
  private static String remedy(Rule rule, String name, String value, Set<String> seen) {
    Set<String> others = new LinkedHashSet<>(List.of(value));
    seen.stream().filter(each -> isNoLink(rule, each, seen)).forEach(others::add);
    List<String> links = seen.stream().filter(each -> !others.contains(each)).toList();
    Stream<String> endings =
        links.size() == 1
            ? Stream.of("=" + links.get(0))
            : others.stream().map(each -> "!=" + each);
    return (rule.ending.isEmpty() ? endings : Stream.of(rule.ending))
        .map(ending -> "--where " + Excerpts.forShell(name + ending))
        .collect(Collectors.joining(" "));
  }

  private static Predicate<String> below(double bound) {
    return value -> Numbers.isNumeric(value) && Double.parseDouble(value.replace(',', '.')) < bound;
  }

  private static Predicate<String> matching(String words) {
    Pattern pattern = Pattern.compile(words, Pattern.CASE_INSENSITIVE);
    return text -> text.length() <= 200 && pattern.matcher(text).matches();
  }
}
