package dev.linchpin.formats.nested;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Looks for an edge's ends below the top of a record, and says which paths would read them. */
final class NestedEnds {
  private static final int MOST_PARENTS = 64;
  private static final Pattern STEP = Pattern.compile("[^.]+");
  private static final Pattern INDEX = Pattern.compile("(?<![^.])\\d+(?![^.])");
  // From and to may as well be a period's, and an object that is called so holds no present link.
  private static final Pattern SURE_SOURCE =
      Pattern.compile(
          "(?i)(?!.*(delet|remov|old|before|prev))(.*\\.)?(source|src|user|follower|sender)[^.]*");

  record Ends(String source, String target) {}

  private final List<FieldPath> fields;
  private final List<String> names;

  /** The names are the fields' paths as the options would give them; some may be empty. */
  NestedEnds(List<FieldPath> fields, List<String> names) {
    this.fields = fields;
    this.names = names;
  }

  /** The ends of a record that has them in one object, and has no list that could hold others. */
  Map<Role, String> only() {
    List<Ends> all =
        names.stream().anyMatch(name -> name.matches("(.*\\.)?0\\..*")) ? List.of() : all();
    Ends ends = all.size() == 1 ? all.get(0) : new Ends("", "");
    boolean plain = !INDEX.matcher(ends.source() + "." + ends.target()).find();
    return plain && SURE_SOURCE.matcher(ends.source()).matches()
        ? Map.of(Role.SOURCE, ends.source(), Role.TARGET, ends.target())
        : Map.of();
  }

  /** The fault of a record that has no ends at its top, with the paths of any further down. */
  BadRecord notFound() {
    List<Ends> all = all();
    String list =
        names.stream().filter(name -> name.matches("(.*\\.)?0\\..*")).findFirst().orElse("");
    String some = list.isEmpty() ? "PATH" : list.replaceFirst("[^.]*$", "NAME");
    Ends first = all.isEmpty() ? new Ends(some, some) : all.get(0);
    Pattern step = INDEX;
    // Objects that are alike, each under its own key, are a list too.
    if (all.size() > 1 && !INDEX.matcher(first.source()).find()) {
      String shared = StringUtils.getCommonPrefix(first.source(), all.get(1).source());
      step =
          Pattern.compile(
              "(?<=^" + Pattern.quote(shared.replaceFirst("[^.]*$", "")) + ")[^.]+(?=\\.)");
    }
    List<String> values =
        IntStream.range(0, names.size())
            .filter(i -> !fields.get(i).container)
            .mapToObj(names::get)
            .filter(name -> !name.isEmpty())
            .toList();
    return new BadRecord(
        "no source and target among the fields %q; name them with --fields %w, where a * stands for each element of a list",
        values, starred(first.source(), first.target(), step));
  }

  /** The fault of ends in one element of a list whose others are left out; or null. */
  @Nullable BadRecord oneElementOfSeveral(Layout layout, ReadOptions options) {
    String source = layout.name(layout.source);
    String target = layout.name(layout.target);
    for (String end : List.of(source, target)) {
      for (MatchResult step : STEP.matcher(end).results().toList()) {
        String list = end.substring(0, step.start());
        String element = list + step.group();
        // Of an object's values, only one that holds both ends can be taken for an element.
        boolean holdsBoth = source.startsWith(element + ".") && target.startsWith(element + ".");
        Pattern sibling =
            Pattern.compile(
                Pattern.quote(list) + "[^.]+" + Pattern.quote(end.substring(step.end())));
        String name = list.isEmpty() ? "*" : StringUtils.chop(list);
        boolean picksBoth =
            Stream.of(source, target).allMatch(it -> it.matches(Pattern.quote(list) + "\\d.*"));
        if ((holdsBoth || (StringUtils.isNumeric(step.group()) && !picksBoth))
            && !options.ignoresColumn(name)
            && IntStream.range(0, names.size())
                .anyMatch(i -> sibling.matcher(names.get(i)).matches() && !layout.uses(i))) {
          Pattern own =
              Pattern.compile(
                  "(?<=^" + Pattern.quote(list) + ")" + Pattern.quote(step.group()) + "(?![^.])");
          return BadRecord.ambiguousColumn(
              name,
              "%q is one element of several; to read them all, give --fields %w",
              element,
              starred(source, target, own));
        }
      }
    }
    return null;
  }

  /** The ends among the fields of each object. An end may be a list of ids. */
  private List<Ends> all() {
    List<Ends> all = new ArrayList<>();
    Stream<String> parents =
        IntStream.range(0, names.size())
            .filter(i -> fields.get(i).container && !names.get(i).isEmpty())
            .mapToObj(i -> names.get(i) + ".");
    for (String parent : Stream.concat(Stream.of(""), parents).limit(MOST_PARENTS).toList()) {
      List<String> own =
          names.stream()
              .filter(name -> name.startsWith(parent))
              .map(name -> name.substring(parent.length()))
              .filter(name -> name.matches("[^.]+(\\.id)?"))
              .toList();
      try {
        Layout layout =
            ColumnNames.resolve(
                own, Map.of(), List.of(), i -> isId(parent + own.get(i)), name -> false);
        if (layout.surelyHasEnds()) {
          all.add(
              new Ends(
                  pathOfIds(parent + own.get(layout.source)),
                  pathOfIds(parent + own.get(layout.target))));
        }
      } catch (BadRecord aNameIsThereTwice) {
        // Such an object has no ends that could be advised.
      }
    }
    return all;
  }

  private boolean isId(String name) {
    return !fields.get(names.indexOf(pathOfIds(name))).container;
  }

  private String pathOfIds(String name) {
    return names.contains(name + ".0") ? name + ".0" : name;
  }

  private static String starred(String source, String target, Pattern step) {
    return "source=%s,target=%s"
        .formatted(step.matcher(source).replaceAll("*"), step.matcher(target).replaceAll("*"));
  }
}
