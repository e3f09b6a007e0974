package dev.linchpin.connectors.file;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Unavailable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the files that have arrived in a watched folder. A file is taken for whole once two looks
 * have found it the same, and one that is not holds back those after it, since order matters.
 */
final class Arrivals {
  private static final int LOOKS_BEFORE_NOTICE = 10;
  private static final Pattern BEING_WRITTEN =
      Pattern.compile("(?is).*(\\.(te?mp|part(ial)?|filepart|inprogress|crdownload|_COPYING_)|~)");

  private final Watch watch;
  private final Predicate<StoredFile> isApplied;
  private @Nullable Set<StoredFile> before;
  private List<StoredFile> present = List.of();
  private String trouble = "";
  private boolean waits;
  private String awaited = "";
  private int looksWaited;

  Arrivals(Watch watch, Predicate<StoredFile> isApplied) {
    this.watch = watch;
    this.isApplied = isApplied;
  }

  /** Looks at the folder; false if it cannot be listed just now. */
  boolean look() throws IOException {
    try {
      // An object store has no empty folders.
      boolean absent = Stores.isRemote(watch.folder()) && !StoredFile.exists(watch.folder());
      List<StoredFile> listed = absent ? List.of() : StoredFile.list(watch.folder());
      present = listed.stream().filter(f -> !BEING_WRITTEN.matcher(f.name()).matches()).toList();
      trouble = "";
      return true;
    } catch (InputException | Unavailable e) {
      // A file that goes in the middle of a listing spoils it too, so nothing here is final.
      if (!trouble.equals(e.getMessage())) {
        trouble = String.valueOf(e.getMessage());
        Diagnostics.say(trouble + "; looking again every " + Windowing.format(watch.interval()));
      }
      return false;
    }
  }

  /** All that the last look found. */
  List<StoredFile> present() {
    return present;
  }

  /** Those of them to read now, in name order. At the first look, a file's age must do. */
  List<StoredFile> ripe(long now) {
    List<StoredFile> ripe = new ArrayList<>();
    waits = false;
    for (StoredFile file : present) {
      if (!waits && !isApplied.test(file)) {
        waits = before == null ? file.modified() > now - watch.interval() : !before.contains(file);
        if (waits) {
          noteWaiting(file);
        } else {
          ripe.add(file);
        }
      }
    }
    before = new HashSet<>(present);
    return ripe;
  }

  /** Whether a file is there that is not ripe yet. */
  boolean waits() {
    return waits;
  }

  private void noteWaiting(StoredFile file) {
    looksWaited = file.name().equals(awaited) ? looksWaited + 1 : 1;
    awaited = file.name();
    if (looksWaited == LOOKS_BEFORE_NOTICE) {
      Diagnostics.say(awaited + ": keeps changing; it and the files after it wait until it rests");
    }
  }
}
