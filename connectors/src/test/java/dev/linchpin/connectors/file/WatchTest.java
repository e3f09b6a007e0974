package dev.linchpin.connectors.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.connectors.file.FileInput.WatchedFolder;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.formats.reading.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each row of a watched folder is applied once. Each row here has its number as its source. */
class WatchTest {
  private static final Windowing SECONDS = new Windowing(Windowing.Clock.EVENT, 1000, 0);

  @TempDir Path folder;
  @TempDir Path elsewhere;
  private SavedSource source = new SavedSource();

  @AfterEach
  void kill() {
    source.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", LakeFileSystem.SCHEME})
  void aNewNameIsANewFileUnlessAnOldOneWasMoved(String scheme) throws Exception {
    drop("b", 0, 2);
    start(scheme);
    assertThat(take(2)).containsExactly(0L, 1L);
    drop("a", 0, 2);
    assertThat(take(2)).containsExactly(0L, 1L);

    Files.move(folder.resolve("b"), Files.createDirectory(folder.resolve("done")).resolve("b"));
    drop("c.tmp", 9, 10);
    drop("x", 2, 3);
    assertThat(take(1)).containsExactly(2L);

    kill();
    Files.setLastModifiedTime(folder.resolve("x"), FileTime.fromMillis(1000));
    drop("y", 0, 2);
    drop("z", 3, 4);
    start(scheme);
    assertThat(take(3)).containsExactly(0L, 1L, 3L);
    drop("z", 3, 5);
    assertThat(take(1)).containsExactly(4L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", LakeFileSystem.SCHEME})
  void aFileIsReadOnceItIsCommitted(String scheme) throws Exception {
    Path log = Files.createDirectories(folder.resolve("out/_spark_metadata"));
    drop("part-0", 0, 1);
    Files.move(folder.resolve("part-0"), folder.resolve("out/part-0"));
    drop("_part-1.csv_tmp_5d0c", 1, 2);
    drop("x", 2, 3);
    start(scheme);
    assertThat(take(1)).containsExactly(2L);
    Path batch = Files.writeString(log.resolve(".0.tmp"), "v1\n{\"path\":\"s3://b/out/part-0\"}");
    Files.move(batch, log.resolve("0"));
    assertThat(take(1)).containsExactly(0L);
    Files.move(folder.resolve("_part-1.csv_tmp_5d0c"), folder.resolve("part-1.csv"));
    assertThat(take(1)).containsExactly(1L);
  }

  @Property(tries = 4)
  void killsAtAnyBatchLoseAndRepeatNothing(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    folder = Files.createTempDirectory("watched");
    elsewhere = Files.createTempDirectory("watched");
    source = new SavedSource();
    List<Long> rows = new ArrayList<>();
    long written = 0;
    try {
      for (int round = 0; round < 6; round++) {
        // A name may sort before that of the file that is half read.
        long from = written;
        written += 1 + random.nextInt(15_000);
        drop(random.nextInt(1000) + "-" + round, from, written);
        start(seed % 2 == 0 ? "" : LakeFileSystem.SCHEME);
        rows.addAll(
            take(round == 5 ? written - rows.size() : 1 + random.nextLong(written - rows.size())));
        kill();
      }
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
      FileUtils.deleteDirectory(elsewhere.toFile());
    }
    assertThat(rows.stream().sorted().toList())
        .isEqualTo(LongStream.range(0, written).boxed().toList());
  }

  @Test
  void aFileThatStillChangesHoldsBackThoseAfterIt() throws IOException {
    NewFileDetector detector =
        new NewFileDetector(new WatchedFolder(folder.toString(), 60_000, 0), file -> false);
    drop("a", 0, 1);
    Files.writeString(folder.resolve("b"), "1,");
    drop("c", 2, 3);
    assertThat(stableFiles(detector)).containsExactly("a");
    Files.writeString(folder.resolve("b"), "1,x\n");
    assertThat(stableFiles(detector)).containsExactly("a");
    assertThat(stableFiles(detector)).containsExactly("a", "b", "c");
    assertThat(
            new NewFileDetector(new WatchedFolder(folder + "/unmounted", 1, 0), file -> false)
                .scan())
        .isFalse();
  }

  @Test
  void aFileThatReturnsToAnEarlierContentIsApplied() throws Exception {
    start("");
    for (int turn = 0; turn < 4; turn++) {
      Path next =
          Files.writeString(elsewhere.resolve("now"), "source,target\n" + turn % 2 + ",x\n");
      Files.setLastModifiedTime(next, FileTime.fromMillis(1000L * (turn + 1)));
      Files.move(next, folder.resolve("now"), StandardCopyOption.ATOMIC_MOVE);
      assertThat(take(1)).containsExactly(turn % 2L);
    }
  }

  @Test
  void snapshotsThatComeTogetherGoByTheValuesOfTheirNumbers() throws Exception {
    drop("links-9", 0, 3);
    drop("links-10", 0, 2);
    source.snapshots = true;
    start("");
    assertThat(source.take(6)).containsSubsequence("FIRST_ROWS 3", "FIRST_ROWS 2");
  }

  @Test
  void aFileThatTurnsOutUnreadableLeavesNothingAndCanBeRemoved() throws Exception {
    drop("a", 0, 50_000);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      Files.copy(folder.resolve("a"), out);
    }
    Files.write(folder.resolve("a"), Arrays.copyOf(packed.toByteArray(), packed.size() - 500));
    start("");
    assertThatThrownBy(() -> take(1)).isInstanceOf(InputException.class);
    Files.delete(folder.resolve("a"));
    drop("b", 7, 8);
    start("");
    assertThat(take(1)).containsExactly(7L);
  }

  @Test
  void aFileThatMayEndInHalfALineMustRestLonger() throws IOException {
    NewFileDetector detector =
        new NewFileDetector(new WatchedFolder(folder.toString(), 1000, 0), file -> false);
    assertThat(detector.scan()).isTrue();
    assertThat(detector.stableFiles(0)).isEmpty();
    Files.writeString(folder.resolve("a"), "{\"source\":1,\"target\":2}");
    Files.write(folder.resolve("b"), new byte[] {31, -117, 0, 0, 65});
    Files.writeString(folder.resolve("c"), "1,2\n3,4");
    drop("d", 2, 3);
    assertThat(detector.scan()).isTrue();
    assertThat(detector.stableFiles(1000)).isEmpty();
    assertThat(detector.stableFiles(2000)).hasSize(2);
    assertThat(detector.stableFiles(11_000)).hasSize(4);
  }

  @Test
  void eventTimeMovesBetweenScansAndTheClockClosesAQuietFolder() {
    long now = 1_000_000;
    Set<String> none = Set.of();
    FolderClock clock = new FolderClock(SECONDS, 2000, 5000, ProcessedFiles.EventTimes.NONE, now);
    assertThat(clock.watermark(none, none, now + 9000)).isEqualTo(BatchWriter.NONE);
    LongStream.of(30_000, 10_000, 20_000, 20_500, 5000).forEach(clock::observe);
    assertThat(clock.watermark(Set.of("a"), none, now)).isEqualTo(17_999);
    assertThat(clock.watermark(none, Set.of("b"), now + 9000)).isEqualTo(BatchWriter.NONE);
    assertThat(clock.watermark(none, none, now + 13_999)).isEqualTo(BatchWriter.NONE);

    FolderClock restored = new FolderClock(SECONDS, 2000, 5000, clock.times(), now);
    assertThat(restored.watermark(none, none, now + 5000)).isEqualTo(30_999);
    LongStream.of(9 * now, 9 * now).forEach(restored::observe);
    assertThat(restored.watermark(Set.of("c"), none, now)).isEqualTo(now - 2001);
  }

  @Test
  void eventTimePassesNoFileThatWaitsYetMovesWhileFilesKeepComing() {
    FolderClock clock = new FolderClock(SECONDS, 0, 5000, ProcessedFiles.EventTimes.NONE, 0);
    long now = 1_000_000;
    LongStream.of(10_000, 10_000).forEach(clock::observe);
    assertThat(clock.watermark(Set.of("a"), Set.of("b", "c"), now)).isEqualTo(BatchWriter.NONE);
    LongStream.of(20_000, 20_000).forEach(clock::observe);
    assertThat(clock.watermark(Set.of("b"), Set.of("c"), now)).isEqualTo(BatchWriter.NONE);
    assertThat(clock.watermark(Set.of("c"), Set.of("d"), now)).isEqualTo(9999);
    assertThat(clock.watermark(Set.of("d"), Set.of("e"), now)).isEqualTo(19_999);
  }

  private List<String> stableFiles(NewFileDetector detector) throws IOException {
    assertThat(detector.scan()).isTrue();
    return detector.stableFiles(System.currentTimeMillis()).stream()
        .map(file -> Path.of(file.name()).getFileName().toString())
        .toList();
  }

  /** Each file has a time of its own, long ago. */
  private void drop(String name, long from, long to) throws IOException {
    String rows =
        LongStream.range(from, to)
            .mapToObj(row -> row + ",x\n")
            .collect(Collectors.joining("", "source,target\n", ""));
    Path file = Files.writeString(elsewhere.resolve(name), rows);
    Files.setLastModifiedTime(
        file, FileTime.fromMillis(1000L * (Math.floorMod(name.hashCode(), 100_000) + to + 2)));
    Files.move(file, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }

  private void start(String scheme) throws IOException {
    source.scheme = scheme;
    source.watch(folder);
  }

  private List<Long> take(long count) throws Exception {
    return source.take(count).stream().map(row -> Long.valueOf(row.split(",", -1)[1])).toList();
  }
}
