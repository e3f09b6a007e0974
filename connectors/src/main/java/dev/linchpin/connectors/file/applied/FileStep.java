package dev.linchpin.connectors.file.applied;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.file.applied.AppliedFile.Progress;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.formats.ChangeReader;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What a run does with one file: it applies the records after those that the entry has. */
public final class FileStep {
  private final AppliedFiles applied;
  private final FileContent content;
  private final String notice;
  private final boolean isSnapshot;
  private final RecordDigest digest;
  // Null at first for a file that is read from its start, whose checksums can wait until then.
  private @Nullable AppliedFile entry;
  private int number;

  /** The number is that of the entry to replace, or {@link AppliedFiles#NONE}. */
  FileStep(
      AppliedFiles applied,
      FileContent content,
      int number,
      @Nullable AppliedFile entry,
      String notice,
      boolean isSnapshot) {
    this.isSnapshot = isSnapshot;
    this.applied = applied;
    this.content = content;
    this.number = number;
    this.entry = entry;
    this.notice = notice;
    digest = new RecordDigest(content.options.weighted);
  }

  /** The file, as it was when the step was planned. */
  public StoredFile file() {
    return content.file;
  }

  /** Whether there is anything to read. */
  public boolean reads() {
    return entry == null || !entry.isWhole();
  }

  /** The reader at the first record to apply; null if the file is skipped. */
  public @Nullable ChangeReader open() throws IOException {
    if (!notice.isEmpty()) {
      Diagnostics.say(content.file.name() + ": " + notice);
    }
    if (!reads()) {
      return null;
    }
    RecordsRead before = entry().read();
    ChangeReader reader = content.file.read(content.options);
    try {
      digest.readUpTo(before.steps(), reader);
      if (!digest.sum().hasChangesOf(before)) {
        throw new FatalException(
            content.file.name() + ": it changed while it was being read; run again");
      }
    } catch (IOException | RuntimeException e) {
      reader.close();
      throw e;
    }
    return reader;
  }

  /** It must take every record that is applied. */
  public RecordDigest digest() {
    return digest;
  }

  /** The number of the file's entry. */
  public int number() {
    return number == AppliedFiles.NONE ? applied.size() : number;
  }

  /** Fails if the file cannot be read to its end. */
  public void readAhead() throws IOException {
    content.whole();
  }

  /** Stores how far the file has come. */
  public void record(boolean isAtEnd) throws IOException {
    AppliedFile now = entry();
    if (reads()) {
      RecordsRead read = isSnapshot ? digest.sum().ofSnapshot() : digest.sum();
      if (isSnapshot || read.changes() != now.read().changes()) {
        boolean hasTheTurn = now.lastTurn() > 0 && now.lastTurn() == applied.turn();
        now = now.inTurn(hasTheTurn ? applied.turn() : applied.turn() + 1);
      }
      now = now.with(isAtEnd ? Progress.WHOLE : Progress.HALF, read);
    } else if (number != AppliedFiles.NONE && now.equals(applied.get(number))) {
      return;
    }
    entry = now;
    number = number();
    applied.put(number, now);
  }

  /** Whether it goes on with a file that was left half read. */
  public boolean resumes() {
    return number != AppliedFiles.NONE && applied.halfRead().contains(number);
  }

  FileContent content() {
    return content;
  }

  private AppliedFile entry() throws IOException {
    if (entry == null) {
      entry = content.asNew();
    }
    return entry;
  }
}
