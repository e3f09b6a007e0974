package dev.linchpin.connectors.file;

import dev.linchpin.connectors.common.EndOfInputAction;
import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.file.FileInput.WatchedFolder;
import dev.linchpin.connectors.file.ProcessedFiles.RunPosition;
import dev.linchpin.connectors.file.ProcessedFiles.SentQuestions;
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
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the inputs from end to end on a thread of its own, since a read may block. */
final class FileScanner {
  private final FileInput input;
  private final BatchWriter out;
  private final FileApplier files;
  private int inputsBegun;

  /** The writer's state is as {@link ProcessedFiles#atStartOf} gives it. */
  FileScanner(FileInput input, BatchWriter out) {
    this.input = input;
    this.out = out;
    files = new FileApplier(input, out, null);
  }

  void scan() throws IOException {
    WatchedFolder watch = input.watch();
    FolderWatcher watcher = watch == null ? null : new FolderWatcher(input, watch, out);
    ReadOptions initialOptions = input.initialOptions().withManyFiles(input.initial().size() > 1);
    ReadOptions options = input.options().withManyFiles(input.files().size() > 1);
    String questions = input.questions();
    List<FileStep> initial = List.of();
    List<FileStep> stream = List.of();
    if (input.tracked()) {
      int done = Math.max(0, out.position.inputs() - (questions == null ? 0 : 1));
      FilePlanner planner = planner(done, watcher == null ? List.of() : watcher.firstScan());
      initial = planner.plan(stored(input.initial(), done), initialOptions, /* initial= */ true);
      stream =
          watcher == null
              ? planner.plan(stored(input.files(), done - input.initial().size()), options, false)
              : watcher.planHalfRead(planner);
      planner.abandonMissing();
    }
    if (questions != null && beginInput()) {
      boolean hasNewInput =
          (watcher == null && stream.stream().anyMatch(FileStep::reads))
              || input.files().stream().anyMatch(PipeReader::isPipe);
      readQuestions(StoredFile.of(questions), hasNewInput);
      finishInput();
    }
    readAll(input.initial(), initial, initialOptions, /* live= */ false);
    out.announceLastTime(input);
    out.send(Windowing.START, /* last= */ false);
    out.beginStream();
    if (watcher != null) {
      watcher.watch(stream);
    }
    readAll(input.files(), stream, options, input.maxDelay() != FileInput.NEVER_LATE);
    out.announceLastTime(input);
    // Where the job finishes by itself, nothing will tell the next that it did.
    out.questions =
        switch (input.ending()) {
          case FINISH -> SentQuestions.NONE;
          case AWAIT_SAVEPOINT -> new SentQuestions(out.questions.content(), true);
          case GO_IDLE -> out.questions;
        };
    boolean ends = input.ending() != EndOfInputAction.GO_IDLE;
    out.send(ends ? Long.MAX_VALUE : BatchWriter.NONE, /* last= */ true);
  }

  /** For a run that finished with so many of its files before a failover. */
  private FilePlanner planner(int done, List<StoredFile> watched) {
    List<String> names =
        Stream.concat(input.initial().stream(), input.files().stream())
            .map(Stores::identity)
            .toList();
    Set<String> listed = new HashSet<>(names);
    watched.forEach(file -> listed.add(file.identity()));
    return new FilePlanner(out.applied, input.rules(), listed, names.stream().limit(done).toList());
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
        files.apply(step);
        out.send();
      } else {
        inOrder.put(step.file().name(), step);
      }
    }
    for (String name : names) {
      if (beginInput()) {
        read(name, inOrder.get(name), options, live);
        finishInput();
      }
    }
  }

  private void read(String name, @Nullable FileStep step, ReadOptions options, boolean live)
      throws IOException {
    if (step != null) {
      files.apply(step);
    } else if (PipeReader.isPipe(name)) {
      if (input.rules().snapshots()) {
        throw new InputException(name, "--snapshots needs files, and this is a pipe");
      }
      if (input.tracked()) {
        out.applied.addPipe();
      }
      new PipeReader(input, out, inputsBegun).read(name, options, live);
    } else if (!input.tracked()) {
      files.applyUntracked(StoredFile.of(name), options, inputsBegun);
    }
  }

  /** Goes on to the next input. Returns false if this run finished it before a failover. */
  private boolean beginInput() {
    return ++inputsBegun > out.position.inputs();
  }

  private void finishInput() {
    out.position = new RunPosition(input.run(), inputsBegun);
    out.send();
  }

  /** A run that completes one that was cut short asks only if the answers can be new. */
  private void readQuestions(StoredFile file, boolean hasNewInput) throws IOException {
    String content =
        PipeReader.isPipe(file.name()) ? "" : file.checksums(List.of(Long.MAX_VALUE)).get(0);
    if (!content.isEmpty()
        && content.equals(out.questions.content())
        && !(out.questions.atEnd() && hasNewInput)) {
      Diagnostics.say(file.name() + ": skipped, already asked");
      return;
    }
    try (InputStream in = file.open()) {
      QuestionLineReader lines =
          new QuestionLineReader(
              in, file.name(), QuestionJson.Defaults.waitingFor(input.questionWindow()));
      for (Inbound question = lines.next(); question != null; question = lines.next()) {
        out.add(question);
      }
    }
    out.questions = new SentQuestions(content, false);
  }
}
