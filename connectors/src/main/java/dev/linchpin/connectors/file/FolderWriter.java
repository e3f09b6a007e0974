package dev.linchpin.connectors.file;

import dev.linchpin.flink.internal.failure.RetryableException;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.connector.sink2.CommittingSinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.connector.file.sink.FileSinkCommittable;
import org.apache.flink.connector.file.sink.writer.FileWriter;
import org.apache.flink.connector.file.sink.writer.FileWriterBucketState;
import org.apache.flink.util.function.SupplierWithException;

/**
 * Flink's file writer, whose encoder hands its bytes to a {@link WriteBehind}. As it rolls only at
 * checkpoints, the methods here are all that touch an open file.
 */
record FolderWriter(
    FileWriter<Tuple2<String, byte[]>> files, WriteBehind behind, PartNames names, String place)
    implements StatefulSinkWriter<Tuple2<String, byte[]>, FileWriterBucketState>,
        CommittingSinkWriter<Tuple2<String, byte[]>, FileSinkCommittable> {
  @Override
  public void write(Tuple2<String, byte[]> lines, Context context) throws InterruptedException {
    try {
      files.write(lines, context);
    } catch (IOException e) {
      throw named(e);
    }
  }

  @Override
  public void flush(boolean endOfInput) throws IOException, InterruptedException {
    // This touches no file: Flink closes them all in prepareCommit.
    files.flush(endOfInput);
  }

  @Override
  public Collection<FileSinkCommittable> prepareCommit() {
    return onceWritten(files::prepareCommit);
  }

  @Override
  public List<FileWriterBucketState> snapshotState(long checkpoint) {
    names.passed(checkpoint);
    return onceWritten(() -> files.snapshotState(checkpoint));
  }

  private <T> T onceWritten(SupplierWithException<T, IOException> action) {
    try {
      behind.drain();
      return action.get();
    } catch (IOException e) {
      throw named(e);
    }
  }

  /** A failed write does not say where it went. */
  private RetryableException named(IOException failure) {
    String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return new RetryableException("cannot write to %s: %s".formatted(place, reason), failure);
  }

  @Override
  public void close() {
    behind.close();
    files.close();
  }
}
