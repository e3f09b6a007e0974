package dev.linchpin.connectors.store;

import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;

/**
 * An input file, as it was when it was looked at.
 *
 * @param name a path, or the URI of a remote file
 * @param modified in epoch milliseconds
 */
public record StoredFile(String name, long size, long modified) {
  /** The file itself, or the data files in a folder and below it, in name order. */
  public static List<StoredFile> list(String place) throws IOException {
    if (Stores.isRemote(place)) {
      return RemoteFiles.list(place);
    }
    List<StoredFile> files = new ArrayList<>();
    for (Path file : Inputs.list(Stores.localPath(place))) {
      files.add(of(file.toString()));
    }
    return files;
  }

  /** Looks at one file. */
  public static StoredFile of(String name) throws IOException {
    if (Stores.isRemote(name)) {
      return RemoteFiles.look(name);
    }
    try {
      BasicFileAttributes facts = Files.readAttributes(Path.of(name), BasicFileAttributes.class);
      return new StoredFile(name, facts.size(), facts.lastModifiedTime().toMillis());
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

  /** Whether it is still there, as it was. */
  public boolean isUnchanged() throws IOException {
    try {
      return equals(of(name));
    } catch (InputException gone) {
      return false;
    }
  }

  /** Whether it is somewhere else than on a disk of this machine. */
  public boolean isRemote() {
    return Stores.isRemote(name);
  }

  /** The same for every way to write its name. */
  public String identity() {
    return Stores.identity(name);
  }

  /** Its bytes. */
  public InputStream open() throws IOException {
    return isRemote()
        ? Channels.newInputStream(new RemoteChannel(this))
        : Files.newInputStream(Path.of(name));
  }

  /** Its changes. */
  public ChangeReader read(ReadOptions options) throws IOException {
    return isRemote()
        ? Inputs.open(name, open(), () -> new RemoteChannel(this), options)
        : Inputs.open(Path.of(name), options);
  }
}
