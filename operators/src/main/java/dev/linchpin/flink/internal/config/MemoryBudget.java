package dev.linchpin.flink.internal.config;

import dev.linchpin.core.internal.cold.Residence;
import dev.linchpin.flink.internal.failure.Fatal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The heap that one subtask's graphs may fill.
 *
 * @param option how its user names the option that sets it
 * @param degreeOption and the one that limits the degree
 */
public record MemoryBudget(long bytes, String option, String degreeOption) {
  private static final double MEBIBYTE = 1 << 20;

  /** This budget, or a larger one. */
  public MemoryBudget atLeast(long least) {
    return new MemoryBudget(Math.max(bytes, least), option, degreeOption);
  }

  /** Fails, naming the graph, if its window alone needs more than all of it. */
  public void requireFit(String graph, long windowBytes) {
    if (windowBytes > bytes) {
      throw new Fatal(
          "%s; that is for one window's changes, so use smaller windows, or %s"
              .formatted(shortage(graph, windowBytes), advice()));
    }
  }

  /** The failure of a graph that has evicted all that it can. */
  public Fatal tooLarge(String graph, long needed, Residence.@Nullable Largest largest) {
    String shortage = shortage(graph, needed) + ", of which a tenth must stay free";
    if (largest == null) {
      return new Fatal(shortage + "; " + advice());
    }
    return new Fatal(
        String.format(
            Locale.ROOT,
            "%s; the components that a window touches must fit together, and the largest, that of"
                + " vertex '%s', has %,d vertices; %s; if a few hubs tie that component together,"
                + " start afresh with %s",
            shortage,
            largest.vertex(),
            largest.size(),
            advice(),
            degreeOption));
  }

  /** The last resort, for a window that costs far more than its size suggested. */
  public Fatal outOfMemory(String graph, OutOfMemoryError error) {
    return new Fatal("graph '%s' does not fit in the heap; %s".formatted(graph, advice()), error);
  }

  private String shortage(String graph, long needed) {
    return "graph '%s' needs at least %.1f MiB, and the memory budget of its subtask is %.1f MiB"
        .formatted(graph, needed / MEBIBYTE, bytes / MEBIBYTE);
  }

  private String advice() {
    return "raise the heap (LINCHPIN_HEAP, or taskmanager.memory.task.heap.size on a cluster), and "
        + option
        + " if it is set";
  }
}
