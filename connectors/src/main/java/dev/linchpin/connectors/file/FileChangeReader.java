package dev.linchpin.connectors.file;

import dev.linchpin.connectors.common.EndOfInputAction;
import dev.linchpin.connectors.file.BatchWriter.Batch;
import dev.linchpin.connectors.file.applied.AppliedFilesOperator;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.failure.RetryableException;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.UnavailableException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.connector.base.source.reader.synchronization.FutureCompletingBlockingQueue;
import org.apache.flink.core.io.InputStatus;
import org.jspecify.annotations.Nullable;

/** Emits the scanner's batches on the task's thread, and keeps the state in step with them. */
final class FileChangeReader implements SourceReader<Inbound, ProcessedFiles> {
  private static final int BATCHES_AHEAD = 4;

  private final FileInput input;
  private final FutureCompletingBlockingQueue<Batch> batches =
      new FutureCompletingBlockingQueue<>(BATCHES_AHEAD);
  private final Thread scanner = new Thread(this::scan, "linchpin-reader");
  private ProcessedFiles processed = ProcessedFiles.EMPTY;
  private volatile @Nullable Throwable failure;

  FileChangeReader(FileInput input) {
    this.input = input;
  }

  /** Flink hands over restored splits before it starts the reader. */
  @Override
  public void addSplits(List<ProcessedFiles> restored) {
    restored.forEach(saved -> processed = saved);
  }

  @Override
  public void start() {
    processed = processed.atStartOf(input);
    scanner.setDaemon(true);
    scanner.start();
  }

  @Override
  public InputStatus pollNext(ReaderOutput<Inbound> output) throws IOException {
    Batch batch = batches.poll();
    if (batch == null) {
      return InputStatus.NOTHING_AVAILABLE;
    }
    Throwable thrown = failure;
    if (batch.last() && thrown != null) {
      if (thrown instanceof UnavailableException) {
        throw new RetryableException(String.valueOf(thrown.getMessage()), thrown);
      }
      throw thrown instanceof InputException || thrown instanceof FatalException
          ? new FatalException(thrown.getMessage(), thrown)
          : new FatalException("cannot read the input: " + thrown, thrown);
    }
    batch.messages().forEach(output::collect);
    if (batch.watermark() != BatchWriter.NONE) {
      output.emitWatermark(new Watermark(batch.watermark()));
    }
    processed = batch.state();
    if (batch.last() && input.ending() == EndOfInputAction.GO_IDLE) {
      output.markIdle();
    }
    return batch.last() && input.ending().finishes()
        ? InputStatus.END_OF_INPUT
        : InputStatus.MORE_AVAILABLE;
  }

  @Override
  public List<ProcessedFiles> snapshotState(long checkpointId) {
    return List.of(processed);
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    return batches.getAvailabilityFuture();
  }

  @Override
  public void notifyNoMoreSplits() {}

  @Override
  public void close() {
    scanner.interrupt();
  }

  private void scan() {
    try {
      // With no checkpoints, nothing keeps the entries.
      ProcessedFiles saved = input.tracked() ? processed : ProcessedFiles.EMPTY;
      List<byte[]> entries =
          saved.writes() > 0 ? AppliedFilesOperator.restored(input.run()) : List.of();
      new FileScanner(input, new BatchWriter(saved, entries, this::put)).scan();
    } catch (InterruptedException closed) {
      // The task has ended, and no one is left to tell.
    } catch (IOException | ExecutionException | RuntimeException | Error e) {
      failure = e;
      try {
        batches.put(0, new Batch(List.of(), BatchWriter.NONE, ProcessedFiles.EMPTY, true));
      } catch (InterruptedException closed) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void put(Batch batch) {
    try {
      batches.put(0, batch);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }
}
