package dev.linchpin.connectors.file;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.connectors.common.ChunkEmitter;
import dev.linchpin.connectors.file.applied.FileStep;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Sends the records of stored files, each batch with the entry that says how far it has come. The
 * caller sends a file's last batch.
 *
 * @param clock that of a watched folder in event time
 */
record FileApplier(FileInput input, BatchWriter out, @Nullable FolderClock clock) {
  void apply(FileStep step) throws IOException {
    try (ChangeReader reader = step.open()) {
      if (reader != null) {
        read(step, reader, snapshotOf(step.file()));
      }
    }
    record(step, /* isAtEnd= */ true);
  }

  /** Sends a file of which no record is kept, as the input of this number. */
  void applyUntracked(StoredFile file, ReadOptions options, int number) throws IOException {
    try (ChangeReader reader = file.read(options)) {
      SnapshotMessages snapshot = snapshotOf(file);
      ChunkEmitter emitter = out.emitterOf(reader, /* live= */ false, snapshot);
      emitter.from(ChunkEmitter.InputKind.OTHER, number, NO_TIME, NO_TIME);
      while (reader.next(emitter)) {
        if (out.isFull()) {
          out.send();
        }
      }
      out.endFile(snapshot);
    }
  }

  private void read(FileStep step, ChangeReader reader, @Nullable SnapshotMessages snapshot)
      throws IOException {
    boolean isWatched = input.watch() != null;
    ChunkEmitter emitter = out.emitterOf(reader, clock != null, snapshot);
    // A file of a watched folder is there before it is read.
    long written = isWatched ? System.currentTimeMillis() : NO_TIME;
    emitter.from(ChunkEmitter.InputKind.TRACKED_FILE, step.number(), NO_TIME, written);
    step.digest().forwardTo(emitter);
    while (step.digest().readFrom(reader)) {
      if (clock != null) {
        clock.observe(emitter.endRecord());
      }
      if (!out.isFull()) {
        continue;
      }
      // No part of a snapshot is applied before its end, so a restart reads it from its start.
      if (snapshot == null) {
        if (isWatched) {
          // A file that turns out unreadable can then be removed, and leaves no part behind.
          step.readAhead();
        }
        record(step, /* isAtEnd= */ false);
      }
      out.send();
    }
    out.endFile(snapshot);
  }

  private void record(FileStep step, boolean isAtEnd) throws IOException {
    step.record(isAtEnd);
    if (clock != null) {
      out.times = clock.times();
    }
  }

  private @Nullable SnapshotMessages snapshotOf(StoredFile file) {
    return input.rules().snapshots() ? new SnapshotMessages(file, input.acceptedSnapshots()) : null;
  }
}
