package dev.linchpin.job.cli;

import dev.linchpin.formats.reading.InputException;
import dev.linchpin.job.run.DiskFullDiagnostics;
import dev.linchpin.job.run.EarlierOutput;
import dev.linchpin.job.run.ExitStatus;
import dev.linchpin.report.Report;
import dev.linchpin.savedstate.WorkFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Draws a run from its events. */
@Command(
    name = "report",
    description = "Draw a run's events as one HTML page that needs no network.")
final class ReportCommand extends Subcommand {

  @Parameters(
      paramLabel = "EVENTS",
      description = "The output of a run: a file, a folder, or - for standard input.")
  private String events = "-";

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "The page to write, or - for standard output. Default: ${DEFAULT-VALUE}.")
  private Path output = Path.of("report.html");

  @Option(
      names = "--graph",
      paramLabel = "NAME",
      description = "Show only this graph. Default: those with the most events.")
  private @Nullable String graph;

  @Override
  public Integer call() throws InputException {
    try {
      if (output.toString().equals("-")) {
        spec.commandLine().getOut().append(page()).flush();
      } else {
        checkOutput();
        Files.writeString(output, page());
        spec.commandLine().getErr().println("Wrote " + output);
      }
      return ExitStatus.DONE;
    } catch (InputException e) {
      throw e;
    } catch (IOException e) {
      String cause = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      return ExitStatus.with(ExitStatus.FAILED, "cannot write " + output + ": " + cause);
    }
  }

  private void checkOutput() throws IOException {
    Path input = Path.of(events);
    require(!Files.isDirectory(output), "--output is a folder; name the page, such as report.html");
    require(
        !(Files.exists(output) && Files.exists(input) && Files.isSameFile(output, input)),
        "--output would overwrite the events");
    EarlierOutput.REPORT.requireReplaceable(output);
    Path folder = output.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
  }

  /** The events are read twice, so those of a pipe are kept in a file first. */
  private String page() throws IOException {
    Path input = Path.of(events);
    boolean standardInput = events.equals("-");
    if (!standardInput
        && (!Files.exists(input) || Files.isRegularFile(input) || Files.isDirectory(input))) {
      return Report.html(input, events, graph);
    }
    try (WorkFolder scratch = WorkFolder.temporary();
        InputStream in = standardInput ? System.in : Files.newInputStream(input)) {
      Path copy = scratch.path().resolve("events.jsonl");
      try {
        Files.copy(in, copy);
      } catch (IOException e) {
        DiskFullDiagnostics.rethrowIfCauseOf(e, DiskFullDiagnostics.temporaryFolder());
        throw e;
      }
      return Report.html(copy, standardInput ? "standard input" : events, graph);
    }
  }
}
