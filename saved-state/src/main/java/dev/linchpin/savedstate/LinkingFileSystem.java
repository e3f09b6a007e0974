package dev.linchpin.savedstate;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.FileSystemFactory;
import org.apache.flink.core.fs.ICloseableRegistry;
import org.apache.flink.core.fs.PathsCopyingFileSystem;
import org.apache.flink.core.fs.local.LocalFileSystem;

/**
 * Flink's local file system, but a restore makes hard links to a checkpoint's RocksDB tables, which
 * are never changed, and does not copy them. So it takes no longer for a larger graph.
 */
public final class LinkingFileSystem extends LocalFileSystem implements PathsCopyingFileSystem {
  /** Flink finds it as a service, and prefers it to its own. */
  public static final class Factory implements FileSystemFactory {
    /** For the service loader. */
    public Factory() {}

    @Override
    public String getScheme() {
      return getLocalFsURI().getScheme();
    }

    @Override
    public FileSystem create(URI unused) {
      return new LinkingFileSystem();
    }
  }

  private LinkingFileSystem() {}

  @Override
  public boolean canCopyPaths(
      org.apache.flink.core.fs.Path source, org.apache.flink.core.fs.Path destination) {
    return destination.getName().endsWith(".sst");
  }

  @Override
  public void copyFiles(List<CopyRequest> requests, ICloseableRegistry unused) throws IOException {
    for (CopyRequest request : requests) {
      Path source = pathToFile(request.getSource()).toPath();
      Path destination = pathToFile(request.getDestination()).toPath();
      Files.createDirectories(destination.getParent());
      try {
        Files.createLink(destination, source);
      } catch (FileSystemException | UnsupportedOperationException onAnotherDisk) {
        Files.copy(source, destination);
      }
    }
  }
}
