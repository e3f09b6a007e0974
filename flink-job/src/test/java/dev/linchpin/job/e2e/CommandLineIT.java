package dev.linchpin.job.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.SharedJvm;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.Writer;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The jar, run as a user runs it, in the C locale. */
@ExtendWith(SharedJvm.class)
class CommandLineIT {
  private final Path folder = SharedJvm.FOLDER;

  @Test
  void runsTheExample() throws Exception {
    Files.copy(Path.of("../examples/friends.csv"), folder.resolve("friends.csv"));
    ChildProcess run =
        ChildProcess.linchpin(folder, "run --input friends.csv --window 5").awaitExit(0);
    assertThat(run.lines())
        .allMatch(line -> line.startsWith("{\"type\":"))
        .last()
        .isEqualTo(
            "{\"type\":\"window.closed\",\"graph\":\"default\",\"window\":4,\"changes\":5,"
                + "\"vertices\":11,\"edges\":12,\"components\":2,\"largest_component\":6,"
                + "\"blocks\":2,\"bridges\":4,\"cut_vertices\":3}");
    assertThat(run.err().lines()).hasSize(2).last().asString().contains("20 changes, 4 windows");
  }

  @Test
  void givesTheSameBytesWhateverTheThreadsAndSubtasks() throws Exception {
    TestStream script = TestStream.of(30_000, 5, 2000);
    script.writeTo(folder.resolve("in.csv"));
    Files.writeString(folder.resolve("job.yaml"), "window: 5\nthreads: 4\nparallelism: 3\n");
    ChildProcess.finished(
        folder, 0, "run --input in.csv --config job.yaml --window 2500 --output out");
    TestStream.assertSameEvents(
        TestStream.committed(folder.resolve("out")), script.events(2500, 30_000));

    assertThat(ChildProcess.finished(folder, 1, "run --input in.csv --output out").err())
        .contains("out holds the output of another run");
  }

  @Test
  void rejectsBadRowsAndGoesOnOrStops() throws Exception {
    Files.writeString(
        folder.resolve("in.csv"), "op,source,target\nadd,Zo\u00eb,b\nfrob,b,c\nadd,b,c\n");
    ChildProcess run =
        ChildProcess.finished(folder, 3, "run --input in.csv --rejects bad --emit bridge");
    assertThat(run.lines()).hasSize(2).anyMatch(line -> line.contains("Zo\u00eb"));
    assertThat(TestStream.committed(folder.resolve("bad")))
        .singleElement()
        .asString()
        .contains("\"type\":\"input.rejected\"", "in.csv:3", "frob,b,c");

    ChildProcess strict =
        ChildProcess.finished(folder, 1, "run --input in.csv --strict --window 1 --emit window");
    assertThat(strict.lines()).hasSize(1);
    assertThat(strict.err().lines()).last().asString().contains("in.csv:3", "--strict");
  }

  @Test
  void saysInOneLineThatAFileCannotBeRead() throws Exception {
    Files.writeString(folder.resolve("in.csv"), "source,target\na,b\n");
    ChildProcess run =
        ChildProcess.finished(folder, 1, "run --input in.csv --window 1d --output out");
    assertThat(run.err().lines()).hasSizeLessThan(3).last().asString().contains("in.csv", "time");
  }

  @Test
  void appliesTheInitialGraphAndAnswersAFileOfQuestions() throws Exception {
    Files.writeString(folder.resolve("start.csv"), "source,target\na,b\nb,c\n");
    Files.writeString(
        folder.resolve("in.csv"),
        "op,source,target,time\nremove,a,c,2025-01-02T00:00:00Z\nadd,a,c,2025-01-01T00:00:00Z\n");
    Files.writeString(
        folder.resolve("ask.jsonl"),
        """
        {"id":"end","question":"separators","vertices":["a","c"]}
        {"id":"first","question":"is-bridge","vertices":["a","b"],"window":1}
        """);
    ChildProcess run =
        ChildProcess.finished(
            folder,
            0,
            "run --initial start.csv --input in.csv --window 1d --queries ask.jsonl --emit window");
    assertThat(run.lines()).hasSize(5);
    assertThat(run.lines().get(0)).contains("\"window\":0,\"changes\":2");
    assertThat(run.lines().get(2)).contains("\"window\":1,\"id\":\"first\"", "\"answer\":false");
    assertThat(run.lines().get(4))
        .contains("\"window\":2,\"id\":\"end\"", "{\"kind\":\"cut_vertex\",\"vertex\":\"b\"}");
  }

  @Test
  void followsStandardInputAndShowsMetricsOnTheDashboard() throws Exception {
    try (ChildProcess run =
        ChildProcess.linchpin(folder, "run --input - --emit window --web-ui 0")) {
      try (Writer in = run.process.outputWriter(UTF_8)) {
        in.write("a b\nb c\n");
        in.flush();
        run.await("a window while the input is open", () -> !run.lines().isEmpty());

        String dashboard = find("http://127\\.0\\.0\\.1:\\d+/\\w+", run.err());
        assertThat(get(dashboard + "/")).contains("Flink");
        String job = dashboard + "/jobs/" + find("\\p{XDigit}{32}", get(dashboard + "/jobs"));
        String vertex = find("\\p{XDigit}{32}(?=\",[^{]*\"name\":\"linchpin-graphs)", get(job));
        String metrics = job + "/vertices/" + vertex + "/metrics";
        run.await("metrics", () -> get(metrics).contains("linchpin.changes"));
        for (String name : List.of("late", "rebuilds", "windowLatencyMicros_p99", "memoryBytes")) {
          assertThat(get(metrics)).contains("linchpin." + name);
        }
        in.write("c a\n");
      }
      assertThat(run.awaitExit(0).lines()).last().asString().contains("\"edges\":3", "\"start\"");
    }
  }

  @Test
  @Tag("long")
  void leavesNothingInTheTemporaryFolder() throws Exception {
    Files.writeString(folder.resolve("in.csv"), "source,target\na,b\n");
    Path temporary =
        ChildProcess.linchpin(folder, "run --input in.csv --state-dir state")
            .awaitExit(0)
            .temporary;
    assertThat(temporary).isEmptyDirectory();

    try (ChildProcess killed = ChildProcess.linchpin(folder, "run --input - --emit window");
        ChildProcess query = ChildProcess.linchpin(folder, "query --state-dir state -")) {
      query.process.outputWriter(UTF_8).append("{\"question\":\"summary\"}\n").flush();
      killed.process.outputWriter(UTF_8).append("a b\nb c\n").flush();
      killed.await("a window", () -> !killed.lines().isEmpty());
      query.await("its folder", () -> temporary.toFile().list().length == 2);
      killed.kill();

      // The next command takes what the kill left, but not what is in use.
      ChildProcess.linchpin(folder, "query --state-dir state summary").awaitExit(0);
      assertThat(temporary.toFile().list())
          .singleElement()
          .asString()
          .contains("-" + query.process.pid() + "-");
      query.stop(143);
    }
    assertThat(temporary).isEmptyDirectory();
  }

  private static String get(String address) throws Exception {
    HttpRequest request = HttpRequest.newBuilder(URI.create(address)).build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body();
  }

  private static String find(String pattern, String text) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertThat(matcher.find()).as("%s in %s", pattern, text).isTrue();
    return matcher.group();
  }
}
