package dev.linchpin.job.state;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.flink.util.FileUtils;

/** A folder of working files that is deleted when it is closed. */
public record Scratch(Path path) implements AutoCloseable {
  public static Scratch temporary() throws IOException {
    return new Scratch(Files.createTempDirectory("linchpin-"));
  }

  /** Empties the folder of whatever a killed run left there. */
  static Scratch at(Path path) throws IOException {
    FileUtils.deleteDirectory(path.toFile());
    return new Scratch(Files.createDirectories(path).toAbsolutePath());
  }

  @Override
  public void close() {
    FileUtils.deleteDirectoryQuietly(path.toFile());
  }
}
