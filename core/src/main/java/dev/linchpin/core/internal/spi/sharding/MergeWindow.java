package dev.linchpin.core.internal.spi.sharding;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import java.util.stream.IntStream;

/**
 * A window of the merge task, from what the shards passed on for it, in any order of the shards.
 *
 * <p>Each shard adds a <em>tally</em> to its changes: one more row, whose ends are its two counts,
 * and which alone has a time. So all that a window needs waits in the same store.
 *
 * @param changes how many the whole graph's window had
 * @param moreEdges by how many the whole graph grew
 */
public record MergeWindow(ChangeColumns rows, long changes, long moreEdges) {
  private static final long COUNTS_TIME = 0;

  /** Appends a shard's counts to what it passes on. */
  public static void addCounts(ChangeColumns passed, long changes, long moreEdges) {
    passed.append(Op.REMOVE, changes, moreEdges, 1, COUNTS_TIME);
  }

  /**
   * Sums the counts. A vertex that one shard has lost stays if another has it again; its edges have
   * removals of their own.
   */
  public static MergeWindow of(ChangeColumns passed) {
    VertexDirectory present = presentAgain(passed);
    ChangeColumns rows = new ChangeColumns();
    rows.reserve(passed.size());
    long changes = 0;
    long moreEdges = 0;
    for (int row = 0; row < passed.size(); row++) {
      if (passed.time(row) == COUNTS_TIME) {
        changes += passed.sources().number(row);
        moreEdges += passed.targets().number(row);
      } else if (passed.op(row) != Op.REMOVE_VERTEX
          || present.find(passed.ids(), passed.sources().ref(row)).location()
              == VertexLocations.NONE) {
        rows.append(passed, row);
      }
    }
    return new MergeWindow(rows, changes, moreEdges);
  }

  private static VertexDirectory presentAgain(ChangeColumns passed) {
    VertexDirectory present = new VertexDirectory();
    boolean losesAny =
        IntStream.range(0, passed.size()).anyMatch(row -> passed.op(row) == Op.REMOVE_VERTEX);
    for (int row = 0; losesAny && row < passed.size(); row++) {
      if (WindowEndpoints.adds(passed.op(row))) {
        present.findOrAdd(passed.ids(), passed.sources().ref(row), 0);
        present.findOrAdd(passed.ids(), passed.targets().ref(row), 0);
      }
    }
    return present;
  }
}
