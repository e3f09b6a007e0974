package dev.linchpin.savedstate;

import dev.linchpin.flink.internal.state.Sealed;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What one run left: its options, its checkpoints and, if it stopped cleanly, a savepoint. The file
 * {@code saved} says that it has state, so that a lost checkpoint is not taken for an empty run.
 */
record RunFolder(Path path) {
  static final String METADATA = "_metadata";

  private static final String PREFIX = "run-";
  private static final String OPTIONS = "options.properties";
  private static final String SAVED = "saved";

  /** The runs in a state folder, newest first. */
  static List<RunFolder> in(Path folder) throws IOException {
    return children(folder, PREFIX + "\\d{6,18}").stream()
        .map(RunFolder::new)
        .sorted(Comparator.comparingLong(RunFolder::number).reversed())
        .toList();
  }

  static RunFolder numbered(Path folder, long number) {
    return new RunFolder(folder.resolve(String.format(Locale.ROOT, PREFIX + "%06d", number)));
  }

  long number() {
    return Long.parseLong(path.getFileName().toString().substring(PREFIX.length()));
  }

  Path checkpoints() {
    return path.resolve("checkpoints");
  }

  void create(Map<String, String> options) throws IOException {
    Properties properties = new Properties();
    properties.putAll(options);
    properties.setProperty("format", Integer.toString(Sealed.FORMAT));
    StringWriter text = new StringWriter();
    properties.store(text, "The options that this state was made with");
    Files.createDirectories(path);
    write(OPTIONS, text.toString());
  }

  Map<String, String> options() throws IOException {
    Properties properties = new Properties();
    try (Reader reader = Files.newBufferedReader(path.resolve(OPTIONS))) {
      properties.load(reader);
    } catch (IOException | IllegalArgumentException e) {
      throw Sealed.damaged(path.resolve(OPTIONS) + " is missing or unreadable");
    }
    String format = properties.getProperty("format", "");
    if (!format.matches("\\d{1,9}")) {
      throw Sealed.damaged(path.resolve(OPTIONS) + " names no format");
    }
    Sealed.requireReadable(Integer.parseInt(format));
    Map<String, String> options = new TreeMap<>();
    properties.stringPropertyNames().forEach(key -> options.put(key, properties.getProperty(key)));
    return options;
  }

  /**
   * The newest complete savepoint or checkpoint. Flink writes its metadata last, and atomically.
   */
  @Nullable Path latest() throws IOException {
    for (Path savepoint : children(path, "savepoint-.*")) {
      if (Files.exists(savepoint.resolve(METADATA))) {
        return savepoint;
      }
    }
    List<Path> checkpoints = new ArrayList<>();
    for (Path job : children(checkpoints(), "\\p{XDigit}+")) {
      checkpoints.addAll(children(job, "chk-\\d{1,18}"));
    }
    return checkpoints.stream()
        .filter(checkpoint -> Files.exists(checkpoint.resolve(METADATA)))
        .max(
            Comparator.comparingLong(
                checkpoint -> Long.parseLong(checkpoint.getFileName().toString().substring(4))))
        .orElse(null);
  }

  boolean isMarkedSaved() {
    return Files.exists(path.resolve(SAVED));
  }

  void markSaved() throws IOException {
    write(SAVED, "");
  }

  /** Records the savepoint's checksum, which also says that its output has been committed. */
  void markStopped(Path savepoint) throws IOException {
    write(SAVED, checksum(savepoint));
  }

  /** Whether the run stopped cleanly with this savepoint. Fails if it did with another. */
  boolean stoppedAt(Path checkpoint) throws IOException {
    String recorded = isMarkedSaved() ? Files.readString(path.resolve(SAVED)).strip() : "";
    if (!recorded.isEmpty() && !recorded.equals(checksum(checkpoint))) {
      throw Sealed.damaged(checkpoint.resolve(METADATA) + " does not match its checksum");
    }
    return !recorded.isEmpty();
  }

  private void write(String name, String text) throws IOException {
    Path draft = path.resolve(name + ".tmp");
    Files.writeString(
        draft,
        text,
        StandardOpenOption.CREATE,
        StandardOpenOption.TRUNCATE_EXISTING,
        StandardOpenOption.SYNC);
    Files.move(draft, path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }

  private static String checksum(Path checkpoint) throws IOException {
    CRC32C crc = new CRC32C();
    crc.update(Files.readAllBytes(checkpoint.resolve(METADATA)));
    return Long.toHexString(crc.getValue());
  }

  private static List<Path> children(Path folder, String pattern) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.getFileName().toString().matches(pattern)).toList();
    } catch (NoSuchFileException e) {
      return List.of();
    }
  }
}
