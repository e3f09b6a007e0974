package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Notices;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Watches an input's first adds for signs that its rows mean more than the flags say. */
final class Hints {
  private static final int ROWS = 1000;

  /** Names of columns that may say "no link", and how a condition on each might end. */
  private static final Map<Pattern, String> CONDITIONS = new LinkedHashMap<>();

  private static final Pattern LEFT = Pattern.compile("(?i)(left|ltable|l[_. ]).*|.*[_. ](l|left)");
  private static final Pattern BUYER = Pattern.compile("(user|customer)(id)?");
  private static final Pattern GOODS =
      Pattern.compile("(item|product|movie|book|track|group)(id)?");

  static {
    CONDITIONS.put(Pattern.compile(".*(probability|proba?|confidence|similarity)"), ">=0.9");
    CONDITIONS.put(Pattern.compile(".*score|matchweight"), ">=NUMBER");
    CONDITIONS.put(Pattern.compile("(deleted|removed|archived|discarded)(at|on)"), "=");
    CONDITIONS.put(Pattern.compile("(is)?(deleted|removed|archived|disabled)"), "=false");
    CONDITIONS.put(Pattern.compile("(is)?(active|enabled|inservice|closed)"), "=true");
    CONDITIONS.put(
        Pattern.compile("label|gold|(is)?(match(ed)?|duplicate)|judge?ment|.*status|state"),
        "=VALUE");
  }

  private final ReadOptions options;
  private final RowFilter filter;
  private final Notices notices;
  private final Set<String> sources = new HashSet<>();
  private final Set<String> targets = new HashSet<>();
  private @Nullable Layout lastLayout;
  private boolean twoSided;
  private int rows;

  Hints(ReadOptions options, RowFilter filter, Notices notices) {
    this.options = options;
    this.filter = filter;
    this.notices = notices;
  }

  boolean isWatching() {
    return rows < ROWS;
  }

  void observe(Row row, Layout layout) {
    rows++;
    if (layout.names.isEmpty() || !layout.hasEnds()) {
      return;
    }
    if (!layout.equals(lastLayout)) {
      lastLayout = layout;
      lookAtNames(row, layout);
    }
    String source = row.text(layout.source);
    String target = row.text(layout.target);
    if (twoSided && Numbers.isNumeric(source) && Numbers.isNumeric(target)) {
      sources.add(source);
      targets.add(target);
      if (sources.contains(target) || targets.contains(source)) {
        notices.once("sides", () -> sidesNotice(layout));
      }
    }
  }

  private void lookAtNames(Row row, Layout layout) {
    String source = layout.name(layout.source);
    String target = layout.name(layout.target);
    twoSided =
        options.idSpaces().isEmpty()
            && !layout.bipartite
            && !layout.joinsEnds()
            && (LEFT.matcher(source).matches()
                || (BUYER.matcher(ColumnNames.key(source)).matches()
                    && GOODS.matcher(ColumnNames.key(target)).matches()));
    if (layout.endsInDoubt) {
      notices.once(
          "header",
          () ->
              "taking "
                  + Excerpts.list(List.of(source, target))
                  + " for the two ends; --fields names others");
    }
    if (options.directed()
        && !options.fields().containsKey(Role.SOURCE)
        && ColumnNames.key(source).startsWith("head")
        && ColumnNames.key(target).startsWith("tail")) {
      notices.once(
          "head",
          () ->
              "edges run from head to tail, as in a knowledge graph; for a road network, where they"
                  + " run the other way, give --fields "
                  + Excerpts.forShell("source=" + target + ",target=" + source));
    }
    if (filter.isEmpty() || !filter.findsAll(layout)) {
      CONDITIONS.forEach((pattern, ending) -> noteIgnored(row, layout, pattern, ending));
    }
  }

  private void noteIgnored(Row row, Layout layout, Pattern pattern, String ending) {
    for (int column = 0; column < layout.names.size(); column++) {
      String name = layout.name(column);
      boolean blankLabel = row.isEmpty(column) && name.equalsIgnoreCase("label");
      // Two underscores mark the fields that Debezium adds to a flattened row.
      if (!layout.uses(column)
          && !blankLabel
          && !name.startsWith("__")
          && pattern.matcher(ColumnNames.key(name)).matches()) {
        notices.once(
            "ignored column",
            () ->
                "every row is a link, whatever %s says; to keep only some, give --where, such as --where %s"
                    .formatted(Excerpts.quote(name), Excerpts.forShell(name + ending)));
      }
    }
  }

  private static String sidesNotice(Layout layout) {
    return ("%s and %s share numbers, and each number is one vertex; if the two sides are numbered"
            + " apart, give --id-spaces left,right")
        .formatted(
            Excerpts.quote(layout.name(layout.source)), Excerpts.quote(layout.name(layout.target)));
  }
}
