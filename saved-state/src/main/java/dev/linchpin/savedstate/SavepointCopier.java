package dev.linchpin.savedstate;

import java.io.IOException;
import java.io.InputStream;
import java.util.UUID;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.filesystem.AbstractFsCheckpointStorageAccess;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Copies the savepoint that a job stops with into the state folder. It ignores its records.
 *
 * <p>Flink deletes the checkpoints of a job that has finished, so {@code flink stop} would leave
 * the folder with no state. The job finishes only after the copy, and if that fails, so does the
 * job, which keeps its checkpoints. The job does this itself because its client may be gone.
 *
 * @param <T> the records
 */
public final class SavepointCopier<T> extends AbstractStreamOperator<Void>
    implements OneInputStreamOperator<T, Void> {
  private static final long serialVersionUID = 1;

  private final String checkpoints;
  private transient @Nullable Path savepoint;
  private transient long savepointId;

  /** Takes the URI of {@link StateDir#checkpoints}, beside which a run keeps its savepoint. */
  public SavepointCopier(String checkpoints) {
    this.checkpoints = checkpoints;
  }

  @Override
  public void processElement(StreamRecord<T> element) {}

  @Override
  public OperatorSnapshotFutures snapshotState(
      long id, long timestamp, CheckpointOptions options, CheckpointStreamFactory streams)
      throws Exception {
    if (options.getCheckpointType() instanceof SavepointType type
        && type.isSynchronous()
        && getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
      savepoint =
          AbstractFsCheckpointStorageAccess.decodePathFromReference(options.getTargetLocation());
      savepointId = id;
    }
    return super.snapshotState(id, timestamp, options, streams);
  }

  @Override
  public void notifyCheckpointComplete(long id) throws Exception {
    super.notifyCheckpointComplete(id);
    if (savepoint != null && id == savepointId) {
      copyFolder(savepoint, new Path(new Path(checkpoints).getParent(), savepoint.getName()));
    }
  }

  /** The metadata comes last and at once, since it makes the copy count. */
  private static void copyFolder(Path from, Path to) throws IOException {
    Path metadata = new Path(to, RunFolder.METADATA);
    FileSystem disk = to.getFileSystem();
    if (disk.exists(metadata)) {
      return;
    }
    Path draft = new Path(to, RunFolder.METADATA_DRAFT + UUID.randomUUID());
    for (FileStatus file : from.getFileSystem().listStatus(from)) {
      String name = file.getPath().getName();
      try (InputStream in = from.getFileSystem().open(file.getPath());
          FSDataOutputStream out =
              disk.create(
                  name.equals(RunFolder.METADATA) ? draft : new Path(to, name),
                  FileSystem.WriteMode.NO_OVERWRITE)) {
        in.transferTo(out);
        out.sync();
      }
    }
    if (!disk.rename(draft, metadata)) {
      throw new IOException("cannot create " + metadata);
    }
  }
}
