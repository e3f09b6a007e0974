package dev.linchpin.connectors.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.connectors.common.EndOfInputAction;
import dev.linchpin.connectors.file.BatchWriter.Batch;
import dev.linchpin.connectors.file.FileInput.WatchedFolder;
import dev.linchpin.connectors.file.applied.AppliedFile;
import dev.linchpin.connectors.file.applied.FileRules;
import dev.linchpin.connectors.file.applied.FileRules.Choice;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.state.ByteInput;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.StoredForm;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** The file source with its saved state, through runs, failovers and kills. */
final class SavedSource implements AutoCloseable {
  String scheme = "";
  ReadOptions options = ReadOptions.defaults();
  Choice repeated = Choice.STOP;
  Choice changed = Choice.STOP;
  boolean countsRepeats;
  boolean snapshots;
  List<String> accepted = List.of();
  String questions;
  boolean followsFinishedRun;
  Windowing windowing = new Windowing(Windowing.Clock.COUNT, 10, 0);
  ProcessedFiles processed = ProcessedFiles.EMPTY;
  long entryBytes;

  private final Map<Integer, byte[]> entries = new HashMap<>();
  private String runId = "";
  private BlockingQueue<Batch> batches;
  private FutureTask<Void> watching;
  private Thread scanner;

  /** The changes, questions and stages of a whole run, as text. */
  List<String> run(Path... files) throws IOException {
    return run(Integer.MAX_VALUE, files);
  }

  /** Keeps what a checkpoint after so many batches would hold. */
  List<String> run(int batchesKept, Path... files) throws IOException {
    runId += "+";
    return attempt(batchesKept, files);
  }

  /** Starts the same run again. */
  List<String> attempt(int batchesKept, Path... files) throws IOException {
    List<String> sent = new ArrayList<>();
    scan(files).stream().limit(batchesKept).forEach(batch -> sent.addAll(keep(batch)));
    return sent;
  }

  /** The batches of a new run, of which none is kept yet. */
  List<Batch> batchesOf(Path... files) throws IOException {
    runId += "+";
    return scan(files);
  }

  void watch(Path folder) throws IOException {
    close();
    runId += "+";
    batches = new LinkedBlockingQueue<>();
    FileScanner files = start(List.of(), new WatchedFolder(scheme + folder, 2, 0), batches);
    watching =
        new FutureTask<>(
            () -> {
              files.scan();
              return null;
            });
    scanner = new Thread(watching);
    scanner.start();
  }

  /** The next batch of a watched folder, or what stopped it. */
  Batch next() throws Exception {
    for (int polls = 0; polls < 12_000; polls++) {
      boolean hasEnded = watching.isDone();
      Batch batch = batches.poll(5, TimeUnit.MILLISECONDS);
      if (batch != null) {
        return batch;
      }
      try {
        assertThat(hasEnded ? watching.get() : null).isNull();
      } catch (ExecutionException e) {
        throw (Exception) e.getCause();
      }
    }
    throw new AssertionError("no batch came");
  }

  /** Keeps batches until they have had so many changes. */
  List<String> take(long count) throws Exception {
    List<String> sent = new ArrayList<>();
    while (sent.size() < count) {
      sent.addAll(keep(next()));
    }
    return sent;
  }

  List<String> keep(Batch batch) {
    processed = batch.state();
    List<String> sent = new ArrayList<>();
    for (Inbound message : batch.messages()) {
      if (message instanceof Inbound.FileEntry entry) {
        entries.put(entry.number(), entry.sealed());
        entryBytes += entry.sealed().length;
      } else if (message instanceof Inbound.Changes chunk) {
        var rows = chunk.columns();
        for (int row = 0; row < rows.size(); row++) {
          String op = rows.op(row).name().toLowerCase(Locale.ROOT);
          sent.add(op + "," + rows.sources().name(row) + "," + rows.targets().name(row));
        }
      } else if (message instanceof Inbound.SnapshotPart part) {
        sent.add(part.stage() + " " + part.rows().size());
      } else if (message instanceof Inbound.Ask) {
        sent.add("question");
      }
    }
    return sent;
  }

  /**
   * Makes the state one of format 2, in which this file has given what the one file so far did. So
   * a stand-in can show how that release read the file.
   */
  void becomeOldStateOf(Path file) throws IOException {
    ByteInput in = ChecksummedValue.open(entries.get(0));
    in.skipBytesToRead(Long.BYTES + Integer.BYTES);
    AppliedFile entry = new StoredForm<>(AppliedFile.class).read(in);
    AppliedFile old =
        new LegacyProcessedFiles.Entry(
                file.toString(),
                StoredFile.of(file.toString()).checksums(List.of(Long.MAX_VALUE)).get(0),
                entry.read().steps(),
                entry.read().changes(),
                entry.progress() == AppliedFile.Progress.WHOLE)
            .upgraded(0, Files.getLastModifiedTime(file).toMillis());
    entries.clear();
    ProcessedFiles none = ProcessedFiles.EMPTY;
    processed =
        new ProcessedFiles(0, List.of(old), none.questions(), none.position(), none.times());
  }

  byte[] storedSplit() throws IOException {
    return new ProcessedFiles.Serializer().serialize(processed);
  }

  /** Kills a watch. */
  @Override
  public void close() {
    if (scanner != null) {
      scanner.interrupt();
      while (scanner.isAlive()) {
        Thread.onSpinWait();
      }
    }
  }

  private List<Batch> scan(Path... files) throws IOException {
    close();
    BlockingQueue<Batch> all = new LinkedBlockingQueue<>();
    start(Arrays.stream(files).map(file -> scheme + file).toList(), null, all).scan();
    return List.copyOf(all);
  }

  private FileScanner start(List<String> files, WatchedFolder watch, BlockingQueue<Batch> out)
      throws IOException {
    boolean isLive = windowing.clock() == Windowing.Clock.EVENT;
    FileInput input =
        new FileInput(
            runId,
            questions,
            0,
            List.of(),
            options,
            files,
            watch,
            options,
            windowing,
            isLive ? 0 : FileInput.NEVER_LATE,
            true,
            new FileRules(repeated, changed, countsRepeats, snapshots),
            accepted,
            followsFinishedRun,
            128,
            watch == null ? EndOfInputAction.AWAIT_SAVEPOINT : EndOfInputAction.GO_IDLE);
    ProcessedFiles.Serializer stored = new ProcessedFiles.Serializer();
    processed = stored.deserialize(stored.getVersion(), storedSplit()).atStartOf(input);
    return new FileScanner(input, new BatchWriter(processed, entries.values(), out::add));
  }
}
