package dev.linchpin.connectors.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.connectors.source.Ending;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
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
  private Ledger ledger = Ledger.EMPTY;
  private BlockingQueue<FileScanner.Batch> batches;
  private Thread scanner;

  @AfterEach
  void kill() throws Exception {
    if (scanner != null) {
      scanner.interrupt();
      scanner.join();
      Ledger.Serializer stored = new Ledger.Serializer();
      ledger = stored.deserialize(stored.getVersion(), stored.serialize(ledger));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", LakeFileSystem.SCHEME})
  void aNewNameIsANewFileUnlessAnOldOneWasMoved(String scheme) throws Exception {
    drop("b", 0, 2);
    start(scheme);
    assertThat(take(2)).containsExactly(0L, 1L);
    drop("a", 0, 2);
    assertThat(take(2)).containsExactly(0L, 1L);

    Files.delete(folder.resolve("a"));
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

  @Property(tries = 15, seed = "1")
  void killsAtAnyBatchLoseAndRepeatNothing(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    folder = Files.createTempDirectory("watched");
    elsewhere = Files.createTempDirectory("watched");
    ledger = Ledger.EMPTY;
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
    Arrivals arrivals = new Arrivals(new Watch(folder.toString(), 60_000, 0), file -> false);
    drop("a", 0, 1);
    Files.writeString(folder.resolve("b"), "1,");
    drop("c", 2, 3);
    assertThat(ripe(arrivals)).containsExactly("a");
    Files.writeString(folder.resolve("b"), "1,x\n");
    assertThat(ripe(arrivals)).containsExactly("a");
    assertThat(ripe(arrivals)).containsExactly("a", "b", "c");
    assertThat(new Arrivals(new Watch(folder + "/unmounted", 1, 0), file -> false).look())
        .isFalse();
  }

  @Test
  void eventTimeMovesBetweenLooksAndTheClockClosesAQuietFolder() {
    long now = 1_000_000;
    FolderClock clock = new FolderClock(SECONDS, 2000, 5000, Ledger.Times.NONE, now);
    assertThat(clock.watermark(false, false, now + 9000)).isEqualTo(FileScanner.NONE);
    LongStream.of(30_000, 10_000, 20_000, 20_500, 5000).forEach(clock::observe);
    assertThat(clock.watermark(true, false, now)).isEqualTo(17_999);
    assertThat(clock.watermark(false, true, now + 9000)).isEqualTo(FileScanner.NONE);
    assertThat(clock.watermark(false, false, now + 13_999)).isEqualTo(FileScanner.NONE);

    FolderClock restored = new FolderClock(SECONDS, 2000, 5000, clock.times(), now);
    assertThat(restored.watermark(false, false, now + 5000)).isEqualTo(30_999);
    LongStream.of(9 * now, 9 * now).forEach(restored::observe);
    assertThat(restored.watermark(true, false, now)).isEqualTo(now - 2001);
  }

  private List<String> ripe(Arrivals arrivals) throws IOException {
    assertThat(arrivals.look()).isTrue();
    return arrivals.ripe(System.currentTimeMillis()).stream()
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

  private void start(String scheme) {
    ReadOptions options = ReadOptions.defaults();
    FileInput input =
        new FileInput(
            "run",
            null,
            0,
            List.of(),
            options,
            List.of(),
            new Watch(scheme + folder, 5, 0),
            options,
            new Windowing(Windowing.Clock.COUNT, 10, 0),
            FileInput.NEVER_LATE,
            true,
            128,
            Ending.STAND_ASIDE);
    batches = new LinkedBlockingQueue<>();
    FileScanner files = new FileScanner(input, ledger, batches::add);
    scanner =
        new Thread(
            new FutureTask<>(
                () -> {
                  files.scan();
                  return null;
                }));
    scanner.start();
  }

  /** Takes batches, as a checkpoint would hold them, until they have had so many rows. */
  private List<Long> take(long count) throws InterruptedException {
    List<Long> rows = new ArrayList<>();
    while (rows.size() < count) {
      FileScanner.Batch batch = batches.poll(60, TimeUnit.SECONDS);
      assertThat(batch).as("a batch after %d rows", rows.size()).isNotNull();
      ledger = batch.progress().apply(ledger);
      for (Inbound message : batch.messages()) {
        var columns = ((Inbound.Changes) message).columns();
        IntStream.range(0, columns.size()).forEach(row -> rows.add(columns.sources().number(row)));
      }
    }
    return rows;
  }
}
