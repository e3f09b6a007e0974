package dev.linchpin.job.export;

import dev.linchpin.savedstate.WorkFolder;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The folder of an export. New files are written in a hidden folder inside it, and renamed once all
 * are whole, so an export that fails leaves the one before as it was.
 */
final class OutputFolder implements AutoCloseable {
  private final Path folder;
  private final WorkFolder scratch;

  /** The table of each new file. */
  private final Map<String, String> added = new LinkedHashMap<>();

  OutputFolder(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    scratch = WorkFolder.in(folder);
  }

  /** For working files. */
  Path scratch() {
    return scratch.path();
  }

  /** Where to write a table. Fails if its name is taken by a file that may not be replaced. */
  Path add(String table, ExportFormat format) throws IOException {
    String name = format.fileOf(table);
    Path file = folder.resolve(name);
    // A rename, unlike a write, would also replace a link, a device or a read-only file.
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
        throw format.earlier.refusal(file);
      }
      format.earlier.requireReplaceable(file);
      if (!Files.isWritable(file)) {
        throw new AccessDeniedException(file.toString());
      }
    }
    added.put(name, table);
    return scratch().resolve(name);
  }

  /**
   * Puts the new files in place. An earlier export's other files would pass for current, so they
   * are deleted, and their names returned.
   *
   * @param tables all that any export can have
   */
  List<String> publish(Collection<String> tables) throws IOException {
    for (Map.Entry<String, String> file : added.entrySet()) {
      Path fresh = scratch().resolve(file.getKey());
      try (FileChannel channel = FileChannel.open(fresh, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
      List<Path> earlier = earlierFiles(file.getValue());
      Path replaced = folder.resolve(file.getKey());
      if (Files.exists(replaced) || !earlier.isEmpty()) {
        copyPermissions(Files.exists(replaced) ? replaced : earlier.get(0), fresh);
      }
    }
    List<String> deleted = new ArrayList<>();
    for (String table : tables) {
      for (Path file : earlierFiles(table)) {
        String name = String.valueOf(file.getFileName());
        if (!added.containsKey(name)) {
          Files.delete(file);
          deleted.add(name);
        }
      }
    }
    for (String name : added.keySet()) {
      Files.move(scratch().resolve(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }
    return deleted;
  }

  @Override
  public void close() {
    scratch.close();
  }

  private List<Path> earlierFiles(String table) throws IOException {
    List<Path> files = new ArrayList<>();
    for (ExportFormat format : ExportFormat.values()) {
      Path file = folder.resolve(format.fileOf(table));
      if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
          && Files.isReadable(file)
          && format.earlier.wrote(file)) {
        files.add(file);
      }
    }
    return files;
  }

  /** A table that its owner has closed to others must stay so. */
  private static void copyPermissions(Path from, Path to) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(to, PosixFileAttributeView.class);
    if (view != null) {
      PosixFileAttributes earlier = Files.readAttributes(from, PosixFileAttributes.class);
      if (!earlier.group().equals(view.readAttributes().group())) {
        view.setGroup(earlier.group());
      }
      view.setPermissions(earlier.permissions());
    }
  }
}
