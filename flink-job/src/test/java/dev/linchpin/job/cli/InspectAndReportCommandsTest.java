package dev.linchpin.job.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class InspectAndReportCommandsTest {
  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int run(Object command, String... args) {
    return new CommandLine(command)
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(args);
  }

  private String file(String text) throws IOException {
    return Files.writeString(folder.resolve("in"), text).toString();
  }

  @Test
  void inspectShowsTheReadingAndTheFirstChanges() throws IOException {
    String in = file("what;wer;wen;ts\nlink;a\u001b;b;1\npoke;b;c;2\nlink;c;d;3\n");
    assertThat(
            run(
                new InspectCommand(),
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
    assertThat(out.toString().lines())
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
    assertThat(run(new InspectCommand(), in)).isZero();
    assertThat(out.toString()).contains("add \"a\" \"b\"");
    assertThat(run(new InspectCommand(), in, "--timed")).isEqualTo(1);
  }

  @Test
  void inspectShowsEdgeIdsAndCountsSkippedRows() throws IOException {
    String in = file("id,from,to\nc1,a,b\nc1,a,\n");
    assertThat(run(new InspectCommand(), in, "--fields", "edge=id", "--ignore-ids", "")).isZero();
    assertThat(out.toString().lines().skip(1))
        .containsExactly(
            "  add \"a\" \"b\" edge=\"c1\"",
            "  remove edge=\"c1\"",
            "  add_vertex \"a\"",
            "  rows skipped so far: 1");
  }

  @Test
  void inspectTellsWrongUsageFromBadInput() throws IOException {
    assertThat(run(new InspectCommand(), file("a,b\n"), "--columns", "source,colour")).isEqualTo(2);
    assertThat(run(new InspectCommand(), folder.resolve("none").toString())).isEqualTo(1);
    assertThat(err.toString()).contains("--columns: 'colour'", "no such file");
  }

  @Test
  void reportWritesItsPageButNeverOverItsInput() throws IOException {
    String events = file("{\"type\":\"window.closed\",\"graph\":\"g\",\"window\":1}\n");
    Path page = folder.resolve("new/report.html");
    assertThat(run(new ReportCommand(), events, "--output", page.toString())).isZero();
    assertThat(page).content(UTF_8).startsWith("<!doctype html>").doesNotContain(folder.toString());
    assertThat(run(new ReportCommand(), events, "--output", events)).isEqualTo(2);
    assertThat(run(new ReportCommand(), file("a,b\n"), "--output", page.toString())).isEqualTo(1);
    assertThat(page).content(UTF_8).startsWith("<!doctype html>");
  }

  @Test
  void reportReplacesAnEarlierReportButNoOtherPage() throws IOException {
    String events = file("{\"type\":\"window.closed\",\"graph\":\"g\",\"window\":1}\n");
    Path page = folder.resolve("report.html");
    assertThat(run(new ReportCommand(), events, "--output", page.toString())).isZero();
    assertThat(run(new ReportCommand(), events, "--output", page.toString())).isZero();

    Files.writeString(page, "<!doctype html><title>Sales</title>");
    assertThat(run(new ReportCommand(), events, "--output", page.toString())).isEqualTo(1);
    assertThat(err.toString()).contains("report.html is not from an earlier report");
    assertThat(page).content(UTF_8).contains("Sales");
  }
}
