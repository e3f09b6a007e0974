package dev.linchpin.connectors.file;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.connectors.file.BatchWriter.Batch;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.internal.failure.FatalException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random writes, appends, renames, touches, replacements, deletions, runs, watches and kills. The
 * model knows which file is which. There are so few rows and names that they keep recurring. Each
 * run must end in the model's graph, or stop and name the choices.
 */
class FileModelTest {
  private static final int SEEDS = Seeds.tries(100);
  private static final String HEADER = "op,source,target\n";
  private static final String FILLER = "add,p,q\n".repeat(4500);

  /** Of names such as 5-9 and 5-10, where the longer number is the higher. */
  private static final Comparator<String> NAME_ORDER =
      Comparator.comparing((String name) -> name.charAt(0))
          .thenComparing(String::length)
          .thenComparing(Comparator.naturalOrder());

  @TempDir Path root;

  @Test
  void anyHistoryEndsInTheModelsGraphOrStops() throws Exception {
    int stops = 0;
    int checks = 0;
    for (int seed : Seeds.consecutive(100).toArray()) {
      History history = new History(seed, /* isTidy= */ false);
      try {
        history.play();
      } catch (FatalException stop) {
        assertThat(stop.getMessage())
            .as(history.story())
            .containsPattern("(-files|-input) skip.* apply");
        stops++;
      }
      checks += history.checks;
    }
    assertThat(stops).isBetween(1, SEEDS - 1);
    assertThat(checks).isGreaterThan(2 * SEEDS);
  }

  /** Whole lines, new names, and no touching. */
  @Test
  void aTidyHistoryNeverStops() throws Exception {
    for (int seed : Seeds.consecutive(25).toArray()) {
      History history = new History(seed, /* isTidy= */ true);
      try {
        history.play();
      } catch (FatalException stop) {
        throw new AssertionError(history.story(), stop);
      }
    }
  }

  /** A file as its writer knows it. */
  private static final class Written {
    String text;
    // The rest of a line that is half written.
    String pending = "";
    int rowsApplied;
    // What a run last saw in this inode.
    String seen;
    int rowsSeen;
    boolean isHalfRead;
    boolean hasChanged;
  }

  private final class History {
    final Random random;
    final boolean isTidy;
    final Path folder;
    final Path hidden;
    final SavedSource source = new SavedSource();
    final TreeMap<String, Written> files = new TreeMap<>(NAME_ORDER);
    final Map<String, Integer> expected = new HashMap<>();
    final Map<String, Integer> actual = new HashMap<>();
    final List<String> steps = new ArrayList<>();
    long clock = 1_000_000;
    int checks;

    History(int seed, boolean isTidy) throws IOException {
      this.isTidy = isTidy;
      random = new Random(seed * 0x9E3779B97F4A7C15L);
      folder = Files.createDirectory(root.resolve("in" + seed));
      hidden = Files.createDirectory(root.resolve("hidden" + seed));
      source.countsRepeats = seed % 4 == 0;
      steps.add("seed " + seed);
    }

    String story() {
      return String.join("\n", steps).replace(FILLER, "<filler>");
    }

    void play() throws Exception {
      try (source) {
        for (int step = 0; step < 30; step++) {
          int choice = random.nextInt(20);
          if (choice < 5 || files.isEmpty()) {
            write(newName());
          } else if (choice < 13) {
            alter(choice, new ArrayList<>(files.keySet()).get(random.nextInt(files.size())));
          } else if (choice < 15) {
            kill();
          } else {
            finish(/* watches= */ choice == 19);
          }
        }
        finish(/* watches= */ false);
      }
    }

    void alter(int choice, String name) throws IOException {
      Written file = files.get(name);
      if (choice < 7 && !file.isHalfRead && !(isTidy && file.hasChanged)) {
        append(name, file);
      } else if (choice < 9 && !(isTidy && file.hasChanged)) {
        rename(name, newName(), file);
      } else if (choice == 9 && !isTidy) {
        steps.add("touch " + name);
        touch(folder.resolve(name));
      } else if (choice == 10 && !isTidy && !file.isHalfRead) {
        file.text = HEADER + rows();
        file.pending = "";
        file.rowsApplied = 0;
        steps.add("overwrite " + name + " " + file.text.replace('\n', ' '));
        touch(Files.writeString(folder.resolve(name), file.text));
      } else if (choice == 11 && !isTidy) {
        write(name);
      } else if (choice == 12 && !isTidy && !file.isHalfRead) {
        steps.add("delete " + name);
        discard(name);
      }
    }

    String newName() {
      return isTidy ? random.nextInt(10) + "-" + steps.size() : "f" + random.nextInt(6);
    }

    String rows() {
      StringBuilder rows = new StringBuilder();
      for (int left = 1 + random.nextInt(2); left > 0; left--) {
        rows.append(random.nextBoolean() ? "add" : "remove");
        rows.append(random.nextInt(4) > 0 ? ",a,bb\n" : ",c,dd\n");
      }
      return rows.toString();
    }

    void write(String name) throws IOException {
      if (files.containsKey(name) && files.get(name).isHalfRead) {
        return;
      }
      Written file = new Written();
      file.text = HEADER + rows() + (random.nextInt(10) == 0 ? FILLER + rows() : "");
      steps.add("write " + name + " " + file.text.replace(FILLER, "<filler>").replace('\n', ' '));
      discard(name);
      Files.move(
          touch(Files.writeString(hidden.resolve("new"), file.text)),
          folder.resolve(name),
          ATOMIC_MOVE);
      files.put(name, file);
    }

    void append(String name, Written file) throws IOException {
      String more = file.pending + rows();
      // Half a line may lack its line end, a letter, or an id.
      int cut = more.length() - (isTidy || random.nextInt(4) > 0 ? 0 : 1 + random.nextInt(3));
      file.pending = more.substring(cut);
      file.text += more.substring(0, cut);
      file.hasChanged = true;
      steps.add("append " + name + " " + more.substring(0, cut).replace('\n', ' '));
      touch(Files.writeString(folder.resolve(name), file.text));
    }

    void rename(String from, String to, Written file) throws IOException {
      if (!from.equals(to) && !(files.containsKey(to) && files.get(to).isHalfRead)) {
        steps.add("rename " + from + " " + to);
        discard(to);
        Files.move(folder.resolve(from), folder.resolve(to), ATOMIC_MOVE);
        files.put(to, files.remove(from));
        file.hasChanged = true;
      }
    }

    /** Its inode stays in use, since a test reuses one faster than the disk's clock ticks. */
    void discard(String name) throws IOException {
      if (files.remove(name) != null) {
        Files.move(folder.resolve(name), hidden.resolve("old" + steps.size()), ATOMIC_MOVE);
      }
    }

    Path touch(Path file) throws IOException {
      clock += 1000;
      return Files.setLastModifiedTime(file, FileTime.fromMillis(clock));
    }

    Path[] paths() {
      return files.keySet().stream().map(folder::resolve).toArray(Path[]::new);
    }

    void kill() throws IOException {
      List<Batch> batches = source.batchesOf(paths());
      int kept = random.nextInt(batches.size() + 1);
      int finished = 0;
      boolean isInFile = false;
      for (Batch batch : batches.subList(0, kept)) {
        List<String> sent = source.keep(batch);
        sent.forEach(change -> apply(change, actual));
        boolean endsFile = source.processed.position().inputs() > finished;
        isInFile = !endsFile && (isInFile || !sent.isEmpty());
        finished = source.processed.position().inputs();
      }
      // Before the first file's end, the changes may be the rest of one that was half read.
      boolean wasInFile = files.values().stream().anyMatch(file -> file.isHalfRead);
      if (finished == 0 && wasInFile && isInFile) {
        steps.add("no kill");
        batches.stream().skip(kept).forEach(b -> source.keep(b).forEach(c -> apply(c, actual)));
        files.values().forEach(this::applyToModel);
        return;
      }
      steps.add("kill after " + finished + (isInFile ? " and a half" : ""));
      List<Written> inOrder = new ArrayList<>(files.values());
      inOrder.subList(0, finished).forEach(this::applyToModel);
      if (isInFile) {
        // Its rest comes before anything else.
        applyToModel(inOrder.get(finished));
        inOrder.get(finished).isHalfRead = true;
      }
    }

    void finish(boolean watches) throws Exception {
      steps.add(watches ? "watch" : "run");
      List<String> sent = new ArrayList<>();
      if (watches) {
        String last = "add,last," + steps.size();
        Path marker = touch(Files.writeString(folder.resolve("z"), HEADER + last + "\n"));
        source.watch(folder);
        while (!sent.remove(last)) {
          sent.addAll(source.keep(source.next()));
        }
        source.close();
        Files.move(marker, hidden.resolve("marker" + steps.size()));
      } else {
        sent.addAll(source.run(paths()));
      }
      sent.forEach(change -> apply(change, actual));
      files.values().forEach(this::applyToModel);
      assertThat(actual).as(story()).isEqualTo(expected);
      checks++;
    }

    void applyToModel(Written file) {
      // To write a file's bytes again, and more after them, is to append.
      if (file.seen != null && file.text.startsWith(file.seen) && !file.text.equals(file.seen)) {
        file.rowsApplied = file.rowsSeen;
      }
      List<String> rows = file.text.lines().skip(1).filter(row -> !row.endsWith(",")).toList();
      rows.stream().skip(file.rowsApplied).forEach(row -> apply(row, expected));
      file.rowsApplied = rows.size();
      file.rowsSeen = rows.size();
      file.seen = file.text;
      file.isHalfRead = false;
      file.hasChanged = false;
    }

    void apply(String change, Map<String, Integer> graph) {
      String edge = change.substring(change.indexOf(','));
      int copies = source.countsRepeats ? graph.getOrDefault(edge, 0) : 0;
      graph.put(edge, copies + (change.startsWith("add") ? 1 : -1));
      graph.values().removeIf(count -> count <= 0);
    }
  }
}
