package dev.linchpin.connectors.file;

import dev.linchpin.connectors.store.Stores;
import dev.linchpin.flink.internal.failure.Fatal;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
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
import org.apache.flink.streaming.api.functions.sink.filesystem.OutputFileConfig;
import org.apache.flink.streaming.api.functions.sink.filesystem.bucketassigners.BasePathBucketAssigner;
import org.apache.flink.streaming.api.functions.sink.filesystem.rollingpolicies.OnCheckpointRollingPolicy;

/**
 * Writes chunks of lines to part files, exactly once. A file appears at each checkpoint. It is
 * Flink's file sink, with the same operators and state, and a check before it starts from nothing.
 */
public final class FolderSink
    implements Sink<Tuple2<String, byte[]>>,
        SupportsWriterState<Tuple2<String, byte[]>, FileWriterBucketState>,
        SupportsPreCommitTopology<FileSinkCommittable, FileSinkCommittable>,
        SupportsCommitter<FileSinkCommittable> {
  private static final long serialVersionUID = 1;

  private final String flag;
  private final String folder;
  private final FileSink<Tuple2<String, byte[]>> files;

  /** Messages name the folder by this flag. */
  public FolderSink(String flag, String folder) {
    this.flag = flag;
    this.folder = folder;
    files = writingBy((lines, out) -> out.write(lines.f1));
  }

  /** The events of two unrelated runs in one folder would describe no graph. */
  public static void requireUnused(String flag, String folder) throws IOException {
    Path path = new Path(folder);
    FileSystem system = Stores.fileSystem(folder);
    FileStatus[] found = system.exists(path) ? system.listStatus(path) : null;
    if (found != null
        && Arrays.stream(found).anyMatch(file -> file.getPath().getName().startsWith("part-"))) {
      throw new Fatal(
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
    // Elsewhere a sync can mean more: on S3 it uploads the file as it stands.
    boolean isLocal = "file".equals(new Path(folder).getFileSystem().getUri().getScheme());
    WriteBehind behind = new WriteBehind(/* syncs= */ isLocal);
    return new FolderWriter(
        writingBy((lines, out) -> behind.write(lines.f1, out)).restoreWriter(context, saved),
        behind);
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

  private FileSink<Tuple2<String, byte[]>> writingBy(Encoder<Tuple2<String, byte[]>> encoder) {
    return FileSink.forRowFormat(new Path(folder), encoder)
        .withBucketAssigner(new BasePathBucketAssigner<>())
        .withRollingPolicy(OnCheckpointRollingPolicy.build())
        .withOutputFileConfig(new TimedNames())
        .build();
  }

  /**
   * Starts each file's name with the time it was opened. Flink's own names, a random id and an
   * unpadded count, would not sort in the order of the events.
   */
  private static final class TimedNames extends OutputFileConfig {
    private static final long serialVersionUID = 1;
    private static final AtomicLong LATEST = new AtomicLong();
    private static final DateTimeFormatter TIME =
        DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmssSSS", Locale.ROOT).withZone(ZoneOffset.UTC);

    TimedNames() {
      super("part", ".jsonl");
    }

    @Override
    public String getPartPrefix() {
      long time = LATEST.updateAndGet(latest -> Math.max(latest + 1, System.currentTimeMillis()));
      return "part-" + TIME.format(Instant.ofEpochMilli(time));
    }
  }
}
