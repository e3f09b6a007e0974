package dev.linchpin.job.e2e.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.job.cli.Commands;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * For a test that works in {@link #FOLDER}, {@link ChildProcess#finished} runs commands in one JVM
 * that all such tests share, since starting a JVM takes most of a short run's time. This extension
 * empties the folder before each test.
 *
 * <p>That JVM is not the tests' own, because a command needs the packaged jar, a standard output of
 * its own, and a working folder.
 */
public final class SharedJvm implements BeforeEachCallback {
  public static final Path FOLDER = ChildProcess.OWN_FILES.resolve("working-folder");

  @Override
  public void beforeEach(ExtensionContext test) throws IOException {
    FileUtils.cleanDirectory(Files.createDirectories(FOLDER).toFile());
  }

  /** Runs each line of standard input as a command, and then writes its exit status to a file. */
  public static final class CommandLoop {
    private CommandLoop() {}

    public static void main(String[] args) throws IOException {
      BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      System.setIn(InputStream.nullInputStream());
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        int status = Commands.execute(line.split(" ", -1));
        Files.writeString(Path.of(args[0]), Integer.toString(status));
      }
      System.exit(0);
    }
  }
}
