package dev.linchpin.connectors.file;

import dev.linchpin.flink.internal.Inbound;
import java.util.List;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads files one after another. The order of changes matters, so it must run at parallelism 1, and
 * it has nothing to hand out: all its state is the reader's.
 */
public record FileChangeSource(FileInput input)
    implements Source<Inbound, ProcessedFiles, ProcessedFiles> {

  @Override
  public Boundedness getBoundedness() {
    return input.ending().boundedness();
  }

  @Override
  public SourceReader<Inbound, ProcessedFiles> createReader(SourceReaderContext context) {
    return new FileChangeReader(input);
  }

  @Override
  public SplitEnumerator<ProcessedFiles, ProcessedFiles> createEnumerator(
      SplitEnumeratorContext<ProcessedFiles> context) {
    return new NoSplits();
  }

  @Override
  public SplitEnumerator<ProcessedFiles, ProcessedFiles> restoreEnumerator(
      SplitEnumeratorContext<ProcessedFiles> context, ProcessedFiles checkpoint) {
    return new NoSplits();
  }

  @Override
  public SimpleVersionedSerializer<ProcessedFiles> getSplitSerializer() {
    return new ProcessedFiles.Serializer();
  }

  @Override
  public SimpleVersionedSerializer<ProcessedFiles> getEnumeratorCheckpointSerializer() {
    return new ProcessedFiles.Serializer();
  }

  private static final class NoSplits implements SplitEnumerator<ProcessedFiles, ProcessedFiles> {
    @Override
    public void start() {}

    @Override
    public void handleSplitRequest(int subtask, @Nullable String host) {}

    @Override
    public void addSplitsBack(List<ProcessedFiles> splits, int subtask) {}

    @Override
    public void addReader(int subtask) {}

    @Override
    public ProcessedFiles snapshotState(long checkpointId) {
      return ProcessedFiles.EMPTY;
    }

    @Override
    public void close() {}
  }
}
