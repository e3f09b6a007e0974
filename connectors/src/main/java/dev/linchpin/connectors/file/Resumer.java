package dev.linchpin.connectors.file;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.flink.internal.failure.Fatal;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.container.Partitions;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides, from what has been read before, where to start in each file. An entry of the ledger
 * stands for one file in a run, so two files of a folder that happen to be equal are both applied.
 *
 * <p>A file on a disk is known by its checksums. A remote one would have to be fetched whole for
 * those, so it is known by its name, size and time, and failing that by the digest of its changes.
 */
final class Resumer {
  /**
   * A file and its entry.
   *
   * @param reader at the first record still to be applied; null if there is none
   */
  record Opened(@Nullable ChangeReader reader, Digest digest, int index, Ledger.Entry entry) {}

  /** What a listing shows of a file. */
  private record Look(String name, long size, long modified) {
    static Look of(StoredFile file) {
      return new Look(file.identity(), file.size(), file.modified());
    }

    static Look of(Ledger.Entry entry) {
      return new Look(entry.name(), entry.size(), entry.modified());
    }
  }

  private final List<Ledger.Entry> entries;
  private final BitSet claimed = new BitSet();
  private final Set<Look> applied = new HashSet<>();

  Resumer(List<Ledger.Entry> earlier, BitSet claimed) {
    entries = new ArrayList<>(earlier);
    this.claimed.or(claimed);
    earlier.stream().filter(Ledger.Entry::done).map(Look::of).forEach(applied::add);
  }

  /** The entries that stand for the files opened or skipped so far. */
  BitSet claimed() {
    return (BitSet) claimed.clone();
  }

  /**
   * Whether all of the file has been applied under this name, and it has not been touched since.
   */
  boolean isApplied(StoredFile file) {
    return applied.contains(Look.of(file));
  }

  /** Takes note of a file that has been read to its end. */
  void finish(int index, Ledger.Entry entry) {
    entries.set(index, entry);
    applied.add(Look.of(entry));
  }

  /** The file that was left half read, which must be among these: its rest would stay unread. */
  @Nullable StoredFile unfinishedAmong(List<String> names) throws IOException {
    Ledger.Entry entry = entries.stream().filter(each -> !each.done()).findFirst().orElse(null);
    if (entry == null) {
      return null;
    }
    List<String> stored =
        names.stream()
            .filter(name -> Stores.isRemote(name) || Files.isRegularFile(Path.of(name)))
            .toList();
    for (String name : stored) {
      if (Stores.identity(name).equals(entry.name())) {
        return StoredFile.of(name);
      }
    }
    for (String name : stored) {
      if (!Stores.isRemote(name) && Digest.ofBytes(Path.of(name)).equals(entry.content())) {
        return StoredFile.of(name);
      }
    }
    throw new Fatal(
        "the saved state stopped after %d records of %s; give that file as input again"
            .formatted(entry.steps(), entry.name()));
  }

  /** Opens one of a run's files. It may be any earlier file under a new name. */
  Opened open(StoredFile file, ReadOptions options) throws IOException {
    Opened opened = open(file, options, index -> !claimed.get(index));
    Ledger.Entry before = entries.get(opened.index());
    // A skipped copy leaves the entry to its original, which may still grow.
    boolean isCopy = opened.reader() == null && !before.name().equals(file.identity());
    return isCopy ? new Opened(null, opened.digest(), opened.index(), before) : opened;
  }

  /**
   * Opens a file of a watched folder. There a new name is a new file, as tomorrow's may well equal
   * today's, unless it has the time of a file that has left its place.
   */
  Opened openArrival(StoredFile file, ReadOptions options, List<StoredFile> present)
      throws IOException {
    String name = file.identity();
    return open(
        file,
        options,
        index -> {
          Ledger.Entry entry = entries.get(index);
          return entry.name().equals(name)
              || !entry.done()
              || (entry.modified() == file.modified()
                  && entry.size() == file.size()
                  && present.stream().noneMatch(other -> stands(other, entry)));
        });
  }

  private static boolean stands(StoredFile file, Ledger.Entry entry) {
    return file.modified() == entry.modified() && file.identity().equals(entry.name());
  }

  private Opened open(StoredFile file, ReadOptions options, IntPredicate mayBe) throws IOException {
    String content = file.isRemote() ? file.size() + "-" : Digest.ofBytes(Path.of(file.name()));
    Ledger.Entry fresh = new Ledger.Entry(file.identity(), content, file.modified(), 0, 0, false);
    Predicate<Ledger.Entry> named = entry -> entry.name().equals(fresh.name());
    Predicate<Ledger.Entry> equal = entry -> isSurelySame(entry, fresh);
    int index = find(mayBe, equal.and(named));
    index = index >= 0 ? index : find(mayBe, equal);
    if (index >= 0 && entries.get(index).done()) {
      return skip(file, fresh, index);
    }
    index = index >= 0 ? index : find(mayBe, named);
    if (index >= 0) {
      Opened resumed = resume(file, fresh, options, index);
      if (resumed != null) {
        return resumed;
      }
    } else {
      index = findByChanges(file, fresh, options, mayBe);
      if (index >= 0) {
        return skip(file, fresh, index);
      }
    }
    ChangeReader reader = file.read(options);
    claimed.set(entries.size());
    entries.add(fresh);
    return new Opened(reader, new Digest(), entries.size() - 1, fresh);
  }

  /** The folders of a data lake give the rows of equal files other values. */
  private static boolean isSurelySame(Ledger.Entry entry, Ledger.Entry file) {
    return entry.content().equals(file.content())
        && (file.hasChecksums()
            ? (!entry.done() || Partitions.of(entry.name()).equals(Partitions.of(file.name())))
            : Look.of(entry).equals(Look.of(file)));
  }

  /**
   * An applied file of this size whose changes are the same, where checksums cannot tell; or -1.
   */
  private int findByChanges(
      StoredFile file, Ledger.Entry fresh, ReadOptions options, IntPredicate mayBe)
      throws IOException {
    Predicate<Ledger.Entry> alike =
        entry ->
            entry.done()
                && ((entry.hasChecksums() && fresh.hasChecksums())
                    ? entry.content().equals(fresh.content())
                    : entry.size() == fresh.size());
    if (find(mayBe, alike) < 0) {
      return -1;
    }
    Digest digest = new Digest();
    try (ChangeReader reader = file.read(options)) {
      long steps = advance(reader, digest, Long.MAX_VALUE);
      return find(mayBe, alike.and(e -> e.steps() == steps && e.digest() == digest.value()));
    }
  }

  private Opened skip(StoredFile file, Ledger.Entry fresh, int index) {
    claimed.set(index);
    Ledger.Entry entry = entries.get(index);
    Diagnostics.say(
        file.name()
            + ": skipped, already applied"
            + (entry.name().equals(fresh.name()) ? "" : " as " + entry.name()));
    return new Opened(null, new Digest(), index, fresh.at(entry.steps(), entry.digest(), true));
  }

  private @Nullable Opened resume(
      StoredFile file, Ledger.Entry fresh, ReadOptions options, int index) throws IOException {
    Ledger.Entry entry = entries.get(index);
    ChangeReader reader = file.read(options);
    Digest digest = new Digest();
    boolean same = false;
    try {
      same =
          advance(reader, digest, entry.steps()) == entry.steps()
              && digest.value() == entry.digest();
    } finally {
      if (!same) {
        reader.close();
      }
    }
    if (same) {
      claimed.set(index);
      Diagnostics.say(
          "%s: going on after the %d records already applied"
              .formatted(file.name(), entry.steps()));
      return new Opened(reader, digest, index, fresh.at(entry.steps(), entry.digest(), false));
    }
    if (!entry.done()) {
      throw new Fatal(
          "%s: the saved state stopped after %d of its records, and those now read differently"
              .formatted(file.name(), entry.steps()));
    }
    Diagnostics.say(
        file.name() + ": differs from the file applied under this name; applied as a new one");
    return null;
  }

  private static long advance(ChangeReader reader, Digest digest, long most) throws IOException {
    long steps = 0;
    while (steps < most && reader.next(digest)) {
      steps++;
    }
    return steps;
  }

  /** The latest entry that fits, or -1. */
  private int find(IntPredicate mayBe, Predicate<Ledger.Entry> fits) {
    int index = entries.size() - 1;
    while (index >= 0 && !(fits.test(entries.get(index)) && mayBe.test(index))) {
      index--;
    }
    return index;
  }
}
