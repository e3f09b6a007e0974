package dev.linchpin.formats;

import dev.linchpin.formats.container.FileListing;
import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/** Finds and opens inputs. An input's form is told from its content, never from its name. */
public final class Inputs {
  private Inputs() {}

  /** The file itself, or the committed data files in a folder and below it, in name order. */
  public static List<Path> list(Path input) throws IOException {
    return list(input, leftOut -> {});
  }

  /** The same. The consumer gets the path within the folder of each file that is left out. */
  public static List<Path> list(Path input, Consumer<String> leftOut) throws IOException {
    if (!Files.isReadable(input)) {
      String cause = Files.exists(input) ? "permission denied" : "no such file or folder";
      throw new InputException(input.toString(), cause);
    }
    if (!Files.isDirectory(input)) {
      return List.of(input);
    }
    Map<String, Path> files = new HashMap<>();
    try (Stream<Path> paths = Files.walk(input, FileVisitOption.FOLLOW_LINKS)) {
      paths.forEach(
          path -> files.put(input.relativize(path) + (Files.isDirectory(path) ? "/" : ""), path));
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(input.toString(), "cannot list the folder: " + e.getMessage());
    }
    return FileListing.ofFolder(input.toString(), files, Files::newInputStream, leftOut);
  }

  public static ChangeReader open(Path file, ReadOptions options) throws InputException {
    return new ChangeReader(Unpacker.of(file), options, !Files.isRegularFile(file));
  }

  /** Reads a stored file through a stream, which the reader closes, or at any place if it can. */
  public static ChangeReader open(
      String name,
      InputStream in,
      @Nullable IOSupplier<SeekableByteChannel> file,
      ReadOptions options) {
    return new ChangeReader(new Unpacker(name, in, file), options, false);
  }

  /** Reads a stream that may pause: its form is told from the lines that come at once. */
  public static ChangeReader openLive(String name, InputStream in, ReadOptions options) {
    return new ChangeReader(new Unpacker(name, in, null), options, true);
  }
}
