package dev.linchpin.formats;

import dev.linchpin.formats.container.FileOrder;
import dev.linchpin.formats.container.Seekable;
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
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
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
      List<Path> files = paths.filter(path -> !Files.isDirectory(path)).toList();
      return dataFiles(input.toString(), files, path -> input.relativize(path).toString());
    } catch (InputException e) {
      throw e;
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(input.toString(), "cannot list the folder: " + e.getMessage());
    }
  }

  /** Those of a folder's files that hold data, in the order of their paths within it. */
  public static <F> List<F> dataFiles(String folder, List<F> files, Function<F, String> pathWithin)
      throws InputException {
    Map<String, F> data = new TreeMap<>();
    for (F file : files) {
      String path = pathWithin.apply(file);
      String table = SideFiles.tableFormat(path);
      if (table != null) {
        throw new InputException(
            folder,
            "this holds a table of %s, whose files include rows that it has deleted; write its present rows as plain Parquet"
                .formatted(table));
      }
      if (!SideFiles.includes(path)) {
        // Names that differ only by leading zeros have one key, and are still two files.
        data.put(FileOrder.keyOf(path) + '\0' + path, file);
      }
    }
    return List.copyOf(data.values());
  }

  /** Opens a file, which may be a named pipe. */
  public static ChangeReader open(Path file, ReadOptions options) throws InputException {
    return new InputReader(Unpacker.of(file), options, !Files.isRegularFile(file));
  }

  /** Reads a stored file through a stream, which the reader closes. */
  public static ChangeReader open(String name, InputStream in, ReadOptions options) {
    return new InputReader(new Unpacker(name, in, null), options, false);
  }

  /** The same for a file that can also be read at any place. */
  public static ChangeReader open(String name, InputStream in, Seekable file, ReadOptions options) {
    return new InputReader(new Unpacker(name, in, file), options, false);
  }

  /** Reads a stream that may pause: its form is told from the lines that come at once. */
  public static ChangeReader openLive(String name, InputStream in, ReadOptions options) {
    return new InputReader(new Unpacker(name, in, null), options, true);
  }
}
