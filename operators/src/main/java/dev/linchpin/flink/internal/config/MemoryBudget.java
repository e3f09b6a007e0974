package dev.linchpin.flink.internal.config;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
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
  /** What a change costs while its window is applied, and as part of the graph afterwards. */
  public static final long BYTES_PER_CHANGE = 100;

  // A window's ids are in it, in a copy that is sorted or logged, and in the graph.
  private static final long COPIES_OF_IDS = 3;
  private static final long MOST_OPEN_BYTES = 128L << 20;
  private static final double MEBIBYTE = 1 << 20;

  /** What a window's ids cost beyond {@link #BYTES_PER_CHANGE}. Edge references add a copy. */
  public static long bytesOfLongIds(ChangeColumns changes) {
    long usual = 2L * IdStore.USUAL_BYTES * changes.size();
    return (COPIES_OF_IDS + (changes.hasReferences() ? 1 : 0))
        * Math.max(0, changes.ids().usedBytes() - usual);
  }

  /** The share of the budget that these changes would take as a window. */
  public double shareOf(ChangeColumns changes) {
    return (double) (changes.size() * BYTES_PER_CHANGE + bytesOfLongIds(changes)) / bytes;
  }

  /** The heap that one graph's open windows may take before they go to keyed state. */
  public long openWindowBytes() {
    return Math.min(bytes / 8, MOST_OPEN_BYTES);
  }

  /** This budget, or a larger one. */
  public MemoryBudget atLeast(long least) {
    return new MemoryBudget(Math.max(bytes, least), option, remedy, subject);
  }

  /** Fails, naming the graph, if its window alone needs more than all of it. */
  public void requireFit(String graph, long windowBytes) {
    requireFit(graph, windowBytes, "that is for one window's changes, so use smaller windows");
  }

  /** Fails if something needs more than all of it, and says what helps besides more heap. */
  public void requireFit(String graph, long needed, String help) {
    if (needed > bytes) {
      throw new FatalException("%s; %s, or %s".formatted(shortage(graph, needed), help, advice()));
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
