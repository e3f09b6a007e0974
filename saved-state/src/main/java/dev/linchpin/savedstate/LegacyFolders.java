package dev.linchpin.savedstate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** What the releases of formats 1 and 2 left in a state folder. */
final class LegacyFolders {
  /** They let Flink and its libraries write straight into the scratch folder. */
  static final String SCRATCH_FILES =
      String.join(
          "|",
          "minicluster_\\p{XDigit}{32}",
          "flink-(dist-cache|io|netty-shuffle)-" + Folders.RANDOM_NAME,
          "flink-rpc-akka_?" + Folders.RANDOM_NAME + "\\.jar",
          "flink-web-(ui|upload)",
          "jaas-\\d+\\.conf",
          "copy-\\d{10,20}",
          "rocksdb-lib-\\p{XDigit}{32}",
          "(librocksdbjni-[\\w-]+|snappy-[\\w.-]+-libsnappyjava)\\.(so|jnilib|dylib)");

  private LegacyFolders() {}

  /**
   * Whether a run folder that does not record its own name is a user's copy. Checkpoint ids rise
   * from run to run, so a real run's is above those of all runs with lower numbers.
   */
  static boolean isCopy(RunFolder run, List<RunFolder> lower) throws IOException {
    long id = lower.isEmpty() ? 0 : checkpointId(run);
    for (RunFolder other : lower) {
      if (id > 0 && checkpointId(other) >= id) {
        return true;
      }
    }
    return false;
  }

  private static long checkpointId(RunFolder run) throws IOException {
    Path checkpoint = run.latest();
    return checkpoint == null ? 0 : Savepoints.idOf(Savepoints.uri(checkpoint));
  }
}
