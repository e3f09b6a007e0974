package dev.linchpin.savedstate;

import dev.linchpin.flink.internal.failure.Fatal;
import dev.linchpin.flink.internal.state.Sealed;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * A state folder, held by one run. Each run writes a folder of its own and only reads the one
 * before, which is deleted once the new one has state. So a refused or failed start changes
 * nothing.
 */
public final class StateDir implements AutoCloseable {
  /** The newest state in a folder. */
  public record Saved(Path checkpoint, Map<String, String> options, boolean stoppedCleanly) {
    /** Reads it, so that damage is found before a run builds on it. Returns its number. */
    public long verify(WorkFolder scratch) throws IOException {
      try (SavedGraphs graphs = new SavedGraphs(this, scratch, /* ofShards= */ false)) {
        graphs.verify();
        if (graphs.settings().isSharded()) {
          try (SavedGraphs shards = new SavedGraphs(this, scratch, /* ofShards= */ true)) {
            shards.verify();
          }
        }
        return graphs.checkpointId();
      }
    }
  }

  private final Path folder;
  private final FileChannel lock;
  private final List<RunFolder> earlier;
  private final @Nullable Saved latest;
  private final RunFolder run;
  private boolean begun;
  private boolean superseded;

  private StateDir(Path folder, FileChannel lock) throws IOException {
    this.folder = folder;
    this.lock = lock;
    this.earlier = RunFolder.in(folder);
    this.latest = latestIn(folder);
    this.run = RunFolder.numbered(folder, earlier.isEmpty() ? 1 : earlier.get(0).number() + 1);
  }

  /** The operating system releases the lock if the process is killed. */
  public static StateDir lock(Path folder) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new Fatal("--state-dir: %s is a file, and a folder is needed".formatted(folder));
    }
    Files.createDirectories(folder);
    FileChannel lock =
        FileChannel.open(
            folder.resolve("linchpin.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (lock.tryLock() == null) {
        throw new Fatal("--state-dir: %s is in use by another run".formatted(folder));
      }
      return new StateDir(folder, lock);
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Needs no lock, and writes nothing. Returns null if no run has saved any state. */
  static @Nullable Saved latestIn(Path folder) throws IOException {
    for (RunFolder run : RunFolder.in(folder)) {
      boolean hadState = run.isMarkedSaved();
      Path checkpoint = run.latest();
      if (checkpoint != null) {
        return new Saved(checkpoint, run.options(), run.stoppedAt(checkpoint));
      }
      if (hadState) {
        throw Sealed.damaged(run.path() + " has lost its checkpoint");
      }
    }
    return null;
  }

  /** What this run goes on from. */
  public @Nullable Saved latest() {
    return latest;
  }

  /** An empty folder for this run's working files, on the same disk as its state. */
  public WorkFolder scratch() throws IOException {
    return WorkFolder.at(folder.resolve(".linchpin-scratch"));
  }

  /** Where this run's checkpoints go. */
  public Path checkpoints() {
    return run.checkpoints();
  }

  /** Where this run's savepoint goes. */
  public Path savepoints() {
    return run.path();
  }

  /** Makes this run's folder, and records its options there. */
  public void beginRun(Map<String, String> options) throws IOException {
    run.create(options);
    begun = true;
  }

  /** Deletes the earlier runs, if this one now has state of its own. */
  public void dropSuperseded() throws IOException {
    if (!superseded && run.latest() != null) {
      superseded = true;
      run.markSaved();
      earlier.forEach(old -> FileUtils.deleteQuietly(old.path().toFile()));
    }
  }

  /** Called once the job has stopped with a savepoint. */
  public void finishRun() throws IOException {
    dropSuperseded();
    Path savepoint = run.latest();
    if (savepoint == null || !run.path().equals(savepoint.getParent())) {
      throw new Fatal("--state-dir: the savepoint is not in %s; is it shared?".formatted(folder));
    }
    run.markStopped(savepoint);
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      Path last = begun ? run.latest() : null;
      if (begun && last == null && !superseded) {
        FileUtils.deleteQuietly(run.path().toFile());
      } else if (last != null && run.path().equals(last.getParent())) {
        FileUtils.deleteQuietly(run.checkpoints().toFile());
      }
    }
  }
}
