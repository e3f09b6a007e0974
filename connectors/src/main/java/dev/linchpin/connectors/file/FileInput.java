package dev.linchpin.connectors.file;

import dev.linchpin.connectors.common.EndOfInputAction;
import dev.linchpin.connectors.file.applied.FileRules;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the file source reads, in this order: questions, the initial graph, the stream.
 *
 * @param run the same after a failover, and different in every other run
 * @param questionWindow what a question that names no window waits for
 * @param files paths, URIs or {@link #STANDARD_INPUT}; empty if the stream comes from elsewhere
 * @param watch the folder that the stream comes from, without end
 * @param maxDelay the watermark's lag, or {@link #NEVER_LATE} to close windows only at the end
 * @param tracked whether to record in state which files were read
 * @param acceptedSnapshots the names of those that are applied though they fail a check
 * @param followsFinishedRun whether the saved state is of a run that came to its end
 * @param keyGroups of the keyed operator
 */
public record FileInput(
    String run,
    @Nullable String questions,
    long questionWindow,
    List<String> initial,
    ReadOptions initialOptions,
    List<String> files,
    @Nullable WatchedFolder watch,
    ReadOptions options,
    Windowing windowing,
    long maxDelay,
    boolean tracked,
    FileRules rules,
    List<String> acceptedSnapshots,
    boolean followsFinishedRun,
    int keyGroups,
    EndOfInputAction ending)
    implements Serializable {
  public static final String STANDARD_INPUT = "-";
  public static final long NEVER_LATE = -1;

  /**
   * A folder in which files keep arriving.
   *
   * @param interval between two scans, in milliseconds
   * @param idleTimeout how long with no new file until the wall clock closes event-time windows
   */
  public record WatchedFolder(String folder, long interval, long idleTimeout)
      implements Serializable {}
}
