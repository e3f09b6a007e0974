package dev.linchpin.savedstate;

import dev.linchpin.flink.internal.failure.FatalException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The one folder for a command's working files, which only its owner can open. It is deleted when
 * it is closed or the process exits. A kill leaves no time for that, so each folder holds a file
 * lock, and a new one deletes those beside it whose lock is free.
 */
public final class WorkFolder implements AutoCloseable {
  static final String ANY_NAME = "linchpin-work-\\d+-\\d+-\\d+";

  /** With the start time, since in a container each run has the same process id. */
  private static final String OWN_NAME =
      "linchpin-work-"
          + ProcessHandle.current().pid()
          + "-"
          + ProcessHandle.current().info().startInstant().map(Instant::toEpochMilli).orElse(0L)
          + "-";

  private static final String LOCK = "in-use";

  private final Path path;
  private final FileChannel lock;
  private final Thread atExit;

  WorkFolder(Path parent, String prefix) throws IOException {
    path = Files.createTempDirectory(parent.toAbsolutePath(), prefix + OWN_NAME);
    atExit = new Thread(() -> delete(path));
    Runtime.getRuntime().addShutdownHook(atExit);
    // It gets its name only once it is locked, or another process could take it for abandoned.
    Path draft = path.resolve(LOCK + ".new");
    lock = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    try {
      lock.lock();
      Files.move(draft, path.resolve(LOCK));
      Folders.children(parent, Pattern.quote(prefix) + ANY_NAME).stream()
          .filter(this::isAbandoned)
          .forEach(WorkFolder::delete);
    } catch (IOException | UncheckedIOException | FatalException cannotLockOrDelete) {
      // The folder still serves this command.
    }
  }

  /** A hidden one inside this folder. */
  public static WorkFolder in(Path parent) throws IOException {
    return new WorkFolder(parent, ".");
  }

  /** One among the system's temporary files. */
  public static WorkFolder temporary() throws IOException {
    return new WorkFolder(Path.of(System.getProperty("java.io.tmpdir")), "");
  }

  public Path path() {
    return path;
  }

  /** Has Snappy unpack its native library here. Must come before its first use. */
  public void unpackSnappyHere() {
    System.getProperties().putIfAbsent("org.xerial.snappy.tempdir", path.toString());
  }

  /** Fails if a file cannot be deleted. */
  @Override
  public void close() {
    delete(path);
    try (lock) {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IOException | IllegalStateException exiting) {
      // The folder is gone already.
    }
  }

  /** The lock file goes last, so that a later command can finish the deletion after a kill. */
  private static void delete(Path folder) {
    Folders.delete(folder, Predicate.not(folder.resolve(LOCK)::equals));
    Folders.deleteAll(folder);
  }

  private boolean isAbandoned(Path folder) {
    try {
      // Closing a channel would drop this process's own lock on the file.
      if (String.valueOf(folder.getFileName()).contains(OWN_NAME)
          || !Folders.isFolder(folder)
          || !Files.getOwner(folder, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(path))) {
        return false;
      }
      try (FileChannel other = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.WRITE)) {
        return other.tryLock() != null;
      }
    } catch (IOException unknown) {
      return false;
    }
  }
}
