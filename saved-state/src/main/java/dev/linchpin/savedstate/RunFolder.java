package dev.linchpin.savedstate;

import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * What one run left: its options, its checkpoints and, if it stopped cleanly, a savepoint. The file
 * {@code saved} says that it has state, so that a lost checkpoint is not taken for an empty run.
 *
 * <p>A name proves nothing, since users keep folders such as {@code run-20250131} too. So a folder
 * is known by its {@link OptionsFile}, and of its contents only what has the place and the name of
 * Flink's files is deleted.
 */
record RunFolder(Path path) {
  static final String METADATA = "_metadata";
  static final String METADATA_DRAFT = "._metadata.inprogress.";

  private static final String PREFIX = "run-";
  private static final String OPTIONS = "options.properties";
  private static final String SAVED = "saved";
  private static final String DRAFT = ".tmp";

  /** Among the options since format 3, so that a copy of the folder is not taken for a run. */
  private static final String OWN_NAME = "run-folder";

  private static final String JOB = "\\p{XDigit}{32}";
  private static final String SAVEPOINT = "savepoint-\\p{XDigit}{6}-\\p{XDigit}{12}";
  private static final String FLINKS_FOLDER =
      SAVEPOINT + "|checkpoints(/" + JOB + "(/(chk-\\d+|(shared|taskowned)(/job_[^/]+)?))?)?";
  private static final String FLINKS_FILE =
      "_metadata|(\\._metadata\\.inprogress\\.)?" + Folders.RANDOM_NAME;

  /** The runs in a state folder, damaged ones included, newest first; and the copies of runs. */
  record Listing(List<RunFolder> runs, List<RunFolder> copies) {}

  static Listing in(Path folder) throws IOException {
    Listing found = new Listing(new ArrayList<>(), new ArrayList<>());
    for (RunFolder run :
        Folders.children(folder, PREFIX + "\\d{6,18}").stream()
            .map(RunFolder::new)
            .sorted(Comparator.comparingLong(RunFolder::number))
            .toList()) {
      if (Files.isDirectory(run.path) && !Files.isExecutable(run.path)) {
        // It may hold the newest state.
        throw new AccessDeniedException(run.path.toString());
      }
      if (run.optionsFile().hasHeading() || run.hasRemainsOfState()) {
        String name = run.originalName();
        boolean isCopy =
            name == null ? LegacyFolders.isCopy(run, found.runs) : !name.equals(run.name());
        (isCopy ? found.copies : found.runs).add(0, run);
      }
    }
    return found;
  }

  /** The first after this number whose name is free. */
  static RunFolder after(Path folder, long number) {
    for (long next = number + 1; ; next++) {
      Path path = folder.resolve(String.format(Locale.ROOT, PREFIX + "%06d", next));
      if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
        return new RunFolder(path);
      }
    }
  }

  long number() {
    return Long.parseLong(name().substring(PREFIX.length()));
  }

  Path checkpoints() {
    return path.resolve("checkpoints");
  }

  void create(Map<String, String> options, String permissions) throws IOException {
    Files.createDirectory(path, Folders.permissions(path, permissions));
    try {
      writeOptions(options, OWN_NAME, name());
    } catch (IOException e) {
      Folders.deleteAll(path);
      throw e;
    }
  }

  /** Writes these options and one more. */
  void writeOptions(Map<String, String> options, String name, String value) throws IOException {
    SortedMap<String, String> all = new TreeMap<>(options);
    all.put(name, value);
    write(OPTIONS, OptionsFile.text(all));
  }

  Map<String, String> options() {
    return optionsFile().read();
  }

  /** The name that it was made under, if its options tell. */
  @Nullable String originalName() {
    try {
      return options().get(OWN_NAME);
    } catch (FatalException reportedIfItsStateIsNeeded) {
      return null;
    }
  }

  /**
   * The newest complete savepoint or checkpoint. Flink writes its metadata last, and atomically.
   */
  @Nullable Path latest() throws IOException {
    for (Path savepoint : Folders.children(path, SAVEPOINT)) {
      if (Files.exists(savepoint.resolve(METADATA))) {
        return savepoint;
      }
    }
    List<Path> checkpoints = new ArrayList<>();
    for (Path job : Folders.children(checkpoints(), JOB)) {
      checkpoints.addAll(Folders.children(job, "chk-\\d{1,18}"));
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

  /** Whether the run stopped cleanly with this savepoint. Fails if its metadata is damaged. */
  boolean stoppedAt(Path checkpoint) throws IOException {
    String recorded = isMarkedSaved() ? recordedChecksum() : "";
    if (recorded.isEmpty()) {
      if (Savepoints.idOf(Savepoints.uri(checkpoint)) == 0) {
        throw ChecksummedValue.damaged(checkpoint.resolve(METADATA) + " is unreadable");
      }
    } else if (!recorded.equals(checksum(checkpoint))) {
      throw ChecksummedValue.damaged(
          "%s does not match its checksum in %s"
              .formatted(checkpoint.resolve(METADATA), path.resolve(SAVED)));
    }
    return !recorded.isEmpty();
  }

  /** Whether it is sure that Linchpin made it, and made it here. */
  boolean mayBeDeleted() {
    return Folders.isFolder(path) && optionsFile().hasHeading();
  }

  /** The options go last, so that what a kill leaves is still known and can be deleted. */
  void delete() throws IOException {
    deleteFile(SAVED);
    deleteFile(SAVED + DRAFT);
    Folders.children(path, SAVEPOINT).forEach(each -> Folders.delete(each, this::isFlinks));
    deleteCheckpoints();
    deleteFile(OPTIONS);
    Folders.delete(path, path::equals);
  }

  void deleteCheckpoints() {
    Folders.delete(checkpoints(), this::isFlinks);
  }

  private void deleteFile(String name) {
    Folders.delete(path.resolve(name), RunFolder::isFile);
  }

  private boolean isFlinks(Path entry) {
    String separator = path.getFileSystem().getSeparator();
    return Folders.isFolder(entry)
        ? path.relativize(entry).toString().replace(separator, "/").matches(FLINKS_FOLDER)
        : isFile(entry) && Folders.isNamed(entry, FLINKS_FILE);
  }

  /** A run that has lost its options must be refused as damaged, and not be passed over. */
  private boolean hasRemainsOfState() throws IOException {
    return (isMarkedSaved() || Files.exists(path.resolve(OPTIONS)))
        && !(Folders.children(path, SAVEPOINT).isEmpty()
            && Folders.children(checkpoints(), JOB).isEmpty());
  }

  private String recordedChecksum() {
    try (InputStream in = Files.newInputStream(path.resolve(SAVED))) {
      String text = new String(in.readNBytes(Long.SIZE), StandardCharsets.ISO_8859_1).strip();
      if (text.matches("\\p{XDigit}{0,8}")) {
        return text;
      }
    } catch (IOException e) {
      // It is refused below.
    }
    throw ChecksummedValue.damaged(path.resolve(SAVED) + " is unreadable");
  }

  private String name() {
    return String.valueOf(path.getFileName());
  }

  private OptionsFile optionsFile() {
    return new OptionsFile(path.resolve(OPTIONS));
  }

  private void write(String name, String text) throws IOException {
    Path draft = path.resolve(name + DRAFT);
    Files.writeString(
        draft,
        text,
        StandardOpenOption.CREATE,
        StandardOpenOption.TRUNCATE_EXISTING,
        StandardOpenOption.SYNC);
    Files.move(draft, path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }

  private static boolean isFile(Path entry) {
    return Files.isRegularFile(entry, LinkOption.NOFOLLOW_LINKS);
  }

  private static String checksum(Path checkpoint) throws IOException {
    CRC32C crc = new CRC32C();
    crc.update(Files.readAllBytes(checkpoint.resolve(METADATA)));
    return Long.toHexString(crc.getValue());
  }
}
