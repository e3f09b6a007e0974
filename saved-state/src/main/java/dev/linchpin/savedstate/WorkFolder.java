package dev.linchpin.savedstate;

import dev.linchpin.flink.internal.failure.FatalException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.UUID;

/** A new folder of working files, which only its owner can open. Closing it deletes it. */
public final class WorkFolder implements AutoCloseable {
  private static final String SCRATCH = ".linchpin-scratch";

  /** Releases of formats 1 and 2 let Flink and its libraries write straight into the scratch. */
  private static final String OF_EARLIER_RELEASES =
      String.join(
          "|",
          "minicluster_\\p{XDigit}{32}",
          "flink-(dist-cache|io|netty-shuffle)-" + Folders.RANDOM_NAME,
          "flink-rpc-akka_?" + Folders.RANDOM_NAME + "\\.jar",
          "flink-web-(ui|upload)",
          "jaas-\\d+\\.conf",
          "copy-\\d{10,20}",
          "rocksdb-lib-\\p{XDigit}{32}",
          "(librocksdbjni-[\\w-]+|snappy-[\\w.-]+-libsnappyjava)\\.(so|jnilib|dylib)");

  private final Path path;
  private final Runnable release;

  private WorkFolder(Path path, Runnable release) {
    this.path = path;
    this.release = release;
  }

  /** A hidden one inside this folder. */
  public static WorkFolder in(Path parent) throws IOException {
    return of(new TemporaryFolder(parent.toAbsolutePath(), "."));
  }

  /** One among the system's temporary files. */
  public static WorkFolder temporary() throws IOException {
    return of(new TemporaryFolder(Path.of(System.getProperty("java.io.tmpdir")), ""));
  }

  private static WorkFolder of(TemporaryFolder folder) {
    return new WorkFolder(folder.path, folder::release);
  }

  /** One in a state folder that this process has locked. Deletes those of killed runs. */
  static WorkFolder ofState(Path stateFolder) throws IOException {
    Path scratch = stateFolder.resolve(SCRATCH).toAbsolutePath();
    if (!Files.exists(scratch, LinkOption.NOFOLLOW_LINKS)) {
      Files.createDirectory(scratch, Folders.permissions(scratch, Folders.OWNER_ONLY));
    } else if (!Folders.isFolder(scratch)) {
      throw new FatalException(
          "--state-dir: %s is a file or a link; move it away".formatted(scratch));
    }
    Folders.children(scratch, "work-" + Folders.RANDOM_NAME + "|" + OF_EARLIER_RELEASES).stream()
        .filter(left -> !Files.isSymbolicLink(left))
        .forEach(Folders::deleteAll);
    Path path = scratch.resolve("work-" + UUID.randomUUID());
    Files.createDirectory(path, Folders.permissions(path, Folders.OWNER_ONLY));
    return new WorkFolder(path, () -> Folders.delete(scratch, scratch::equals));
  }

  /** Where it is. */
  public Path path() {
    return path;
  }

  /** Fails if a file cannot be deleted. */
  @Override
  public void close() {
    Folders.deleteAll(path);
    release.run();
  }
}
