package dev.linchpin.connectors.file;

import dev.linchpin.connectors.source.Ending;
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
public final class FileChangeSource implements Source<Inbound, Ledger, Ledger> {
  private static final long serialVersionUID = 1;

  private final FileInput input;

  /** Reads nothing until the job runs. */
  public FileChangeSource(FileInput input) {
    this.input = input;
  }

  @Override
  public Boundedness getBoundedness() {
    return input.ending() == Ending.FINISH ? Boundedness.BOUNDED : Boundedness.CONTINUOUS_UNBOUNDED;
  }

  @Override
  public SourceReader<Inbound, Ledger> createReader(SourceReaderContext context) {
    return new FileChangeReader(input);
  }

  @Override
  public SplitEnumerator<Ledger, Ledger> createEnumerator(SplitEnumeratorContext<Ledger> context) {
    return new NoSplits();
  }

  @Override
  public SplitEnumerator<Ledger, Ledger> restoreEnumerator(
      SplitEnumeratorContext<Ledger> context, Ledger checkpoint) {
    return new NoSplits();
  }

  @Override
  public SimpleVersionedSerializer<Ledger> getSplitSerializer() {
    return new Ledger.Serializer();
  }

  @Override
  public SimpleVersionedSerializer<Ledger> getEnumeratorCheckpointSerializer() {
    return new Ledger.Serializer();
  }

  private static final class NoSplits implements SplitEnumerator<Ledger, Ledger> {
    @Override
    public void start() {}

    @Override
    public void handleSplitRequest(int subtask, @Nullable String host) {}

    @Override
    public void addSplitsBack(List<Ledger> splits, int subtask) {}

    @Override
    public void addReader(int subtask) {}

    @Override
    public Ledger snapshotState(long checkpointId) {
      return Ledger.EMPTY;
    }

    @Override
    public void close() {}
  }
}
