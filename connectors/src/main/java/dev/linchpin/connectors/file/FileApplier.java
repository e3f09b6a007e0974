package dev.linchpin.connectors.file;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.connectors.common.ChunkEmitter;
import dev.linchpin.connectors.file.applied.AppliedFiles;
import dev.linchpin.connectors.file.applied.FileStep;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Sends the records of stored files, each batch with the entry that says how far it has come. */
final class FileApplier {
  private final FileInput input;
  private final AppliedFiles applied;
  private final BatchWriter out;
  private final @Nullable FolderClock clock;

  /** The clock is that of a watched folder in event time. */
  FileApplier(FileInput input, AppliedFiles applied, BatchWriter out, @Nullable FolderClock clock) {
    this.input = input;
    this.applied = applied;
    this.out = out;
    this.clock = clock;
  }

  /** Takes a step. The last batch also makes this change to the ledger. */
  void apply(FileStep step, UnaryOperator<ProcessedFiles> atEnd) throws IOException {
    try (ChangeReader reader = step.open()) {
      if (reader != null) {
        SnapshotMessages snapshot = snapshotOf(step.file());
        read(step, reader, snapshot);
        end(snapshot);
      }
    }
    store(step.record(/* isAtEnd= */ true), atEnd);
  }

  /** Sends a file of which no record is kept, as the input of this number. */
  void applyUntracked(StoredFile file, ReadOptions options, int number) throws IOException {
    try (ChangeReader reader = file.read(options)) {
      SnapshotMessages snapshot = snapshotOf(file);
      ChunkEmitter feed = feedOf(reader, snapshot);
      feed.from(ChunkEmitter.InputKind.OTHER, number, NO_TIME, NO_TIME);
      while (reader.next(feed)) {
        if (out.isFull()) {
          out.send(BatchWriter.NONE);
        }
      }
      end(snapshot);
    }
  }

  /** Sends what waits, and these changes to the list of applied files. */
  void store(List<Inbound> entries, UnaryOperator<ProcessedFiles> progress) {
    long writes = applied.writes();
    ProcessedFiles.Times times = clock == null ? null : clock.times();
    out.add(entries);
    out.send(
        before ->
            progress.apply(before.withWrites(writes).with(times == null ? before.times() : times)));
  }

  private void read(FileStep step, ChangeReader reader, @Nullable SnapshotMessages snapshot)
      throws IOException {
    boolean isWatched = input.watch() != null;
    ChunkEmitter feed = feedOf(reader, snapshot);
    // A file of a watched folder is there before it is read.
    long written = isWatched ? System.currentTimeMillis() : NO_TIME;
    feed.from(ChunkEmitter.InputKind.TRACKED_FILE, step.number(), NO_TIME, written);
    step.digest().forwardTo(feed);
    while (step.digest().readFrom(reader)) {
      if (clock != null) {
        clock.observe(feed.endRecord());
      }
      if (!out.isFull()) {
        continue;
      }
      if (snapshot != null) {
        // Nothing is applied before its end, and a job that restarts reads it from its start.
        out.send(BatchWriter.NONE);
      } else {
        if (isWatched) {
          // A file that turns out unreadable can then be removed, and leaves no part behind.
          step.readAhead();
        }
        store(step.record(/* isAtEnd= */ false), UnaryOperator.identity());
      }
    }
  }

  private ChunkEmitter feedOf(ChangeReader reader, @Nullable SnapshotMessages snapshot) {
    return out.feedOf(
        reader, clock != null, snapshot == null ? UnaryOperator.identity() : snapshot);
  }

  private @Nullable SnapshotMessages snapshotOf(StoredFile file) {
    return input.rules().snapshots() ? new SnapshotMessages(file, input.acceptedSnapshots()) : null;
  }

  private void end(@Nullable SnapshotMessages snapshot) {
    if (snapshot != null) {
      out.drain();
      out.add(snapshot.end());
    }
  }
}
