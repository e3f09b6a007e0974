package dev.linchpin.flink.internal.config;

import dev.linchpin.flink.internal.failure.Fatal;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Everything that the keyed operator is told.
 *
 * @param strict fail at the first rejection
 * @param awaitsStart close no window before the watermark {@link Windowing#START}
 * @param threads in each subtask; 0 for its share of the processors
 * @param memoryBudget bytes in each subtask; 0 for its share of the heap
 */
public record Settings(
    GraphSettings graph,
    Windowing windowing,
    LatePolicy late,
    boolean strict,
    boolean awaitsStart,
    int threads,
    long memoryBudget)
    implements Serializable {

  /** The options that give saved state its meaning, by flag name. State stores these words. */
  public Map<String, String> fixed() {
    boolean counted = windowing.clock() == Windowing.Clock.COUNT;
    Map<String, String> options = new LinkedHashMap<>();
    options.put(
        "analyses", graph.analyses().stream().map(Settings::word).collect(Collectors.joining(",")));
    options.put("directed", String.valueOf(graph.directed()));
    options.put("parallel-edges", String.valueOf(graph.parallelEdges()));
    options.put("drop-isolated", String.valueOf(graph.dropIsolated()));
    options.put(
        "window", counted ? Long.toString(windowing.size()) : Windowing.format(windowing.size()));
    options.put("clock", word(windowing.clock()));
    options.put("edge-ttl", windowing.ttl() == 0 ? "none" : Windowing.format(windowing.ttl()));
    return options;
  }

  /** Fails, naming the option, if these settings contradict those that state was saved with. */
  public void requireSameAs(Map<String, String> saved) {
    fixed()
        .forEach(
            (name, value) -> {
              String before = saved.getOrDefault(name, value);
              if (!before.equals(value)) {
                throw new Fatal(
                    "--%s is %s in this run, but the state was saved with %s"
                        .formatted(name, value, before));
              }
            });
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
