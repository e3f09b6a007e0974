package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.SharedJvm;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * A graph that outgrows its budget, beside an unbroken run with room. Both tests go on from a state
 * folder that was saved after the first of {@link #writeDays}, and must never be written again.
 */
@ExtendWith(SharedJvm.class)
class SpillIT {
  private static final int ROWS_A_DAY = 3000;
  private static final int GROUPS = 1500;
  // Numbers, which sort first and by value, text, and what a spreadsheet must not run.
  private static final List<String> IDS = List.of("%d", "-%d", "u%d", "=%d", "zoë %d");

  private final Path folder = SharedJvm.FOLDER;

  @Test
  void format1GoesOnInATenthOfItsSizeAndIsExportedAndAskedAsWithRoom() throws Exception {
    String flags = " --window 100 --fields source=from,target=to";
    goOn("format-1/groups", flags, " --memory-budget 100k --parallelism 2");

    for (String state : List.of("roomy", "cold")) {
      ChildProcess.finished(
          folder,
          0,
          "export --state-dir %s --output %s-tables --format csv".formatted(state, state));
    }
    try (Stream<Path> files = Files.list(folder.resolve("cold-tables"))) {
      assertThat(files)
          .hasSize(6)
          .allSatisfy(
              file ->
                  assertThat(file)
                      .hasSameBinaryContentAs(
                          folder.resolve("roomy-tables").resolve(file.getFileName())));
    }
    assertThat(answers("cold")).hasSize(1 + GROUPS / 10).isEqualTo(answers("roomy"));
  }

  @Test
  void format2GoesOnWithEveryAnalysisEdgeIdsHubsAndExpiry() throws Exception {
    goOn(
        "format-2/groups",
        " --window 100ms --edge-ttl 4s --fields source=from,target=to,edge=link --directed"
            + " --parallel-edges --max-degree 4 --analyses components,biconnectivity,scc,forest,two-edge",
        " --memory-budget 600k");
  }

  private void goOn(String saved, String flags, String withoutRoom) throws Exception {
    FileUtils.copy(
        new org.apache.flink.core.fs.Path(Path.of("src/test/resources", saved).toUri()),
        new org.apache.flink.core.fs.Path(folder.resolve("cold").toUri()),
        /* executable= */ false);
    writeDays(folder.resolve("days"));
    List<String> unbroken =
        ChildProcess.finished(folder, 0, "run --input days --state-dir roomy" + flags).lines();
    ChildProcess resumed =
        ChildProcess.finished(folder, 0, "run --input days --state-dir cold" + flags + withoutRoom);

    assertThat(resumed.err()).contains("1.csv: skipped");
    int firstDay = 0;
    while (!unbroken.get(firstDay).contains("\"window\":" + (ROWS_A_DAY / 100 + 1) + ",")) {
      firstDay++;
    }
    TestStream.assertSameEvents(resumed.lines(), unbroken.subList(firstDay, unbroken.size()));
  }

  private List<String> answers(String state) throws Exception {
    try (ChildProcess query = ChildProcess.linchpin(folder, "query - --state-dir " + state)) {
      try (Writer in = query.process.outputWriter(StandardCharsets.UTF_8)) {
        in.write("{\"question\":\"weak-spots\",\"top\":30}\n");
        for (int group = 0; group < GROUPS; group += 10) {
          in.write("{\"question\":\"component\",\"vertices\":[\"u%d\"]}\n".formatted(group + 1));
        }
      }
      return query.awaitExit(0).lines();
    }
  }

  /** Changes within groups of five, a millisecond apart. */
  static void writeDays(Path days) throws IOException {
    Random random = new Random(1);
    Files.createDirectories(days);
    for (int day = 1; day <= 2; day++) {
      List<String> rows = new ArrayList<>(List.of("op,from,to,weight,time,link"));
      for (int row = 0; row < ROWS_A_DAY; row++) {
        int group = 1 + random.nextInt(GROUPS);
        rows.add(
            String.join(
                ",",
                random.nextInt(5) == 0 ? "remove" : "add",
                IDS.get(random.nextInt(5)).formatted(group),
                random.nextInt(1000) < 4 ? "0" : IDS.get(random.nextInt(5)).formatted(group),
                Double.toString(random.nextInt(40) / 10.0),
                Long.toString(1_700_000_000_000L + (day - 1L) * ROWS_A_DAY + row),
                "l" + random.nextInt(2 * ROWS_A_DAY)));
      }
      Files.write(days.resolve(day + ".csv"), rows);
    }
  }
}
