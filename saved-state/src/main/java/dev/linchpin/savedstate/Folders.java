package dev.linchpin.savedstate;

import dev.linchpin.flink.internal.failure.FatalException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Makes, lists and deletes the folders that hold graphs. No deletion follows a link. */
final class Folders {
  static final String OWNER_ONLY = "rwx------";

  /** The pattern of a UUID. */
  static final String RANDOM_NAME = "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}";

  private Folders() {}

  /** For creating a file or a folder with these permissions, if its file system has any. */
  static FileAttribute<?>[] permissions(Path path, String permissions) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }

  /** Those whose names match; none if there is no such folder. */
  static List<Path> children(Path folder, String pattern) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> isNamed(file, pattern)).toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }

  static boolean isNamed(Path path, String pattern) {
    return String.valueOf(path.getFileName()).matches(pattern);
  }

  /** False for a link to one. */
  static boolean isFolder(Path path) {
    return Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS);
  }

  /** Deletes it with all that it holds. */
  static void deleteAll(Path path) {
    delete(path, each -> true);
  }

  /** Deletes what passes the test, from this path down. A folder that holds anything else stays. */
  static void delete(Path path, Predicate<Path> isOwn) {
    // NFS keeps a deleted file under such a name while it is open, as a loaded library is.
    if (!isOwn.test(path) || isNamed(path, "\\.nfs\\p{XDigit}+")) {
      return;
    }
    try {
      if (isFolder(path)) {
        children(path, "(?s).*").forEach(child -> delete(child, isOwn));
      }
      Files.deleteIfExists(path);
    } catch (DirectoryNotEmptyException expected) {
      // What is left is not ours.
    } catch (IOException e) {
      String reason =
          e instanceof AccessDeniedException
              ? "permission denied"
              : e instanceof FileSystemException system ? system.getReason() : e.getMessage();
      throw new FatalException(
          "cannot delete %s, which may hold ids that were since removed: %s"
              .formatted(path, reason),
          e);
    }
  }
}
