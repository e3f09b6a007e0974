package dev.linchpin.savedstate;

import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A state folder, held by one run. Each run writes a folder of its own and only reads the one
 * before, which is deleted once the new one has state. So a refused or failed start changes
 * nothing. Whatever else the folder holds is the user's, and is left alone.
 */
public final class StateDir implements AutoCloseable {
  /** The newest state in a folder. */
  public record Saved(Path checkpoint, Map<String, String> options, boolean stoppedCleanly) {
    /** Whether its run came to the end of its input, and stopped cleanly there. */
    public boolean isOfFinishedRun() {
      return stoppedCleanly && !options.containsKey(STOPPED_EARLY);
    }

    /** Reads it, so that damage is found before a run builds on it. Returns its id. */
    public long verify(WorkFolder scratch) throws IOException {
      try (SavedGraphs graphs = new SavedGraphs(this, scratch, /* withShards= */ true)) {
        graphs.verify();
        return graphs.checkpointId();
      }
    }
  }

  private static final String STOPPED_EARLY = "stopped-early";
  private static final String SCRATCH = ".linchpin-scratch";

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
    this.earlier = RunFolder.in(folder).runs();
    this.latest = latestIn(folder);
    this.run = RunFolder.after(folder, earlier.isEmpty() ? 0 : earlier.get(0).number());
  }

  /** The operating system releases the lock if the process is killed. */
  public static StateDir lock(Path folder) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new FatalException(
          "--state-dir: %s is a file, and a folder is needed".formatted(folder));
    }
    if (!Files.exists(folder)) {
      Files.createDirectories(folder.toAbsolutePath().resolveSibling(""));
      Files.createDirectories(folder, Folders.permissions(folder, Folders.OWNER_ONLY));
    }
    // Whoever can read a file can lock it, and so keep every run out.
    FileChannel lock =
        FileChannel.open(
            folder.resolve("linchpin.lock"),
            Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
            Folders.permissions(folder, "rw-------"));
    try {
      if (lock.tryLock() == null) {
        throw new FatalException("--state-dir: %s is in use by another run".formatted(folder));
      }
      return new StateDir(folder, lock);
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Needs no lock, and writes nothing. Returns null if no run has saved any state. */
  static @Nullable Saved latestIn(Path folder) throws IOException {
    RunFolder.Listing found = RunFolder.in(folder);
    for (RunFolder run : found.runs()) {
      boolean hadState = run.isMarkedSaved();
      Path checkpoint = run.latest();
      if (checkpoint != null) {
        return new Saved(checkpoint, run.options(), run.stoppedAt(checkpoint));
      }
      if (hadState) {
        throw ChecksummedValue.damaged(run.path() + " has lost its checkpoint");
      }
    }
    if (!found.copies().isEmpty()) {
      RunFolder copy = found.copies().get(0);
      throw new FatalException(
          "--state-dir: the only state is the copy %s; rename it to %s to go on from it, or move it away to start afresh"
              .formatted(copy.path(), copy.originalName()));
    }
    return null;
  }

  /** What this run goes on from. */
  public @Nullable Saved latest() {
    return latest;
  }

  /** This run's working files, on the same disk as its state. Deletes those of killed runs. */
  public WorkFolder scratch() throws IOException {
    Path scratch = folder.resolve(SCRATCH).toAbsolutePath();
    if (!Files.exists(scratch, LinkOption.NOFOLLOW_LINKS)) {
      Files.createDirectory(scratch, Folders.permissions(scratch, Folders.OWNER_ONLY));
    } else if (!Folders.isFolder(scratch)) {
      throw new FatalException(
          "--state-dir: %s is a file or a link; move it away".formatted(scratch));
    }
    Folders.children(scratch, WorkFolder.ANY_NAME + "|" + LegacyFolders.SCRATCH_FILES).stream()
        .filter(left -> !Files.isSymbolicLink(left))
        .forEach(Folders::deleteAll);
    return new WorkFolder(scratch, "");
  }

  /** Where this run's checkpoints go. */
  public Path checkpoints() {
    return run.checkpoints();
  }

  /** Where this run's savepoint goes. */
  public Path savepoints() {
    return run.path();
  }

  /**
   * Makes this run's folder, for its owner alone, and records its options there. A cluster may run
   * as another user, so there a group that may write to the state folder is let in as well.
   */
  public void beginRun(Map<String, String> options, boolean onCluster) throws IOException {
    boolean shared =
        onCluster
            && Files.getPosixFilePermissions(folder).contains(PosixFilePermission.GROUP_WRITE);
    run.create(options, shared ? "rwxrwx---" : Folders.OWNER_ONLY);
    begun = true;
  }

  /** The earlier runs that are never deleted, since they are links or have lost their options. */
  public List<Path> undeletable() {
    return earlier.stream().filter(old -> !old.mayBeDeleted()).map(RunFolder::path).toList();
  }

  /** Deletes the earlier runs once this one has state of its own. Only one call tries. */
  public void dropSuperseded() throws IOException {
    if (!superseded && run.latest() != null) {
      run.markSaved();
      superseded = true;
      deleteEarlier();
    }
  }

  /** Called once the job has stopped with a savepoint. Fails if older state cannot be deleted. */
  public void finishRun(boolean atEndOfInput) throws IOException {
    Path savepoint = run.latest();
    if (savepoint == null || !run.path().equals(savepoint.getParent())) {
      throw new FatalException(
          "--state-dir: the savepoint is not in %s; is it shared?".formatted(folder));
    }
    if (!atEndOfInput) {
      run.writeOptions(run.options(), STOPPED_EARLY, "true");
    }
    run.markStopped(savepoint);
    superseded = true;
    try {
      deleteEarlier();
    } catch (FatalException e) {
      throw new FatalException("the state is saved, but Linchpin " + e.getMessage(), e);
    }
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      Path last = begun ? run.latest() : null;
      if (begun && last == null && !superseded) {
        run.delete();
      } else if (last != null && run.path().equals(last.getParent())) {
        run.deleteCheckpoints();
      }
      Path scratch = folder.resolve(SCRATCH);
      Folders.delete(scratch, each -> each.equals(scratch) && Folders.isFolder(each));
    }
  }

  private void deleteEarlier() throws IOException {
    for (RunFolder old : earlier) {
      if (old.mayBeDeleted()) {
        old.delete();
      }
    }
  }
}
