package dev.linchpin.core.internal.spi.option;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.Engine;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The options of one graph, as its structures read them.
 *
 * @param weighted whether some analysis reads weights; nothing else pays for them
 * @param needsLinks whether some analysis reads the graph as undirected
 */
public record GraphOptions(
    Options given,
    Set<Analysis> analyses,
    boolean directed,
    boolean parallelEdges,
    boolean dropIsolated,
    boolean expiry,
    boolean edgeIds,
    boolean countedRows,
    int maxDegree,
    boolean weighted,
    boolean needsLinks) {

  public static final Option<Set<Analysis>> ANALYSES =
      new Option<>(
          "analyses",
          Syntax.anyOf("NAME", Analysis.class),
          Set.of(Analysis.COMPONENTS, Analysis.BICONNECTIVITY),
          Arrays.stream(Analysis.values())
              .map(Syntax::word)
              .collect(Collectors.joining(", ", "Any of ", ". Default: the first two.")));

  public static final Option<Boolean> DIRECTED =
      Option.flag("directed", "a,b and b,a are two edges.");

  public static final Option<Boolean> PARALLEL_EDGES =
      Option.flag("parallel-edges", "Every add counts, and a remove takes one copy away.");

  public static final Option<Boolean> DROP_ISOLATED =
      Option.flag("drop-isolated", "Remove vertices with no edge when a window closes.");

  public static final Option<Boolean> EXPIRY =
      Option.flag("expiry", "Keep the time of each edge's latest add.");

  public static final Option<Boolean> EDGE_IDS =
      Option.flag("edge-ids", "Every edge has an id of its own, by which it is moved and removed.");

  public static final Option<Boolean> COUNTED_ROWS =
      Option.flag(
          "counted-rows",
          "Changes add and remove a table's rows, which hold the links and the vertices.");

  public static final Option<Integer> MAX_DEGREE =
      new Option<>(
          "max-degree",
          Syntax.LIMIT,
          Integer.MAX_VALUE,
          "While a vertex has more than N neighbours, no analysis sees its edges.");
  public static final Option<Integer> THREADS =
      new Option<>(
          "threads",
          Syntax.POSITIVE,
          1,
          "Threads in each subtask. Default: its share of the processors.");

  public static final Option<Engine> ENGINE =
      new Option<>(
          "engine",
          Syntax.oneOf("NAME", List.of(Engine.values())),
          Engine.AUTO,
          "For components: auto (the default), rooted-forest, cluster-forest or"
              + " blocked-cluster-forest.");

  public static final Option<BlockEngine> BLOCK_ENGINE =
      new Option<>(
          "block-engine",
          Syntax.oneOf("NAME", List.of(BlockEngine.values())),
          BlockEngine.AUTO,
          "For biconnectivity: auto (the default), cycle-walks, ear-order or path-search.");

  /**
   * With the analyses, these decide what a graph means, so saved state is bound to them. Their
   * positions are bits of a snapshot: add at the end.
   */
  public static final List<Option<?>> MEANING =
      List.of(DIRECTED, PARALLEL_EDGES, DROP_ISOLATED, EXPIRY, EDGE_IDS, COUNTED_ROWS, MAX_DEGREE);

  /** These change no event, and may differ after a restore. */
  public static final List<Option<?>> RESOURCES = List.of(THREADS, ENGINE, BLOCK_ENGINE);

  /** Looks up once what is read for every change. */
  public GraphOptions(Options given, boolean weighted, boolean needsLinks) {
    this(
        given,
        given.get(ANALYSES),
        given.get(DIRECTED),
        given.get(PARALLEL_EDGES),
        given.get(DROP_ISOLATED),
        given.get(EXPIRY),
        given.get(EDGE_IDS),
        given.get(COUNTED_ROWS),
        given.get(MAX_DEGREE),
        weighted,
        needsLinks);
  }

  /** Whether a vertex can be a hub. */
  public boolean limitsDegree() {
    return maxDegree != MAX_DEGREE.fallback();
  }

  /** Whether this analysis was asked for. */
  public boolean runs(Analysis analysis) {
    return analyses.contains(analysis);
  }
}
