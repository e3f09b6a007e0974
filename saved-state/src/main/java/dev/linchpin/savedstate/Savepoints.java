package dev.linchpin.savedstate;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.filesystem.AbstractFsCheckpointStorageAccess;

/** Reads the metadata of a savepoint or a checkpoint. */
public final class Savepoints {
  private Savepoints() {}

  /** The id of its checkpoint, or 0 if only the cluster can read it. */
  public static long idOf(String pointer) {
    try {
      return metadata(pointer).getCheckpointId();
    } catch (IOException | RuntimeException outOfReach) {
      // If it is damaged, Flink says so when it restores the job.
      return 0;
    }
  }

  /** A local path as Flink's options take it, which is without percent-encoding. */
  public static String uri(Path path) {
    return org.apache.flink.core.fs.Path.fromLocalFile(path.toAbsolutePath().toFile()).toString();
  }

  static CheckpointMetadata metadata(String pointer) throws IOException {
    var location = AbstractFsCheckpointStorageAccess.resolveCheckpointPointer(pointer);
    try (InputStream in = new BufferedInputStream(location.getMetadataHandle().openInputStream())) {
      return Checkpoints.loadCheckpointMetadata(
          new DataInputStream(in),
          Savepoints.class.getClassLoader(),
          location.getExternalPointer());
    } catch (OutOfMemoryError e) {
      // Flink allocates whatever length the metadata gives, so damage can look like a full heap.
      throw new IOException("it gives an impossible length", e);
    }
  }
}
