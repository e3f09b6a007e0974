package dev.linchpin.core.internal.spi.registry;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.algorithm.Analyses;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.analysis.AnalysisDefinition.Need;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.schema.EventShapes;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.core.internal.spi.schema.Shape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The analyses that there are. An {@link Analysis} with no definition here does not compile. */
public final class Registry {
  /** In the order of their snapshot bits. */
  public static final List<AnalysisDefinition<?>> ALL =
      Arrays.stream(Analysis.values())
          .<AnalysisDefinition<?>>map(Registry::definitionOf)
          .sorted(Comparator.comparingInt(AnalysisDefinition::snapshotBit))
          .toList();

  private static final ResultTable HUBS =
      ResultTable.ofSet(
          "hubs", EventType.HUB_ADDED, EventType.HUB_REMOVED, ResultTable.Column.vertex("vertex"));

  private Registry() {}

  private static AnalysisDefinition<?> definitionOf(Analysis analysis) {
    return switch (analysis) {
      case COMPONENTS -> Analyses.COMPONENTS;
      case BICONNECTIVITY -> Analyses.BICONNECTIVITY;
      case SCC -> Analyses.SCC;
      case FOREST -> Analyses.FOREST;
      case TWO_EDGE -> Analyses.TWO_EDGE;
    };
  }

  /** The definitions of these analyses, in order. */
  public static List<AnalysisDefinition<?>> of(Set<Analysis> analyses) {
    return ALL.stream().filter(each -> analyses.contains(each.analysis())).toList();
  }

  /** The tables of a graph with these options, in order. */
  public static List<ResultTable> tables(GraphOptions options) {
    return tables(of(options.analyses()), options.limitsDegree());
  }

  /** Every table that some options give. */
  public static List<ResultTable> allTables() {
    return tables(ALL, /* withHubs= */ true);
  }

  /** The analysis that has the table of this name; empty for the hubs, which need none. */
  public static Optional<Analysis> analysisOf(String name) {
    ResultTable table = table(name);
    return ALL.stream()
        .filter(each -> each.tables().contains(table))
        .findFirst()
        .map(AnalysisDefinition::analysis);
  }

  /** Whether the analysis that has this table reads weights. */
  public static boolean needsWeights(String table) {
    return definitionOf(analysisOf(table).orElseThrow()).needs().contains(Need.WEIGHTS);
  }

  /** Whether it reads directions. */
  public static boolean needsDirections(String table) {
    return definitionOf(analysisOf(table).orElseThrow()).needs().contains(Need.DIRECTIONS);
  }

  /** The table of this name; the failure lists the names. */
  public static ResultTable table(String name) {
    List<ResultTable> all = allTables();
    for (ResultTable table : all) {
      if (table.name().equals(name)) {
        return table;
      }
    }
    throw new IllegalArgumentException(
        "'%s' is not one of the tables %s"
            .formatted(name, String.join(", ", all.stream().map(ResultTable::name).toList())));
  }

  private static List<ResultTable> tables(List<AnalysisDefinition<?>> analyses, boolean withHubs) {
    return Stream.concat(
            analyses.stream().flatMap(each -> each.tables().stream()),
            withHubs ? Stream.of(HUBS) : Stream.empty())
        .toList();
  }

  /** Checks the options against what their analyses need, and says what the graph must keep. */
  public static GraphOptions resolve(Options given) {
    if (given.get(GraphOptions.ANALYSES).isEmpty()) {
      throw new IllegalArgumentException(
          given.wording().name(GraphOptions.ANALYSES) + " needs at least one analysis");
    }
    if (given.get(GraphOptions.EDGE_IDS) && given.get(GraphOptions.COUNTED_ROWS)) {
      throw new IllegalArgumentException(
          given.choice(GraphOptions.EDGE_IDS)
              + " does not apply to a table, whose rows are counted");
    }
    Set<Need> needs = EnumSet.noneOf(Need.class);
    for (AnalysisDefinition<?> definition : of(given.get(GraphOptions.ANALYSES))) {
      needs.addAll(definition.needs());
      if (needs.contains(Need.DIRECTIONS) && !given.get(GraphOptions.DIRECTED)) {
        throw new IllegalArgumentException(
            given.wording().choice(GraphOptions.ANALYSES, Set.of(definition.analysis()))
                + " needs "
                + given.wording().choice(GraphOptions.DIRECTED, true));
      }
    }
    return new GraphOptions(given, needs.contains(Need.WEIGHTS), needs.contains(Need.LINKS));
  }

  /** The fields of the events of this type. */
  public static Shape<? extends GraphEvent> shapeOf(EventType type) {
    Shape<? extends GraphEvent> shape = Shapes.BY_TYPE.get(type);
    if (shape == null) {
      throw new IllegalStateException("no analysis describes the fields of " + type.jsonName());
    }
    return shape;
  }

  /** Apart, so that a program that never writes an event does not pay for their descriptions. */
  private static final class Shapes {
    static final Map<EventType, Shape<? extends GraphEvent>> BY_TYPE =
        new EnumMap<>(EventType.class);

    static {
      ALL.forEach(definition -> BY_TYPE.putAll(definition.events()));
      for (EventType type : List.of(EventType.HUB_ADDED, EventType.HUB_REMOVED)) {
        BY_TYPE.put(type, EventShapes.HUB);
      }
    }
  }
}
