package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.SharedJvm;
import dev.linchpin.job.e2e.harness.TestStream;
import dev.linchpin.job.export.DuckDb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** State folders that go on with shards, beside an unbroken run with none. */
@ExtendWith(SharedJvm.class)
class ShardsIT {
  private static final Path STORED = Path.of("src/test/resources").toAbsolutePath();
  private static final String RUN =
      "run --input days --window 1d --edge-ttl 2d --directed --parallel-edges --drop-isolated"
          + " --analyses components,biconnectivity,scc,forest --assume latest-weight";

  private final Path folder = SharedJvm.FOLDER;
  private List<String> afterTuesday;

  @BeforeEach
  void runUnbroken() throws Exception {
    copy("format-1/days", "days");
    afterTuesday = TestStream.after(2, ChildProcess.finished(folder, 0, RUN).lines());
  }

  @Test
  void format1IsTakenUpAndCanThenBeAskedAndExported() throws Exception {
    copy("format-1/files", "old");
    ChildProcess resumed =
        ChildProcess.finished(folder, 0, RUN + " --state-dir old --shards 3 --parallelism 2");
    TestStream.assertSameEvents(resumed.lines(), afterTuesday);
    assertThat(resumed.err()).contains("is too sparse for --shards to pay");

    String last = afterTuesday.get(afterTuesday.size() - 1);
    String asked = "query --state-dir old --graph " + TestStream.graphOf(last);
    assertThat(ChildProcess.finished(folder, 0, asked + " summary").lines().get(0))
        .contains(last.substring(last.indexOf("\"vertices\"")));
    assertThat(ChildProcess.finished(folder, 1, asked + " path a b").err())
        .contains("path cannot be answered with --shards");
    assertThat(ChildProcess.finished(folder, 0, "export --state-dir old --output tables").err())
        .contains("the column edges is left empty");
    assertThat(Files.readAllLines(folder.resolve("tables/component_stats.csv")).get(1))
        .matches(".*,\\d+,,\\d+,\\d+");
    assertThat(
            DuckDb.rows(
                "SELECT count(edges) FROM %s", folder.resolve("tables/component_stats.parquet")))
        .containsExactly(List.of(0L));
    assertThat(ChildProcess.finished(folder, 1, RUN + " --state-dir old").err())
        .contains("--shards is none in this run, but the state was saved with 3");
  }

  /** Saved by a run on Monday's file and then one on Tuesday's. It must never be written again. */
  @Test
  void format2GoesOnAtAnotherParallelism() throws Exception {
    copy("format-2/shards", "sharded");
    ChildProcess resumed =
        ChildProcess.finished(folder, 0, RUN + " --state-dir sharded --shards 4 --parallelism 3");
    TestStream.assertSameEvents(resumed.lines(), afterTuesday);
  }

  private void copy(String stored, String name) throws IOException {
    FileUtils.copy(
        new org.apache.flink.core.fs.Path(STORED.resolve(stored).toUri()),
        new org.apache.flink.core.fs.Path(folder.resolve(name).toUri()),
        /* executable= */ false);
  }
}
