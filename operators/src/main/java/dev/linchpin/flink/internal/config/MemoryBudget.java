package dev.linchpin.flink.internal.config;

import dev.linchpin.core.internal.spi.util.LargestComponent;
import dev.linchpin.core.internal.spi.util.SizeLimitError;
import dev.linchpin.flink.internal.failure.FatalException;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The heap that one subtask's graphs may fill.
 *
 * @param option how its user names the option that sets it
 * @param remedy what else may help a component that is too large
 * @param subject names what has a key, for a message
 */
public record MemoryBudget(
    long bytes, String option, String remedy, UnaryOperator<String> subject) {
  private static final double MEBIBYTE = 1 << 20;

  /** This budget, or a larger one. */
  public MemoryBudget atLeast(long least) {
    return new MemoryBudget(Math.max(bytes, least), option, remedy, subject);
  }

  /** This budget, for keys that are named otherwise. */
  public MemoryBudget naming(UnaryOperator<String> other) {
    return new MemoryBudget(bytes, option, remedy, other);
  }

  /** Fails if the shards of one graph need more than all of it. */
  public void requireShardsFit(String graph, long needed) {
    if (needed > bytes) {
      MemoryBudget ofAll = naming("this subtask's part of the shards of graph '%s'"::formatted);
      throw new FatalException(
          ofAll.shortage(graph, needed) + "; raise the parallelism, or " + advice());
    }
  }

  /** Fails, naming the graph, if its window alone needs more than all of it. */
  public void requireFit(String graph, long windowBytes) {
    if (windowBytes > bytes) {
      throw new FatalException(
          "%s; that is for one window's changes, so use smaller windows, or %s"
              .formatted(shortage(graph, windowBytes), advice()));
    }
  }

  /** The failure of a graph that has evicted all that it can. */
  public FatalException tooLarge(String graph, long needed, @Nullable LargestComponent largest) {
    String shortage = shortage(graph, needed) + ", of which a tenth must stay free";
    if (largest == null) {
      return new FatalException(shortage + "; " + advice());
    }
    return new FatalException(
        String.format(
            Locale.ROOT,
            "%s; the components that a window touches must fit together, and the largest, that of"
                + " vertex '%s', has %,d vertices; %s; %s",
            shortage,
            largest.vertex(),
            largest.size(),
            advice(),
            remedy));
  }

  /**
   * The last resort, for a window that costs far more than its size suggested, or overfills an
   * array.
   */
  public FatalException outOfMemory(String graph, OutOfMemoryError error) {
    if (error instanceof SizeLimitError) {
      return new FatalException(
          "%s is too large, whatever the heap: %s"
              .formatted(subject.apply(graph), error.getMessage()),
          error);
    }
    return new FatalException(
        "%s does not fit in the heap; %s".formatted(subject.apply(graph), advice()), error);
  }

  private String shortage(String graph, long needed) {
    return "%s needs at least %.1f MiB, and the memory budget of its subtask is %.1f MiB"
        .formatted(subject.apply(graph), needed / MEBIBYTE, bytes / MEBIBYTE);
  }

  private String advice() {
    return "raise the heap (LINCHPIN_HEAP, or taskmanager.memory.task.heap.size on a cluster), and "
        + option
        + " if it is set";
  }
}
