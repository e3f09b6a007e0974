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
import java.util.regex.Pattern;

/**
 * A folder that goes with its process. A kill leaves no time for that, so each holds a lock, and
 * the next one deletes those whose lock is free.
 */
final class TemporaryFolder {
  private static final String START = "linchpin-work-";

  /** In a container, each run has the same process id. */
  private static final String OWN_START =
      START
          + ProcessHandle.current().pid()
          + "-"
          + ProcessHandle.current().info().startInstant().map(Instant::toEpochMilli).orElse(0L)
          + "-";

  private static final String LOCK = "in-use";

  final Path path;

  private final String prefix;
  private final FileChannel lock;
  private final Thread atExit;

  /** The prefix goes before its name, and those of the folders that it may delete. */
  TemporaryFolder(Path parent, String prefix) throws IOException {
    this.prefix = prefix;
    path = Files.createTempDirectory(parent, prefix + OWN_START);
    atExit = new Thread(() -> deleteIfPossible(path));
    // It gets its name only once it is locked, or another process could take it for abandoned.
    Path unnamed = path.resolve(LOCK + ".new");
    lock = FileChannel.open(unnamed, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    try {
      lock.lock();
      Files.move(unnamed, path.resolve(LOCK));
    } catch (IOException noLocksHere) {
      // Then no other process deletes it.
    }
    Runtime.getRuntime().addShutdownHook(atExit);
    deleteAbandoned();
  }

  void release() {
    try (lock) {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IOException | IllegalStateException exiting) {
      // The folder is gone already.
    }
  }

  private void deleteAbandoned() {
    try {
      Folders.children(path.resolveSibling(""), Pattern.quote(prefix) + START + "\\d+-\\d+-\\d+")
          .stream()
          .filter(this::isAbandoned)
          .forEach(TemporaryFolder::deleteIfPossible);
    } catch (IOException | UncheckedIOException unlisted) {
      // They are left to the system.
    }
  }

  private static void deleteIfPossible(Path folder) {
    try {
      Folders.deleteAll(folder);
    } catch (FatalException | UncheckedIOException notNow) {
      // The next command tries again.
    }
  }

  private boolean isAbandoned(Path folder) {
    try {
      // Closing a channel would drop this process's own lock on the file.
      if (String.valueOf(folder.getFileName()).startsWith(prefix + OWN_START)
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
