package dev.linchpin.job.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectAndReportCommandsTest {
  @TempDir Path folder;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  private int run(String... args) {
    PrintStream realOut = System.out;
    PrintStream realErr = System.err;
    System.setOut(new PrintStream(out, true, UTF_8));
    System.setErr(new PrintStream(err, true, UTF_8));
    try {
      return Commands.execute(args);
    } finally {
      System.setOut(realOut);
      System.setErr(realErr);
    }
  }

  private String file(String text) throws IOException {
    return Files.writeString(folder.resolve("in"), text).toString();
  }

  @Test
  void inspectShowsTheReadingAndTheFirstChanges() throws IOException {
    String in = file("what;wer;wen;ts\nlink;a\u001b;b;1\npoke;b;c;2\nlink;c;d;3\n");
    assertThat(
            run(
                "inspect",
                in,
                "--fields",
                "op=what,source=wer,target=wen",
                "--ops",
                "link=add",
                "--time-unit",
                "ms",
                "--limit",
                "2"))
        .isEqualTo(3);
    assertThat(out.toString(UTF_8).lines())
        .satisfiesExactly(
            line -> assertThat(line).contains("semicolon-separated", "source='wer'"),
            line ->
                assertThat(line)
                    .isEqualTo("  add \"a\\u001B\" \"b\" time=1970-01-01T00:00:00.001Z"),
            line -> assertThat(line).contains("rejected", "in:3", "'poke'"));
  }

  @Test
  void inspectRejectsNoTimeThatARunWithoutTimeWindowsWouldPassOver() throws IOException {
    String in = file("from,to,time\na,b,09:30\n");
    assertThat(run("inspect", in)).isZero();
    assertThat(out.toString(UTF_8)).contains("add \"a\" \"b\"");
    assertThat(run("inspect", in, "--timed")).isEqualTo(1);
  }

  @Test
  void inspectShowsEdgeIdsAndCountsSkippedRows() throws IOException {
    String in = file("id,from,to\nc1,a,b\nc1,a,\n");
    assertThat(run("inspect", in, "--fields", "edge=id", "--ignore-ids", "")).isZero();
    assertThat(out.toString(UTF_8).lines().skip(1))
        .containsExactly(
            "  add \"a\" \"b\" edge=\"c1\"",
            "  remove edge=\"c1\"",
            "  add_vertex \"a\"",
            "  rows skipped so far: 1");
  }

  @Test
  void inspectTellsWrongUsageFromBadInput() throws IOException {
    assertThat(run("inspect", file("a,b\n"), "--columns", "source,colour")).isEqualTo(2);
    assertThat(run("inspect", folder.resolve("none").toString())).isEqualTo(1);
    assertThat(err.toString(UTF_8)).contains("--columns: 'colour'", "no such file");
  }

  @Test
  void reportWritesItsPageButNeverOverItsInput() throws IOException {
    String events = file("{\"type\":\"window.closed\",\"graph\":\"g\",\"window\":1}\n");
    Path page = folder.resolve("new/report.html");
    assertThat(run("report", events, "--output", page.toString())).isZero();
    assertThat(page).content(UTF_8).startsWith("<!doctype html>").doesNotContain(folder.toString());
    assertThat(run("report", events, "--output", events)).isEqualTo(2);
    assertThat(run("report", file("a,b\n"), "--output", page.toString())).isEqualTo(1);
    assertThat(page).content(UTF_8).startsWith("<!doctype html>");
  }

  @Test
  void reportReplacesAnEarlierReportButNoOtherPage() throws IOException {
    String events = file("{\"type\":\"window.closed\",\"graph\":\"g\",\"window\":1}\n");
    Path page = folder.resolve("report.html");
    assertThat(run("report", events, "--output", page.toString())).isZero();
    assertThat(run("report", events, "--output", page.toString())).isZero();

    Files.writeString(page, "<!doctype html><title>Sales</title>");
    assertThat(run("report", events, "--output", page.toString())).isEqualTo(1);
    assertThat(err.toString(UTF_8)).contains("report.html is not from an earlier report");
    assertThat(page).content(UTF_8).contains("Sales");
  }
}
