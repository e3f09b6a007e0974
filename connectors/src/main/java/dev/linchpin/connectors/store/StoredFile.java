package dev.linchpin.connectors.store;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.container.FileListing;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.BufferedInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * An input file, as it was when it was listed.
 *
 * @param name a path, or the URI of a remote file
 * @param modified in epoch milliseconds
 * @param inode what the file system knows it by, whatever its name; empty if there is no such thing
 * @param created in epoch milliseconds; where the system does not keep it, the time of modification
 */
public record StoredFile(String name, long size, long modified, String inode, long created) {
  private static final Pattern DEVICE = Pattern.compile("dev=\\p{XDigit}+,");

  /**
   * The file itself, or the committed data files in a folder and below it, in name order. Standard
   * error names those that are left out, but for hidden files, markers and documentation.
   */
  public static List<StoredFile> list(String place) throws IOException {
    List<String> leftOut = new ArrayList<>();
    List<StoredFile> files = list(place, leftOut::add);
    FileListing.refuseHiddenData(place, leftOut);
    sayLeftOut(place, leftOut);
    return files;
  }

  /** Names these files of a folder on standard error, if there are any. */
  public static void sayLeftOut(String folder, List<String> paths) {
    if (!paths.isEmpty()) {
      Diagnostics.say(
          "%s: left out %s, as uncommitted by name or by a commit log; to read one, give it as the input"
              .formatted(folder, Excerpts.list(paths)));
    }
  }

  /** As {@link #list(String)}, but the consumer gets the paths of those that are left out. */
  public static List<StoredFile> list(String place, Consumer<String> leftOut) throws IOException {
    if (Stores.isRemote(place)) {
      return RemoteFiles.list(place, leftOut);
    }
    List<StoredFile> files = new ArrayList<>();
    for (Path file : Inputs.list(Stores.localPath(place), leftOut)) {
      files.add(of(file.toString()));
    }
    return files;
  }

  /** Reads the attributes of one file. */
  public static StoredFile of(String name) throws IOException {
    if (Stores.isRemote(name)) {
      return RemoteFiles.status(name);
    }
    try {
      BasicFileAttributes facts = Files.readAttributes(Path.of(name), BasicFileAttributes.class);
      return new StoredFile(
          name,
          facts.size(),
          facts.lastModifiedTime().toMillis(),
          // A disk may get another number each time that it is mounted.
          DEVICE.matcher(Objects.toString(facts.fileKey(), "")).replaceFirst(""),
          facts.creationTime().toMillis());
    } catch (NoSuchFileException e) {
      throw new InputException(name, "no such file");
    }
  }

  /** Whether the place is a folder; false if nothing is there. */
  public static boolean isFolder(String place) throws IOException {
    return Stores.isRemote(place)
        ? RemoteFiles.isFolder(place)
        : Files.isDirectory(Stores.localPath(place));
  }

  /** Whether anything is at the place. */
  public static boolean exists(String place) throws IOException {
    return Stores.isRemote(place)
        ? RemoteFiles.exists(place)
        : Files.exists(Stores.localPath(place));
  }

  /** Null if the file is not there, or its attributes cannot be read. */
  public static @Nullable StoredFile ofExisting(String name) throws IOException {
    try {
      return of(name);
    } catch (InputException | FileSystemException gone) {
      return null;
    }
  }

  /** Whether it is still there, as it was. */
  public boolean isUnchanged() throws IOException {
    return equals(ofExisting(name));
  }

  public boolean hasSizeAndTimeOf(StoredFile other) {
    return size == other.size && modified == other.modified;
  }

  /**
   * Whether this may be that very file, renamed or written to. A new file often gets the inode of a
   * deleted one, and only the time of creation tells them apart.
   */
  public boolean mayBe(StoredFile earlier) throws IOException {
    return !inode.isEmpty()
        && inode.equals(earlier.inode)
        && (created == earlier.created || !hasTimeOfCreation());
  }

  /** Its name without the folders. */
  public String baseName() {
    return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf(File.separator)) + 1);
  }

  /** Whether it is somewhere else than on a disk of this machine. */
  public boolean isRemote() {
    return Stores.isRemote(name);
  }

  /** The same for every way to write its name. */
  public String identity() {
    return Stores.identity(name);
  }

  public InputStream open() throws IOException {
    return isRemote()
        ? Channels.newInputStream(new RemoteChannel(this))
        : Files.newInputStream(Path.of(name));
  }

  /**
   * The size and two independent checksums of its first bytes, for each of these ascending counts.
   * Saved state holds these texts.
   */
  public List<String> checksums(Collection<Long> counts) throws IOException {
    List<String> sums = new ArrayList<>();
    try (var first = new CheckedInputStream(new BufferedInputStream(open()), new CRC32());
        var second = new CheckedInputStream(first, new CRC32C())) {
      long read = 0;
      for (long count : counts) {
        read += IOUtils.skip(second, count - read);
        long both = first.getChecksum().getValue() << 32 | second.getChecksum().getValue();
        sums.add(read + "-" + HexFormat.of().toHexDigits(both));
      }
    }
    return sums;
  }

  /** Its changes. */
  public ChangeReader read(ReadOptions options) throws IOException {
    return isRemote()
        ? Inputs.open(name, open(), () -> new RemoteChannel(this), options)
        : Inputs.open(Path.of(name), options);
  }

  /** A file that was written in an instant cannot show it, but its folder can. */
  private boolean hasTimeOfCreation() throws IOException {
    if (created != modified) {
      return true;
    }
    StoredFile folder = of(String.valueOf(Path.of(name).toAbsolutePath().getParent()));
    return folder.created != folder.modified;
  }
}
