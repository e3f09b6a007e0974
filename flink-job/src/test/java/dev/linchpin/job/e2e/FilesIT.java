package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.SharedJvm;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Daily files and nightly exports, through the command line and a state folder. */
@ExtendWith(SharedJvm.class)
class FilesIT {
  private static final String DOWN = "op,source,target\nremove,a,b\n";
  private static final String UP = "op,source,target\nadd,a,b\n";
  private static final String RUN = "run --state-dir state --emit window --input ";

  private final Path folder = SharedJvm.FOLDER;

  @Test
  void aLinkThatGoesDownTwiceIsDownAndAFileInDoubtStopsTheRun() throws Exception {
    write("in/1-monday.csv", DOWN);
    write("in/2-tuesday.csv", UP);
    assertThat(ChildProcess.finished(folder, 0, RUN + "in").lines())
        .singleElement()
        .asString()
        .contains("\"edges\":1");
    write("wednesday.csv", DOWN);
    assertThat(ChildProcess.finished(folder, 0, RUN + "wednesday.csv").lines())
        .singleElement()
        .asString()
        .contains("\"edges\":0");

    Files.setLastModifiedTime(folder.resolve("in/2-tuesday.csv"), FileTime.fromMillis(5000));
    assertThat(ChildProcess.finished(folder, 1, RUN + "in").err())
        .contains("2-tuesday.csv", "--repeated-files skip", "--repeated-files apply");
    assertThat(ChildProcess.finished(folder, 0, RUN + "in --repeated-files skip").lines())
        .isEmpty();
  }

  @Test
  @Tag("long")
  void nightlyExportsMakeAWindowEachAndABadOneChangesNothing() throws Exception {
    String run = RUN + "in --snapshots --watch 50ms --checkpoint-interval 100ms --output out";
    write("in/links-1.csv", "source,target\na,b\nb,c\nc,a\n");
    try (ChildProcess job = ChildProcess.linchpin(folder, run)) {
      job.await("the first night", () -> windows().size() == 1);
      write("in/links-2.csv", "source,target\nb,a\nc,b\nc,d\n");
      job.await("the second night", () -> windows().size() == 2);
      write("in/links-3.csv", "source,target\na,b\n");
      assertThat(job.awaitExit(1).err())
          .contains("would remove 2 of the 3 edges", "--accept-snapshot 'in/links-3.csv'");
    }
    assertThat(windows().get(1)).contains("\"window\":2,\"changes\":2,\"vertices\":4,\"edges\":3");

    try (ChildProcess job =
        ChildProcess.linchpin(folder, run + " --accept-snapshot in/links-3.csv")) {
      job.await("the third night", () -> windows().size() == 3);
      job.stop(0);
    }
    assertThat(windows().get(2)).contains("\"window\":3,\"changes\":2,\"vertices\":4,\"edges\":1");
  }

  @Test
  void theNumbersInTheNamesOfSnapshotsCountByValue() throws Exception {
    write("in/links-9.csv", "source,target\na,b\nb,c\nc,a\n");
    write("in/links-10.csv", "source,target\na,b\nb,c\n");
    assertThat(ChildProcess.finished(folder, 0, "run --snapshots --emit window --input in").lines())
        .last()
        .asString()
        .contains("\"edges\":2");
  }

  @Test
  @Tag("long")
  void aCheckpointDoesNotWriteTheListOfAppliedFilesAgain() throws Exception {
    for (int i = 0; i < 3000; i++) {
      write("in/" + i + ".csv", "source,target\na," + i + "\n");
    }
    String run = RUN + "in --watch 50ms --window 3000 --checkpoint-interval 100ms --output out";
    try (ChildProcess job = ChildProcess.linchpin(folder, run)) {
      job.await("all files", () -> windows().size() == 1);
      long first = newestCheckpoint()[0];
      job.await("later checkpoints", () -> newestCheckpoint()[0] > first + 2);
      job.kill();
    }
    // The list has some 800,000 bytes. RocksDB's settings and its smallest tables are in there too.
    assertThat(newestCheckpoint()[1]).as("the bytes of one checkpoint alone").isLessThan(300_000);

    write("in/last.csv", DOWN);
    assertThat(ChildProcess.finished(folder, 0, RUN + "in --window 3000 --output out").err())
        .contains("1 change,");
  }

  @Test
  @Tag("long")
  void answersComeOnceThoughTheRunIsKilledAfterItsLastCheckpoint() throws Exception {
    write("in.csv", UP);
    write("questions", "{\"question\":\"summary\"}\n");
    String run = "run --state-dir state --input in.csv --queries questions --output out";
    ChildProcess.finished(folder, 0, run);
    ChildProcess.finished(folder, 0, run);
    assertThat(answers()).as("a run that follows a finished one asks again").hasSize(2);

    // That is all that a kill just before the end leaves undone.
    Files.writeString(folder.resolve("state/run-000002/saved"), "");
    assertThat(ChildProcess.finished(folder, 0, run).err()).contains("already asked");
    assertThat(answers()).hasSize(2);
  }

  private List<String> windows() throws IOException {
    return TestStream.committed(folder.resolve("out"));
  }

  private List<String> answers() throws IOException {
    return windows().stream().filter(line -> line.contains("\"answer\"")).toList();
  }

  /** Its number, and the bytes in its own folder. */
  private long[] newestCheckpoint() throws IOException {
    File jobs = folder.resolve("state/run-000001/checkpoints").toFile();
    return filesIn(jobs)
        .flatMap(FilesIT::filesIn)
        .filter(checkpoint -> new File(checkpoint, "_metadata").exists())
        .map(
            checkpoint ->
                new long[] {
                  Long.parseLong(checkpoint.getName().substring("chk-".length())),
                  filesIn(checkpoint).mapToLong(File::length).sum()
                })
        .max(Comparator.comparingLong(checkpoint -> checkpoint[0]))
        .orElse(new long[2]);
  }

  /** None if the job has just deleted the folder. */
  private static Stream<File> filesIn(File folder) {
    return Stream.ofNullable(folder.listFiles()).flatMap(Stream::of);
  }

  private void write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.move(
        Files.writeString(folder.resolve("draft"), text), file, StandardCopyOption.ATOMIC_MOVE);
  }
}
