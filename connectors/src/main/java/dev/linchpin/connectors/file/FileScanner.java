package dev.linchpin.connectors.file;

import dev.linchpin.connectors.common.EndOfInputAction;
import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.file.applied.AppliedFile;
import dev.linchpin.connectors.file.applied.AppliedFiles;
import dev.linchpin.connectors.file.applied.Checksums;
import dev.linchpin.connectors.file.applied.FilePlanner;
import dev.linchpin.connectors.file.applied.FileStep;
import dev.linchpin.connectors.json.QuestionJson;
import dev.linchpin.connectors.json.QuestionLineReader;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the inputs from end to end on a thread of its own, since a read may block. */
final class FileScanner {
  private final FileInput input;
  private final ProcessedFiles ledger;
  private final AppliedFiles applied;
  private final BatchWriter out;
  private final FileApplier files;
  private int inputsBegun;

  /** The ledger is as {@link ProcessedFiles#atStartOf} gives it. */
  FileScanner(
      FileInput input,
      ProcessedFiles ledger,
      AppliedFiles applied,
      Consumer<BatchWriter.Batch> batches) {
    this.input = input;
    this.ledger = ledger;
    this.applied = applied;
    out = new BatchWriter(batches);
    files = new FileApplier(input, applied, out, null);
  }

  void scan() throws IOException {
    WatchedFolder watch = input.watch();
    FolderWatcher follower =
        watch == null ? null : new FolderWatcher(input, watch, applied, out, ledger.times());
    ReadOptions initialOptions = input.initialOptions().withManyFiles(input.initial().size() > 1);
    ReadOptions options = input.options().withManyFiles(input.files().size() > 1);
    List<FileStep> initial = List.of();
    List<FileStep> stream = List.of();
    List<FileStep> halfRead = List.of();
    if (input.tracked()) {
      takeOverOldEntries();
      List<StoredFile> watched = follower == null ? List.of() : follower.firstLook();
      List<String> names = concat(input.initial(), input.files());
      int before = input.questions() == null ? 0 : 1;
      int done = Math.max(0, Math.min(names.size(), ledger.bookmark().inputs() - before));
      FilePlanner planner = planner(names, done, watched);
      initial = planner.plan(stored(input.initial(), done), initialOptions, /* initial= */ true);
      stream = planner.plan(stored(input.files(), done - input.initial().size()), options, false);
      halfRead = follower == null ? halfRead : follower.planHalfRead(planner);
      List<Inbound> abandoned = planner.abandonMissing();
      if (!abandoned.isEmpty()) {
        files.store(abandoned, UnaryOperator.identity());
      }
    }
    String questions = input.questions();
    if (questions != null && beginInput()) {
      boolean hasNews =
          stream.stream().anyMatch(FileStep::reads)
              || input.files().stream().anyMatch(PipeReader::isPipe);
      readQuestions(StoredFile.of(questions), hasNews);
    }
    readAll(input.initial(), initial, initialOptions, /* live= */ false);
    out.announceLastTime(input);
    out.send(Windowing.START);
    out.beginStream();
    if (follower != null) {
      follower.follow(halfRead);
    }
    readAll(input.files(), stream, options, input.maxDelay() != FileInput.NEVER_LATE);
    out.announceLastTime(input);
    boolean ends = input.ending() != EndOfInputAction.GO_IDLE;
    out.send(ends ? Long.MAX_VALUE : BatchWriter.NONE, this::afterEnd, /* last= */ true);
  }

  /** Where the job finishes by itself, nothing will tell the next that it did. */
  private ProcessedFiles afterEnd(ProcessedFiles before) {
    return switch (input.ending()) {
      case FINISH -> before.with(ProcessedFiles.Asked.NONE);
      case AWAIT_SAVEPOINT -> before.with(new ProcessedFiles.Asked(before.asked().content(), true));
      case GO_IDLE -> before;
    };
  }

  private void takeOverOldEntries() throws IOException {
    List<Inbound> entries = new ArrayList<>();
    for (AppliedFile old : ledger.oldEntries()) {
      entries.add(applied.add(old));
    }
    if (!entries.isEmpty()) {
      files.store(entries, UnaryOperator.identity());
    }
  }

  private FilePlanner planner(List<String> names, int done, List<StoredFile> watched) {
    List<String> identities = names.stream().map(Stores::identity).toList();
    List<String> listed = concat(identities, watched.stream().map(StoredFile::identity).toList());
    return new FilePlanner(
        applied, input.rules(), new HashSet<>(listed), identities.subList(0, done));
  }

  /** Those that are no pipes, but for the first so many names. */
  private static List<StoredFile> stored(List<String> names, int done) throws IOException {
    List<StoredFile> stored = new ArrayList<>();
    for (int i = Math.max(0, done); i < names.size(); i++) {
      if (!PipeReader.isPipe(names.get(i))) {
        stored.add(StoredFile.of(names.get(i)));
      }
    }
    return stored;
  }

  private void readAll(List<String> names, List<FileStep> steps, ReadOptions options, boolean live)
      throws IOException {
    Map<String, FileStep> inOrder = new HashMap<>();
    for (FileStep step : steps) {
      if (step.resumes()) {
        files.apply(step, UnaryOperator.identity());
      } else {
        inOrder.put(step.file().name(), step);
      }
    }
    for (String name : names) {
      if (beginInput()) {
        read(name, inOrder.get(name), options, live);
      }
    }
  }

  private void read(String name, @Nullable FileStep step, ReadOptions options, boolean live)
      throws IOException {
    if (step != null) {
      files.apply(step, finishingInput());
      return;
    }
    if (PipeReader.isPipe(name)) {
      if (input.rules().snapshots()) {
        throw new InputException(name, "--snapshots needs files, and this is a pipe");
      }
      if (input.tracked()) {
        files.store(List.of(applied.addPipe()), UnaryOperator.identity());
      }
      new PipeReader(input, out, inputsBegun).read(name, options, live);
    } else if (!input.tracked()) {
      files.applyUntracked(StoredFile.of(name), options, inputsBegun);
    }
    out.send(finishingInput());
  }

  /** Goes on to the next input. Returns false if this run finished it before a failover. */
  private boolean beginInput() {
    return ++inputsBegun > ledger.bookmark().inputs();
  }

  private UnaryOperator<ProcessedFiles> finishingInput() {
    ProcessedFiles.Bookmark moved = new ProcessedFiles.Bookmark(input.run(), inputsBegun);
    return before -> before.with(moved);
  }

  /** A run that completes one that was cut short asks only if the answers can be new. */
  private void readQuestions(StoredFile file, boolean hasNews) throws IOException {
    ProcessedFiles.Asked asked = new ProcessedFiles.Asked(checksumsOf(file), false);
    UnaryOperator<ProcessedFiles> finishing = finishingInput();
    if (!asked.content().isEmpty()
        && asked.content().equals(ledger.asked().content())
        && !(ledger.asked().atEnd() && hasNews)) {
      Diagnostics.say(file.name() + ": skipped, already asked");
      out.send(finishing);
      return;
    }
    try (InputStream in = file.open()) {
      QuestionLineReader lines =
          new QuestionLineReader(
              in, file.name(), QuestionJson.Defaults.waitingFor(input.questionWindow()));
      for (Inbound question = lines.next(); question != null; question = lines.next()) {
        out.add(List.of(question));
      }
    }
    out.send(before -> finishing.apply(before).with(asked));
  }

  private static String checksumsOf(StoredFile file) throws IOException {
    if (PipeReader.isPipe(file.name())) {
      return "";
    }
    try (InputStream in = file.open()) {
      return new Checksums(in).upTo(Long.MAX_VALUE);
    }
  }

  private static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
