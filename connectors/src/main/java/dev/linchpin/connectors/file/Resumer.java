package dev.linchpin.connectors.file;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.flink.internal.failure.Fatal;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides, from what earlier runs read, where to start in each file. An entry of the ledger stands
 * for one file in a run, so two files of a folder that happen to be equal are both applied.
 */
final class Resumer {
  /** A file that is open at the first record still to be applied. */
  record Opened(ChangeReader reader, Digest digest, int index, Ledger.Entry entry) {}

  private final List<Ledger.Entry> earlier;
  private final BitSet claimed = new BitSet();
  private int entries;

  Resumer(List<Ledger.Entry> earlier, BitSet claimed) {
    this.earlier = earlier;
    this.entries = earlier.size();
    this.claimed.or(claimed);
  }

  /** The entries that stand for the files opened or skipped so far. */
  BitSet claimed() {
    return (BitSet) claimed.clone();
  }

  /** Going on to other files would leave the rest of an unfinished one unread. */
  void requireUnfinishedAmong(List<String> files) throws IOException {
    for (Ledger.Entry entry : earlier) {
      if (!entry.done() && !isAmong(entry, files)) {
        throw new Fatal(
            "the saved state stopped after %d records of %s; give that file as input again"
                .formatted(entry.steps(), entry.name()));
      }
    }
  }

  /** Opens a file, or returns null if all of it has been applied. */
  @Nullable Opened open(Path file, ReadOptions options) throws IOException {
    String name = nameOf(file);
    String content = Digest.ofBytes(file);
    int index = find(entry -> entry.content().equals(content) && entry.name().equals(name));
    index = index >= 0 ? index : find(entry -> entry.content().equals(content));
    if (index >= 0 && earlier.get(index).done()) {
      claimed.set(index);
      String before = earlier.get(index).name();
      Diagnostics.say(
          file + ": skipped, already applied" + (before.equals(name) ? "" : " as " + before));
      return null;
    }
    index = index >= 0 ? index : find(entry -> entry.name().equals(name));
    Opened resumed = index < 0 ? null : resume(file, content, options, index);
    if (resumed != null) {
      return resumed;
    }
    claimed.set(entries);
    return new Opened(
        Inputs.open(file, options),
        new Digest(),
        entries++,
        new Ledger.Entry(name, content, 0, 0, false));
  }

  private @Nullable Opened resume(Path file, String content, ReadOptions options, int index)
      throws IOException {
    Ledger.Entry entry = earlier.get(index);
    ChangeReader reader = Inputs.open(file, options);
    Digest digest = new Digest();
    long steps = 0;
    while (steps < entry.steps() && reader.next(digest)) {
      steps++;
    }
    if (steps == entry.steps() && digest.value() == entry.digest()) {
      claimed.set(index);
      Diagnostics.say("%s: going on after the %d records already applied".formatted(file, steps));
      return new Opened(
          reader,
          digest,
          index,
          new Ledger.Entry(nameOf(file), content, steps, entry.digest(), false));
    }
    reader.close();
    if (!entry.done()) {
      throw new Fatal(
          "%s: the saved state stopped after %d of its records, and those now read differently"
              .formatted(file, entry.steps()));
    }
    Diagnostics.say(file + ": differs from the file applied under this name; applied as a new one");
    return null;
  }

  /** The latest entry that fits and stands for no other file, or -1. */
  private int find(Predicate<Ledger.Entry> fits) {
    int index = earlier.size() - 1;
    while (index >= 0 && (claimed.get(index) || !fits.test(earlier.get(index)))) {
      index--;
    }
    return index;
  }

  private static boolean isAmong(Ledger.Entry entry, List<String> files) throws IOException {
    List<Path> stored = files.stream().map(Path::of).filter(Files::isRegularFile).toList();
    if (stored.stream().anyMatch(file -> nameOf(file).equals(entry.name()))) {
      return true;
    }
    for (Path file : stored) {
      if (Digest.ofBytes(file).equals(entry.content())) {
        return true;
      }
    }
    return false;
  }

  private static String nameOf(Path file) {
    return file.toAbsolutePath().normalize().toString();
  }
}
