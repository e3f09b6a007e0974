package dev.linchpin.flink.internal.config;

import dev.linchpin.flink.internal.failure.Fatal;

/**
 * The heap that one subtask's graphs may fill.
 *
 * @param option how its user names the option that sets it
 */
public record MemoryBudget(long bytes, String option) {
  private static final double MEBIBYTE = 1 << 20;

  /** Fails, naming the graph, if it needs more than all of it. */
  public void requireFit(String graph, long needed) {
    if (needed > bytes) {
      throw new Fatal(
          ("graph '%s' needs at least %.1f MiB, and the memory budget of its subtask is %.1f MiB;"
                  + " %s")
              .formatted(graph, needed / MEBIBYTE, bytes / MEBIBYTE, advice()));
    }
  }

  /** The last resort, for a window that costs far more than its size suggested. */
  public Fatal outOfMemory(String graph, OutOfMemoryError error) {
    return new Fatal("graph '%s' does not fit in the heap; %s".formatted(graph, advice()), error);
  }

  private String advice() {
    return "raise the heap (LINCHPIN_HEAP, or taskmanager.memory.task.heap.size on a cluster), and "
        + option
        + " if it is set";
  }
}
