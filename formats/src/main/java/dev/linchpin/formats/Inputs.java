package dev.linchpin.formats;

import dev.linchpin.formats.container.SideFiles;
import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Finds and opens inputs. An input's form is told from its content, never from its name. */
public final class Inputs {
  private Inputs() {}

  /** The file itself, or the data files in a folder and below it, in name order. */
  public static List<Path> list(Path input) throws InputException {
    if (!Files.exists(input)) {
      throw new InputException(input.toString(), "no such file or folder");
    }
    if (!Files.isDirectory(input)) {
      if (!Files.isReadable(input)) {
        throw new InputException(input.toString(), "permission denied");
      }
      return List.of(input);
    }
    try (Stream<Path> paths = Files.walk(input, FileVisitOption.FOLLOW_LINKS)) {
      return paths
          .filter(path -> !Files.isDirectory(path))
          .filter(path -> !SideFiles.includes(input.relativize(path).toString()))
          .sorted(Comparator.comparing(Path::toString))
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(input.toString(), "cannot list the folder: " + e.getMessage());
    }
  }

  /** Opens a file, which may be a named pipe. */
  public static ChangeReader open(Path file, ReadOptions options) throws InputException {
    return new InputReader(Unpacker.of(file), options, !Files.isRegularFile(file));
  }

  /** Reads a stored file through a stream, which the reader closes. */
  public static ChangeReader open(String name, InputStream in, ReadOptions options) {
    return new InputReader(new Unpacker(name, in, null), options, false);
  }

  /** Reads a stream that may pause: its form is told from the lines that come at once. */
  public static ChangeReader openLive(String name, InputStream in, ReadOptions options) {
    return new InputReader(new Unpacker(name, in, null), options, true);
  }
}
