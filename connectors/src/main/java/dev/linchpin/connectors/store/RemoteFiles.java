package dev.linchpin.connectors.store;

import dev.linchpin.formats.container.FileListing;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;

/** Looks at files through Flink's file systems. */
final class RemoteFiles {
  private RemoteFiles() {}

  static List<StoredFile> list(String uri, Consumer<String> leftOut) throws IOException {
    FileSystem system = Stores.fileSystem(uri);
    try {
      FileStatus top = system.getFileStatus(Stores.flinkPath(uri));
      if (!isFolder(system, top)) {
        return List.of(fileOf(uri, top));
      }
      // A name is built from the user's, since a file system may write the authority its own way.
      Map<String, StoredFile> files = new HashMap<>();
      addAll(system, Stores.identity(uri), "", files);
      return FileListing.ofFolder(uri, files, StoredFile::open, leftOut);
    } catch (IOException | RuntimeException e) {
      throw Stores.failure(uri, e);
    }
  }

  static StoredFile look(String uri) throws IOException {
    try {
      return fileOf(uri, Stores.fileSystem(uri).getFileStatus(Stores.flinkPath(uri)));
    } catch (IOException | RuntimeException e) {
      throw Stores.failure(uri, e);
    }
  }

  static boolean exists(String uri) throws IOException {
    try {
      return Stores.fileSystem(uri).exists(Stores.flinkPath(uri));
    } catch (IOException | RuntimeException e) {
      throw Stores.failure(uri, e);
    }
  }

  static boolean isFolder(String uri) throws IOException {
    try {
      FileSystem system = Stores.fileSystem(uri);
      return exists(uri) && isFolder(system, system.getFileStatus(Stores.flinkPath(uri)));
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
