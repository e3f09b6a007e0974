package dev.linchpin.connectors.file;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Has the files of a watched folder read as they arrive, and moves event time on after them. */
final class FolderFollower {
  /** Reads a file to its end. */
  interface Reading {
    void read(Resumer.Opened file) throws IOException;
  }

  private final Watch watch;
  private final ReadOptions options;
  private final Resumer resumer;
  private final Arrivals arrivals;
  private final @Nullable FolderClock clock;

  FolderFollower(FileInput input, Watch watch, Resumer resumer, Ledger.Times saved) {
    this.watch = watch;
    this.resumer = resumer;
    options = input.options().forManyFiles();
    arrivals = new Arrivals(watch, resumer::isApplied);
    clock =
        input.maxDelay() == FileInput.NEVER_LATE
            ? null
            : new FolderClock(
                input.windowing(),
                input.maxDelay(),
                watch.idleTimeout(),
                saved,
                System.currentTimeMillis());
  }

  /** Null unless the windows follow event time. */
  @Nullable FolderClock clock() {
    return clock;
  }

  /** The files that are there at the first look that succeeds. */
  List<String> firstNames() throws IOException {
    while (!arrivals.look()) {
      pause();
    }
    return arrivals.present().stream().map(StoredFile::name).toList();
  }

  /** Goes on from the first look until the thread is interrupted. A half-read file comes first. */
  void follow(@Nullable StoredFile unfinished, Reading reading, LongConsumer watermarks)
      throws IOException {
    boolean read = unfinished != null && read(unfinished, reading);
    while (true) {
      for (StoredFile file : arrivals.ripe(System.currentTimeMillis())) {
        // Reading those before it may have taken long.
        if (!file.isUnchanged()) {
          break;
        }
        read |= read(file, reading);
      }
      long watermark =
          clock == null
              ? FileScanner.NONE
              : clock.watermark(read, arrivals.waits(), System.currentTimeMillis());
      if (watermark != FileScanner.NONE) {
        watermarks.accept(watermark);
      }
      read = false;
      do {
        pause();
      } while (!arrivals.look());
    }
  }

  /** Returns false if there was nothing to read after all. */
  private boolean read(StoredFile file, Reading reading) throws IOException {
    if (resumer.isApplied(file)) {
      return false;
    }
    Resumer.Opened opened;
    try {
      opened = resumer.openArrival(file, options, arrivals.present());
    } catch (IOException e) {
      if (StoredFile.exists(file.name())) {
        throw e;
      }
      Diagnostics.say(file.name() + ": gone before it could be read");
      return false;
    }
    reading.read(opened);
    return true;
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
