package dev.linchpin.core.testkit;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Option;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Wording;
import dev.linchpin.core.internal.spi.registry.Registry;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The rows that one graph's tables must have, ids included, from the {@link Oracle}. */
public final class ExpectedTables {
  public static final List<String> NAMES =
      List.of(
          "components",
          "bridges",
          "cut_vertices",
          "blocks",
          "sccs",
          "forest",
          "two_edge_components");

  private final Oracle oracle;

  /** A directed graph with all analyses, and these options on. */
  public ExpectedTables(List<Option<Boolean>> flags) {
    Options options =
        new Options(Wording.LIBRARY)
            .with(GraphOptions.ANALYSES, Set.of(Analysis.values()))
            .with(GraphOptions.DIRECTED, true);
    for (Option<Boolean> flag : flags) {
      options = options.with(flag, true);
    }
    oracle = new Oracle(Registry.resolve(options));
  }

  public void apply(List<StreamWindow.Change> window) {
    apply(new StreamWindow(window, ChangeColumns.NO_TIME));
  }

  public void apply(StreamWindow window) {
    oracle.apply(window);
  }

  /** Each row's cells, joined by spaces. */
  public Set<String> rows(String table) {
    RecomputedGraph truth = oracle.truth();
    Stream<String> rows =
        switch (table) {
          case "components" -> members(oracle.componentsById(), "%2$s %1$d");
          case "sccs" -> members(oracle.sccsById(), "%2$s %1$d");
          case "two_edge_components" -> members(oracle.twoEdgeById(), "%2$s %1$d");
          case "blocks" -> members(oracle.blocksById(), "%d %s");
          case "bridges" -> truth.bridges.stream().map(link -> String.join(" ", link));
          case "cut_vertices" -> truth.cutVertices.stream();
          case "forest" ->
              truth.forest.entrySet().stream()
                  .map(link -> String.join(" ", link.getKey()) + " " + link.getValue());
          default -> throw new IllegalArgumentException(table);
        };
    return new TreeSet<>(rows.toList());
  }

  private static Stream<String> members(Map<Long, Set<String>> groups, String format) {
    return groups.entrySet().stream()
        .flatMap(
            group -> group.getValue().stream().map(each -> format.formatted(group.getKey(), each)));
  }
}
