package dev.linchpin.job.cli;

import dev.linchpin.connectors.console.StandardOutput;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.job.run.DiskFullDiagnostics;
import dev.linchpin.job.run.ExitStatus;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The root command, which hands over to the one that is named. */
@Command(
    name = "linchpin",
    description = "Exact connectivity of changing graphs, on Apache Flink.",
    synopsisSubcommandLabel = "COMMAND")
public final class Commands {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help; every command has its own.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  private Commands() {}

  /** Runs a command line, and returns its exit status. */
  public static int execute(String... args) {
    Logging.configure();
    CommandLine commands = new CommandLine(new Commands());
    Map<String, Supplier<Object>> all = commands();
    // Reading a command's annotations takes time, so the others are left out when one is named.
    all.forEach(
        (name, command) -> {
          if (args.length == 0 || !all.containsKey(args[0]) || name.equals(args[0])) {
            commands.addSubcommand(name, command.get());
          }
        });
    String version = Commands.class.getPackage().getImplementationVersion();
    commands.getCommandSpec().version("linchpin " + Objects.toString(version, "(unpackaged)"));
    int status =
        configure(commands)
            .setOut(new PrintWriter(System.out, true, StandardCharsets.UTF_8))
            .setErr(new PrintWriter(System.err, true, StandardCharsets.UTF_8))
            .setParameterExceptionHandler((e, unused) -> wrongUsage(e))
            .setExecutionExceptionHandler((e, command, parsed) -> failed(e))
            .execute(args);
    // A PrintStream hides its errors. Of a pipe, an error only means that the reader had enough.
    return status != ExitStatus.FAILED && System.out.checkError() && !StandardOutput.isPipe()
        ? ExitStatus.with(ExitStatus.FAILED, "cannot write to standard output; is its disk full?")
        : status;
  }

  /** The commands name their own outputs, and all else that they write is temporary. */
  private static int failed(Exception failure) {
    try {
      DiskFullDiagnostics.rethrowIfCauseOf(failure, DiskFullDiagnostics.temporaryFolder());
    } catch (FatalException named) {
      return ExitStatus.report(named);
    }
    return ExitStatus.report(failure);
  }

  /** An id may start with {@code @}, so it does not name a file of arguments. */
  static CommandLine configure(CommandLine command) {
    return command.setExpandAtFiles(false).setUsageHelpWidth(100);
  }

  private static Map<String, Supplier<Object>> commands() {
    Map<String, Supplier<Object>> all = new LinkedHashMap<>();
    all.put("run", RunCommand::spec);
    all.put("inspect", InspectCommand::spec);
    all.put("query", QueryCommand::spec);
    all.put("export", ExportCommand::new);
    all.put("report", ReportCommand::new);
    return all;
  }

  private static int wrongUsage(ParameterException e) {
    String hint = "see " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help";
    if (e instanceof UnmatchedArgumentException unknown && !unknown.getSuggestions().isEmpty()) {
      hint = "did you mean " + String.join(" or ", unknown.getSuggestions()) + "?";
    }
    return ExitStatus.with(ExitStatus.WRONG_USAGE, e.getMessage() + " (" + hint + ")");
  }
}
