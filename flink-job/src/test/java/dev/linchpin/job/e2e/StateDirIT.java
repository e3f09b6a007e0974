package dev.linchpin.job.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.SharedJvm;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Runs that go on from one another, however the one before ended. */
@ExtendWith(SharedJvm.class)
class StateDirIT {
  private final Path folder = SharedJvm.FOLDER;

  @Test
  @Tag("long")
  void goesOnAfterAKillAndAfterCtrlC() throws Exception {
    int rows = 400_000;
    TestStream script = TestStream.of(rows, 4, 300);
    script.writeTo(folder.resolve("in.csv"));
    Path out = folder.resolve("out");
    String command =
        "run --input in.csv --window 7 --output out --state-dir state --emit component.split,window"
            + " --checkpoint-interval 100ms";
    List<String> expected =
        script.events(7, rows).stream()
            .filter(line -> line.contains("component.split") || line.contains("window.closed"))
            .toList();

    try (ChildProcess first = ChildProcess.linchpin(folder, command)) {
      first.await("some output", () -> !TestStream.committed(out).isEmpty());
    }
    int afterKill = TestStream.committed(out).size();
    assertThat(afterKill).isLessThan(expected.size());

    try (ChildProcess second = ChildProcess.linchpin(folder, command)) {
      second.await("the file to be resumed", () -> second.err().contains("going on after"));
      assertThat(second.stop(0).err()).contains("state saved");
    }
    ChildProcess.finished(folder, 0, command);
    TestStream.assertSameEvents(TestStream.committed(out), expected);
  }

  @Test
  void continuesWithTomorrowsFileAtAnotherParallelism() throws Exception {
    TestStream script = TestStream.of(6000, 9, 80);
    Path days = Files.createDirectory(folder.resolve("days"));
    String command = "run --input days --window 50 --output out --state-dir state";
    script.part(0, 3333).writeTo(days.resolve("monday.csv"));
    ChildProcess.finished(folder, 0, command);
    script.part(3333, 6000).writeTo(days.resolve("tuesday.csv"));
    assertThat(ChildProcess.finished(folder, 0, command + " --parallelism 3").err())
        .contains("monday.csv: skipped", "2,667 changes");

    List<String> expected = script.events(50, 3333, 6000);
    TestStream.assertSameEvents(TestStream.committed(folder.resolve("out")), expected);
    String last = expected.get(expected.size() - 1);
    String counts = last.substring(last.indexOf("\"vertices\""));
    assertThat(
            ChildProcess.finished(folder, 0, "query --state-dir state --graph g8 summary").lines())
        .singleElement()
        .asString()
        .endsWith("\"answer\":{" + counts + "}");
    assertThat(ChildProcess.finished(folder, 1, "query --state-dir state summary").err())
        .contains("several graphs", "g0");
  }

  @Test
  @Tag("long")
  void isReadWhileItRunsAndKeepsItsOpenWindowAtCtrlC() throws Exception {
    String command =
        "run --input - --window 4 --state-dir state --checkpoint-interval 50ms --emit window"
            + " --analyses components,biconnectivity,forest";
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      Writer in = run.process.outputWriter(UTF_8);
      in.write("source,target\na,b\nb,c\nc,a\nc,=SUM(A1)\nx,y\n");
      in.flush();
      run.await("a window", () -> !run.lines().isEmpty());
      assertThat(ChildProcess.finished(folder, 1, command).err()).contains("in use by another run");

      run.await("an answer", () -> query("is-cut-vertex c").contains("\"answer\":true"));
      assertThat(query("weak-spots --top 1")).contains("\"window\":1", "\"sides\":[");
      assertThat(ChildProcess.finished(folder, 1, "query --state-dir state connected a x").err())
          .isEqualToIgnoringNewLines("linchpin: graph 'default' has no vertex 'x'");
      run.stop(0);
    }
    ChildProcess.finished(folder, 0, "export --state-dir state --output tables");
    assertThat(Files.readAllLines(folder.resolve("tables/bridges.csv")))
        .containsExactly("graph,window,source,target", "default,1,'=SUM(A1),c");
    assertThat(Files.readAllLines(folder.resolve("tables/components.csv"))).hasSize(5);
    assertThat(Files.readAllLines(folder.resolve("tables/blocks.csv"))).hasSize(4);
    assertThat(Files.readAllLines(folder.resolve("tables/forest.csv"))).hasSize(4);

    try (ChildProcess next = ChildProcess.linchpin(folder, command)) {
      next.process.getOutputStream().close();
      assertThat(next.awaitExit(0).lines())
          .singleElement()
          .asString()
          .contains("\"window\":2,\"changes\":1,\"vertices\":6");
    }
  }

  @Test
  void refusesStateThatItCannotGoOnFromAndLeavesItAlone() throws Exception {
    // The second run supersedes the snapshot of the first, which stays in a table of its own.
    TestStream script = TestStream.of(90_000, 1, 30_000);
    String command = "run --input in.csv --state-dir state --emit window";
    for (TestStream part : List.of(script.part(0, 30_000), script.part(30_000, 90_000))) {
      part.writeTo(folder.resolve("in.csv"));
      ChildProcess.finished(folder, 0, command);
    }
    assertRefused(command + " --directed", "--directed is true in this run");

    Path options = folder.resolve("state/run-000002/options.properties");
    String recorded = Files.readString(options);
    Files.writeString(options, recorded.replace("format=3", "format=4"));
    assertRefused(command, "format 4, from a newer release");
    Files.writeString(options, recorded);

    List<Path> tables = files().stream().filter(file -> file.toFile().length() > 50_000).toList();
    assertThat(tables).hasSizeGreaterThan(1);
    for (Path table : tables) {
      byte[] whole = Files.readAllBytes(table);
      byte[] flipped = whole.clone();
      flipped[whole.length / 2] ^= 1;
      Files.write(table, flipped);
      assertRefused(command, "the saved state is damaged");
      Files.write(table, whole);
    }

    Files.delete(tables.get(0).resolveSibling("_metadata"));
    assertRefused(command, "the saved state is damaged");
  }

  private String query(String question) throws Exception {
    try (ChildProcess query =
        ChildProcess.linchpin(folder, "query --state-dir state " + question)) {
      query.process.waitFor();
      return String.join("\n", query.lines());
    }
  }

  private void assertRefused(String command, String message) throws Exception {
    Map<Path, Integer> before = contents();
    assertThat(ChildProcess.finished(folder, 1, command).err().lines())
        .singleElement()
        .asString()
        .contains(message);
    assertThat(contents()).isEqualTo(before);
  }

  private Map<Path, Integer> contents() throws IOException {
    Map<Path, Integer> hashes = new TreeMap<>();
    for (Path file : files()) {
      hashes.put(file, Arrays.hashCode(Files.readAllBytes(file)));
    }
    return hashes;
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> paths = Files.walk(folder.resolve("state"))) {
      return paths.filter(Files::isRegularFile).toList();
    }
  }
}
