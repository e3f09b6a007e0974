package dev.linchpin.savedstate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;

/** A folder of working files that is deleted when it is closed. */
public record WorkFolder(Path path) implements AutoCloseable {
  /** A new folder among the system's temporary files. */
  public static WorkFolder temporary() throws IOException {
    return new WorkFolder(Files.createTempDirectory("linchpin-"));
  }

  /** Empties the folder of whatever a killed run left there. */
  static WorkFolder at(Path path) throws IOException {
    FileUtils.deleteDirectory(path.toFile());
    return new WorkFolder(Files.createDirectories(path).toAbsolutePath());
  }

  @Override
  public void close() {
    FileUtils.deleteQuietly(path.toFile());
  }
}
