package dev.linchpin.connectors.file;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.file.FileInput.WatchedFolder;
import dev.linchpin.connectors.file.applied.AppliedFiles;
import dev.linchpin.connectors.file.applied.FilePlanner;
import dev.linchpin.connectors.file.applied.FileStep;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Has the files of a watched folder read as they arrive, and moves event time on after them. */
final class FolderWatcher {
  private final FileInput input;
  private final WatchedFolder watch;
  private final ReadOptions options;
  private final AppliedFiles applied;
  private final BatchWriter out;
  private final NewFileDetector detector;
  private final @Nullable FolderClock clock;
  private final FileApplier files;

  FolderWatcher(FileInput input, WatchedFolder watch, BatchWriter out) {
    this.input = input;
    this.watch = watch;
    applied = out.applied;
    this.out = out;
    options = input.options().withManyFiles(true);
    long rules = options.rulesHash();
    detector = new NewFileDetector(watch, file -> applied.isApplied(file, rules));
    clock =
        input.maxDelay() == FileInput.NEVER_LATE
            ? null
            : new FolderClock(
                input.windowing(),
                input.maxDelay(),
                watch.idleTimeout(),
                out.times,
                System.currentTimeMillis());
    files = new FileApplier(input, out, clock);
  }

  /** The files that are there at the first scan that succeeds. */
  List<StoredFile> firstScan() throws IOException {
    while (!detector.scan()) {
      pause();
    }
    return detector.present();
  }

  /** The step that finishes a half-read file, if there is one. It cannot wait to be stable. */
  List<FileStep> planHalfRead(FilePlanner planner) throws IOException {
    List<StoredFile> candidates =
        detector.present().stream().filter(applied::mayBeHalfRead).toList();
    return planner.plan(candidates, options, /* initial= */ false).stream()
        .filter(FileStep::resumes)
        .toList();
  }

  /** Takes these steps, and goes on from the first scan until the thread is interrupted. */
  void watch(List<FileStep> first) throws IOException {
    Set<String> read = new HashSet<>();
    for (FileStep step : first) {
      files.apply(step);
      out.send();
      read.add(step.file().name());
    }
    while (true) {
      for (FileStep step : plan(detector.stableFiles(System.currentTimeMillis()))) {
        if (!apply(step)) {
          break;
        }
        read.add(step.file().name());
      }
      // More files may have come while those were read.
      if (clock != null && (read.isEmpty() || detector.scan())) {
        long watermark = clock.watermark(read, detector.unread(), System.currentTimeMillis());
        if (watermark != BatchWriter.NONE) {
          out.send(watermark, /* last= */ false);
        }
      }
      read.clear();
      do {
        pause();
      } while (!detector.scan());
    }
  }

  /** No step if a file changes meanwhile: the next scan will tell more. */
  private List<FileStep> plan(List<StoredFile> stableFiles) throws IOException {
    if (stableFiles.isEmpty()) {
      return List.of();
    }
    Set<String> listed =
        detector.present().stream().map(StoredFile::identity).collect(Collectors.toSet());
    input.initial().forEach(name -> listed.add(Stores.identity(name)));
    try {
      return new FilePlanner(applied, input.rules(), listed, List.of())
          .plan(stableFiles, options, /* initial= */ false);
    } catch (IOException | FatalException e) {
      for (StoredFile file : stableFiles) {
        if (!file.isUnchanged()) {
          return List.of();
        }
      }
      throw e;
    }
  }

  /** Returns false if the file has changed since it was planned. */
  private boolean apply(FileStep step) throws IOException {
    if (!step.file().isUnchanged()) {
      return false;
    }
    long writes = applied.writes();
    try {
      files.apply(step);
      out.send();
      return true;
    } catch (IOException e) {
      if (StoredFile.exists(step.file().name()) || !out.isEmpty() || applied.writes() > writes) {
        throw e;
      }
      Diagnostics.say(step.file().name() + ": gone before it could be read");
      return false;
    }
  }

  private void pause() throws InterruptedIOException {
    try {
      Thread.sleep(watch.interval());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }
}
