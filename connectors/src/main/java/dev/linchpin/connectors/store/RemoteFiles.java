package dev.linchpin.connectors.store;

import dev.linchpin.formats.container.FileListing;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOFunction;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;

/** Lists files through Flink's file systems. */
final class RemoteFiles {
  private RemoteFiles() {}

  static List<StoredFile> list(String uri, Consumer<String> leftOut) throws IOException {
    return call(
        uri,
        system -> {
          FileStatus root = system.getFileStatus(Stores.flinkPath(uri));
          if (!isFolder(system, root)) {
            return List.of(fileOf(uri, root));
          }
          // Names are built from the user's, as a file system may write the authority its own way.
          Map<String, StoredFile> files = new HashMap<>();
          addAll(system, Stores.identity(uri), "", files);
          return FileListing.ofFolder(uri, files, StoredFile::open, leftOut);
        });
  }

  static StoredFile status(String uri) throws IOException {
    return call(uri, system -> fileOf(uri, system.getFileStatus(Stores.flinkPath(uri))));
  }

  static boolean exists(String uri) throws IOException {
    return call(uri, system -> system.exists(Stores.flinkPath(uri)));
  }

  static boolean isFolder(String uri) throws IOException {
    return exists(uri)
        && call(uri, system -> isFolder(system, system.getFileStatus(Stores.flinkPath(uri))));
  }

  private static <T> T call(String uri, IOFunction<FileSystem, T> request) throws IOException {
    try {
      return request.apply(Stores.fileSystem(uri));
    } catch (IOException | RuntimeException e) {
      throw Stores.failure(uri, e);
    }
  }

  /** An object store may have an empty object that is named as a prefix of others is. */
  private static boolean isFolder(FileSystem system, FileStatus status) throws IOException {
    return status.isDir()
        || (status.getLen() == 0
            && Stream.of(system.listStatus(status.getPath()))
                .anyMatch(entry -> entry.getPath().depth() > status.getPath().depth()));
  }

  /** By their paths within the input, which for a folder end in a slash. */
  private static void addAll(
      FileSystem system, String folder, String within, Map<String, StoredFile> files)
      throws IOException {
    for (FileStatus entry : system.listStatus(Stores.flinkPath(folder))) {
      String name = folder + "/" + entry.getPath().getName();
      String path = within + entry.getPath().getName() + (entry.isDir() ? "/" : "");
      files.put(path, fileOf(name, entry));
      if (entry.isDir()) {
        addAll(system, name, path, files);
      }
    }
  }

  /** In whole seconds, which is all that S3 tells of one object, though a listing may tell more. */
  private static StoredFile fileOf(String name, FileStatus status) {
    long modified = status.getModificationTime() / 1000 * 1000;
    return new StoredFile(name, status.getLen(), modified, "", modified);
  }
}
