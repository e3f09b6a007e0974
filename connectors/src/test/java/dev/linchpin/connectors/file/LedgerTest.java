package dev.linchpin.connectors.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.connectors.source.Ending;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Unavailable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Across runs, every row is applied once. Each row here has its number as its source. */
class LedgerTest {
  @TempDir Path folder;

  private Ledger ledger = Ledger.EMPTY;
  private String runId = "";
  private String scheme = "";

  @Test
  void skipsAFileThatWasAppliedUnderAnyName() throws IOException {
    assertThat(run(file("monday", 0, 3))).containsExactly(0L, 1L, 2L);
    assertThat(run(file("monday", 0, 3), file("tuesday", 3, 5))).containsExactly(3L, 4L);
    assertThat(run(file("copy", 0, 3))).isEmpty();
  }

  @Test
  void appliesEqualFilesOfOneFolderOnceEach() throws IOException {
    assertThat(run(file("a", 0, 1), file("b", 0, 1))).containsExactly(0L, 0L);
    assertThat(run(file("a", 0, 1), file("b", 0, 1), file("c", 0, 1))).containsExactly(0L);
  }

  @Test
  void goesOnInAFileThatGrewAndStartsOverInOneThatWasReplaced() throws IOException {
    run(file("today", 0, 3));
    assertThat(run(file("today", 0, 5))).containsExactly(3L, 4L);
    assertThat(run(file("today", 10, 16))).containsExactly(10L, 11L, 12L, 13L, 14L, 15L);
  }

  @Test
  void resumesInTheMiddleOfAFile() throws IOException {
    List<Long> rows = new ArrayList<>(run(3, file("long", 0, 20_000)));
    assertThat(rows).hasSizeBetween(1, 19_999);

    assertThatThrownBy(() -> run(file("other", 0, 3))).hasMessageContaining("long; give that file");
    assertThatThrownBy(() -> run(file("long", 1, 20_000))).hasMessageContaining("read differently");

    rows.addAll(run(file("long", 0, 20_000)));
    assertThat(rows).isEqualTo(LongStream.range(0, 20_000).boxed().toList());
  }

  @Test
  void aFailoverOpensNoFileThatTheRunHasFinished() throws IOException {
    Path[] files = {file("gone", 0, 1), file("changed", 1, 2), file("equal", 0, 1)};
    assertThat(run(3, files)).containsExactly(0L, 1L);
    Files.delete(files[0]);
    file("changed", 7, 9);
    assertThat(attempt(Integer.MAX_VALUE, files)).containsExactly(0L);
  }

  @Test
  void aCopyLeavesItsOriginalFreeToGrow() throws IOException {
    run(file("today", 0, 3));
    assertThat(run(file("copy", 0, 3))).isEmpty();
    assertThat(run(file("today", 0, 4))).containsExactly(3L);
  }

  @Test
  void aRemoteFileIsFetchedAgainOnlyIfItMayHaveChanged() throws IOException {
    scheme = LakeFileSystem.SCHEME;
    Path monday = file("monday", 0, 3);
    assertThat(run(monday)).containsExactly(0L, 1L, 2L);
    int opened = LakeFileSystem.OPENED.get();
    assertThat(run(monday)).isEmpty();
    assertThat(LakeFileSystem.OPENED).hasValue(opened);

    assertThat(run(Files.setLastModifiedTime(monday, FileTime.fromMillis(5000)))).isEmpty();
    assertThat(run(file("copy", 0, 3))).isEmpty();
    assertThat(run(file("same size", 3, 6))).containsExactly(3L, 4L, 5L);
    assertThat(run(file("monday", 0, 4))).containsExactly(3L);
    scheme = "";
    assertThat(run(file("downloaded", 3, 6))).isEmpty();
  }

  @Test
  void aStoreThatFailsInTheMiddleOfAFileIsNoBadInput() throws IOException {
    scheme = LakeFileSystem.SCHEME;
    Path file = file("long", 0, 50_000);
    List<Long> rows = new ArrayList<>(run(3, file));
    LakeFileSystem.failsAt = 100_000;
    try {
      assertThatThrownBy(() -> run(file))
          .isInstanceOf(Unavailable.class)
          .hasMessageContaining("reset");
    } finally {
      LakeFileSystem.failsAt = Long.MAX_VALUE;
    }
    rows.addAll(run(file));
    assertThat(rows).isEqualTo(LongStream.range(0, 50_000).boxed().toList());
  }

  private Path file(String name, long from, long to) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        LongStream.range(from, to)
            .mapToObj(row -> row + ",x\n")
            .collect(Collectors.joining("", "source,target\n", "")));
  }

  private List<Long> run(Path... files) throws IOException {
    return run(Integer.MAX_VALUE, files);
  }

  private List<Long> run(int batchesKept, Path... files) throws IOException {
    runId += "+";
    return attempt(batchesKept, files);
  }

  /** Starts the same run again, and keeps what a checkpoint after so many batches would hold. */
  private List<Long> attempt(int batchesKept, Path... files) throws IOException {
    FileInput input =
        new FileInput(
            runId,
            null,
            0,
            List.of(),
            ReadOptions.defaults(),
            Arrays.stream(files).map(file -> scheme + file).toList(),
            null,
            ReadOptions.defaults(),
            new Windowing(Windowing.Clock.COUNT, 10, 0),
            FileInput.NEVER_LATE,
            true,
            128,
            Ending.LINGER);
    List<FileScanner.Batch> batches = new ArrayList<>();
    new FileScanner(input, ledger, batches::add).scan();
    List<Long> rows = new ArrayList<>();
    for (FileScanner.Batch batch : batches.subList(0, Math.min(batchesKept, batches.size()))) {
      ledger = batch.progress().apply(ledger);
      for (Inbound message : batch.messages()) {
        var columns = ((Inbound.Changes) message).columns();
        for (int row = 0; row < columns.size(); row++) {
          rows.add(columns.sources().number(row));
        }
      }
    }
    Ledger.Serializer stored = new Ledger.Serializer();
    ledger = stored.deserialize(stored.getVersion(), stored.serialize(ledger));
    return rows;
  }
}
