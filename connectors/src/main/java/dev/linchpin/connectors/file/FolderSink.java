package dev.linchpin.connectors.file;

import dev.linchpin.connectors.common.RestoredState;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.flink.internal.failure.FatalException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.api.common.serialization.Encoder;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.connector.file.sink.FileSinkCommittable;
import org.apache.flink.connector.file.sink.writer.FileWriterBucketState;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPreCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.sink.filesystem.bucketassigners.BasePathBucketAssigner;
import org.apache.flink.streaming.api.functions.sink.filesystem.rollingpolicies.OnCheckpointRollingPolicy;

/**
 * Writes chunks of lines to part files, exactly once. A file appears at each checkpoint. It is
 * Flink's file sink, with the same operators and state, and a check of the folder before it starts.
 */
public final class FolderSink
    implements Sink<Tuple2<String, byte[]>>,
        SupportsWriterState<Tuple2<String, byte[]>, FileWriterBucketState>,
        SupportsPreCommitTopology<FileSinkCommittable, FileSinkCommittable>,
        SupportsCommitter<FileSinkCommittable> {
  private static final long serialVersionUID = 1;

  private final String flag;
  private final String folder;
  private final RestoredState restored;
  private final FileSink<Tuple2<String, byte[]>> files;

  /** Messages name the folder by this flag. */
  public FolderSink(String flag, String folder, RestoredState restored) {
    this.restored = restored;
    this.flag = flag;
    this.folder = folder;
    files = writingBy(new PartNames(), (lines, out) -> out.write(lines.f1));
  }

  /** The events of two unrelated runs in one folder would describe no graph. */
  public static void requireUnused(String flag, String folder) throws IOException {
    if (newestPart(folder).isPresent()) {
      throw new FatalException(
          "%s: %s holds the output of another run; empty it or choose another folder"
              .formatted(flag, folder));
    }
  }

  /** Called only with no checkpoint to go on from, when this job can have committed no file. */
  @Override
  public SinkWriter<Tuple2<String, byte[]>> createWriter(WriterInitContext context)
      throws IOException {
    requireUnused(flag, folder);
    return restoreWriter(context, List.of());
  }

  @Override
  public StatefulSinkWriter<Tuple2<String, byte[]>, FileWriterBucketState> restoreWriter(
      WriterInitContext context, Collection<FileWriterBucketState> saved) throws IOException {
    if (restored.needsCheck(context)
        && newestPart(folder).map(PartNames::checkpointOf).orElse(0L) > restored.checkpoint()) {
      throw restored.refusal(flag + ": " + folder);
    }
    PartNames names = new PartNames();
    names.passed(context.getRestoredCheckpointId().orElse(0));
    // Elsewhere a sync can mean more: on S3 it uploads the file as it stands.
    boolean isLocal = "file".equals(new Path(folder).getFileSystem().getUri().getScheme());
    WriteBehind behind = new WriteBehind(/* syncs= */ isLocal);
    return new FolderWriter(
        writingBy(names, (lines, out) -> behind.write(lines.f1, out)).restoreWriter(context, saved),
        behind,
        names,
        flag + " " + folder);
  }

  @Override
  public SimpleVersionedSerializer<FileWriterBucketState> getWriterStateSerializer() {
    return files.getWriterStateSerializer();
  }

  @Override
  public DataStream<CommittableMessage<FileSinkCommittable>> addPreCommitTopology(
      DataStream<CommittableMessage<FileSinkCommittable>> written) {
    return files.addPreCommitTopology(written);
  }

  @Override
  public SimpleVersionedSerializer<FileSinkCommittable> getWriteResultSerializer() {
    return files.getWriteResultSerializer();
  }

  @Override
  public Committer<FileSinkCommittable> createCommitter(CommitterInitContext context)
      throws IOException {
    return files.createCommitter(context);
  }

  @Override
  public SimpleVersionedSerializer<FileSinkCommittable> getCommittableSerializer() {
    return files.getCommittableSerializer();
  }

  private static Optional<String> newestPart(String folder) throws IOException {
    Path path = new Path(folder);
    FileSystem system = Stores.fileSystem(folder);
    FileStatus[] found = system.exists(path) ? system.listStatus(path) : null;
    return Stream.ofNullable(found)
        .flatMap(Arrays::stream)
        .map(file -> file.getPath().getName())
        .filter(name -> name.startsWith(PartNames.START))
        .max(Comparator.naturalOrder());
  }

  private FileSink<Tuple2<String, byte[]>> writingBy(
      PartNames names, Encoder<Tuple2<String, byte[]>> encoder) {
    return FileSink.forRowFormat(new Path(folder), encoder)
        .withBucketAssigner(new BasePathBucketAssigner<>())
        .withRollingPolicy(OnCheckpointRollingPolicy.build())
        .withOutputFileConfig(names)
        .build();
  }
}
