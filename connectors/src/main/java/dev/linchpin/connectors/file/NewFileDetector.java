package dev.linchpin.connectors.file;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.file.FileInput.WatchedFolder;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.formats.container.FileListing;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.UnavailableException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the files that have arrived in a watched folder. A file is taken for whole once two scans
 * have found it the same, and one that is not holds back those after it, since order matters.
 */
final class NewFileDetector {
  private static final int SCANS_BEFORE_NOTICE = 10;
  // A writer may pause in mid-line, and many a whole file has no line end either.
  private static final long HALF_LINE_MILLIS = 10_000;
  private static final int TAIL_BYTES = 512;
  private static final Pattern UNFINISHED_TEXT =
      Pattern.compile("[^\\x00-\\x08]*[^\\x00-\\x08\\n\\r}\\]>]");

  private final WatchedFolder watch;
  private final Predicate<StoredFile> isApplied;
  // For the files that were not applied at the last scan.
  private @Nullable Map<StoredFile, Long> stableSince;
  private List<StoredFile> present = List.of();
  private List<String> reserved = List.of();
  private String lastError = "";
  private String awaited = "";
  private int scansWaited;

  NewFileDetector(WatchedFolder watch, Predicate<StoredFile> isApplied) {
    this.watch = watch;
    this.isApplied = isApplied;
  }

  /** Lists the folder; false if it cannot be listed just now. */
  boolean scan() throws IOException {
    try {
      // An object store has no empty folders.
      boolean absent = Stores.isRemote(watch.folder()) && !StoredFile.exists(watch.folder());
      List<String> leftOut = new ArrayList<>();
      present = absent ? List.of() : StoredFile.list(watch.folder(), leftOut::add);
      // The others come and go all the time, while these may have been meant as data.
      Set<String> named = Set.copyOf(reserved);
      reserved = leftOut.stream().filter(FileListing::isOnlyReserved).toList();
      StoredFile.sayLeftOut(
          watch.folder(), reserved.stream().filter(path -> !named.contains(path)).toList());
      lastError = "";
      return true;
    } catch (InputException | UnavailableException e) {
      // A file that goes in the middle of a listing spoils it too, so nothing here is final.
      if (!lastError.equals(e.getMessage())) {
        lastError = String.valueOf(e.getMessage());
        Diagnostics.say(lastError + "; looking again every " + Windowing.format(watch.interval()));
      }
      return false;
    }
  }

  /** All that the last scan found. */
  List<StoredFile> present() {
    return present;
  }

  /** Those of them to read now, in name order. At the first scan, a file's age must do. */
  List<StoredFile> stableFiles(long now) throws IOException {
    Map<StoredFile, Long> seen = new HashMap<>();
    List<StoredFile> stableFiles = new ArrayList<>();
    boolean waits = false;
    for (StoredFile file : present) {
      if (isApplied.test(file)) {
        continue;
      }
      boolean isStable =
          stableSince == null
              ? file.modified() <= now - watch.interval()
              : stableSince.containsKey(file);
      long since =
          stableSince == null
              ? Math.min(now, file.modified())
              : stableSince.getOrDefault(file, now);
      seen.put(file, since);
      if (waits) {
        continue;
      }
      waits = !isStable || (now - since < HALF_LINE_MILLIS && mayEndInHalfLine(file));
      if (!isStable) {
        noteWaiting(file);
      } else if (!waits) {
        stableFiles.add(file);
      }
    }
    stableSince = seen;
    return stableFiles;
  }

  /** The names of those that are not applied as they are. */
  Set<String> unread() {
    return present.stream()
        .filter(isApplied.negate())
        .map(StoredFile::name)
        .collect(Collectors.toSet());
  }

  /**
   * Whether a file on a disk ends in text with no line end. Half a record of JSON or XML makes no
   * change, and an object store shows a file only once it is whole.
   */
  private static boolean mayEndInHalfLine(StoredFile file) throws IOException {
    if (file.isRemote() || !file.isUnchanged()) {
      return false;
    }
    try (InputStream in = file.open()) {
      in.skipNBytes(Math.max(0, file.size() - TAIL_BYTES));
      String tail = new String(in.readNBytes(TAIL_BYTES), StandardCharsets.ISO_8859_1);
      return UNFINISHED_TEXT.matcher(tail).matches();
    } catch (NoSuchFileException | EOFException changed) {
      return true;
    }
  }

  private void noteWaiting(StoredFile file) {
    scansWaited = file.name().equals(awaited) ? scansWaited + 1 : 1;
    awaited = file.name();
    if (scansWaited == SCANS_BEFORE_NOTICE) {
      Diagnostics.say(
          awaited + ": keeps changing; it and the files after it wait until it is stable");
    }
  }
}
