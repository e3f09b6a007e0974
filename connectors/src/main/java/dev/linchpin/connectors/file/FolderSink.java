package dev.linchpin.connectors.file;

import java.io.OutputStream;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.functions.sink.filesystem.OutputFileConfig;
import org.apache.flink.streaming.api.functions.sink.filesystem.bucketassigners.BasePathBucketAssigner;
import org.apache.flink.streaming.api.functions.sink.filesystem.rollingpolicies.OnCheckpointRollingPolicy;

/** Writes chunks of lines to part files, exactly once. A file appears at each checkpoint. */
public final class FolderSink {
  private FolderSink() {}

  public static Sink<Tuple2<String, byte[]>> of(String folder) {
    return FileSink.forRowFormat(
            new Path(folder),
            (Tuple2<String, byte[]> lines, OutputStream out) -> out.write(lines.f1))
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
