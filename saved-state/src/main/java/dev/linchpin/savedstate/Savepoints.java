package dev.linchpin.savedstate;

import dev.linchpin.flink.internal.state.ChecksummedValue;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.state.CompletedCheckpointStorageLocation;
import org.apache.flink.runtime.state.filesystem.AbstractFsCheckpointStorageAccess;

/** What a client can learn of the savepoint or checkpoint that its job starts from. */
public final class Savepoints {
  private Savepoints() {}

  /** The number of its checkpoint, or 0 if only the cluster can read it. */
  public static long numberOf(String pointer) {
    try {
      return readNumber(pointer);
    } catch (IOException | RuntimeException outOfReach) {
      // If it is damaged, Flink says so when it restores the job.
      return 0;
    }
  }

  /** Flink allocates whatever length the metadata gives, so damage can look like a full heap. */
  static void requireReadable(Path checkpoint) {
    try {
      readNumber(
          org.apache.flink.core.fs.Path.fromLocalFile(checkpoint.toAbsolutePath().toFile())
              .toString());
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw ChecksummedValue.damaged(checkpoint.resolve(RunFolder.METADATA) + " is unreadable");
    }
  }

  private static long readNumber(String pointer) throws IOException {
    CompletedCheckpointStorageLocation location =
        AbstractFsCheckpointStorageAccess.resolveCheckpointPointer(pointer);
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(location.getMetadataHandle().openInputStream()))) {
      return Checkpoints.loadCheckpointMetadata(
              in, Savepoints.class.getClassLoader(), location.getExternalPointer())
          .getCheckpointId();
    }
  }
}
