package dev.linchpin.core.internal.spi.schema;

import static dev.linchpin.core.internal.spi.schema.FieldType.DECIMAL;
import static dev.linchpin.core.internal.spi.schema.FieldType.INT;
import static dev.linchpin.core.internal.spi.schema.FieldType.LONG;

import dev.linchpin.core.Summary;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The counts that a {@link Summary} has components for. It never gets another: Flink stores a
 * record by its components, and programs match on them. Any further count goes by its name.
 */
public final class Summaries {
  public static final Shape<Summary> SHAPE =
      Shape.of(
          Summary.class,
          List.of(
              new Field<>("vertices", INT, Summary::vertices),
              new Field<>("edges", LONG, Summary::edges),
              new Field<>("components", INT, Summary::components),
              new Field<>("largest_component", INT, Summary::largestComponent),
              new Field<>("blocks", INT, Summary::blocks),
              new Field<>("bridges", INT, Summary::bridges),
              new Field<>("cut_vertices", INT, Summary::cutVertices),
              new Field<>("sccs", INT, Summary::sccs),
              new Field<>("largest_scc", INT, Summary::largestScc),
              new Field<>("forest_edges", INT, Summary::forestEdges),
              new Field<>("forest_weight", DECIMAL, Summary::forestWeight)),
          in ->
              new Summary(
                  in.int32(),
                  in.int64(),
                  in.int32(),
                  in.int32(),
                  in.int32(),
                  in.int32(),
                  in.int32(),
                  in.int32(),
                  in.int32(),
                  in.int32(),
                  in.decimal()));

  private static final Set<String> NAMES =
      SHAPE.stored().stream().map(Field::name).collect(Collectors.toUnmodifiableSet());

  private Summaries() {}

  /** The summary of these counts, with zero for those that are absent. */
  public static Summary of(Map<String, Number> counts) {
    return new Summary(
        counts.getOrDefault("vertices", 0).intValue(),
        counts.getOrDefault("edges", 0).longValue(),
        counts.getOrDefault("components", 0).intValue(),
        counts.getOrDefault("largest_component", 0).intValue(),
        counts.getOrDefault("blocks", 0).intValue(),
        counts.getOrDefault("bridges", 0).intValue(),
        counts.getOrDefault("cut_vertices", 0).intValue(),
        counts.getOrDefault("sccs", 0).intValue(),
        counts.getOrDefault("largest_scc", 0).intValue(),
        counts.getOrDefault("forest_edges", 0).intValue(),
        counts.getOrDefault("forest_weight", 0).doubleValue());
  }

  /** Whether a summary of these counts leaves none of them out. */
  public static boolean holdsAll(Map<String, Number> counts) {
    return NAMES.containsAll(counts.keySet());
  }
}
