package dev.linchpin.job;

import dev.linchpin.connectors.feed.Diagnostics;
import dev.linchpin.core.internal.Internal;
import dev.linchpin.flink.internal.Fatal;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of both jars. */
@Internal
@Command(
    name = "linchpin",
    description = "Exact connectivity of changing graphs, on Apache Flink.",
    synopsisSubcommandLabel = "COMMAND")
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help; every command has its own.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] args) {
    int status = execute(args);
    if (!Cluster.isSubmitting()) {
      System.exit(status);
    } else if (status != Exit.DONE && status != Exit.REJECTED) {
      // Flink's client owns this process, and turns an exception into its own exit status.
      throw new Fatal("Linchpin did not finish; its message is above");
    }
  }

  static int execute(String... args) {
    Logging.configure();
    CommandLine commands = new CommandLine(new Main());
    Map<String, Supplier<Object>> all = commands();
    // Reading a command's annotations takes time, so the others are left out when one is named.
    all.forEach(
        (name, command) -> {
          if (args.length == 0 || !all.containsKey(args[0]) || name.equals(args[0])) {
            commands.addSubcommand(name, command.get());
          }
        });
    commands.getCommandSpec().version("linchpin " + version());
    return configure(commands)
        .setOut(new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8), true))
        .setErr(new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true))
        .setParameterExceptionHandler((e, unused) -> wrongUsage(e))
        .setExecutionExceptionHandler((e, command, parsed) -> Exit.report(e))
        .execute(args);
  }

  /** An id may start with {@code @}, so it does not name a file of arguments. */
  static CommandLine configure(CommandLine command) {
    return command.setExpandAtFiles(false).setUsageHelpWidth(100);
  }

  private static Map<String, Supplier<Object>> commands() {
    Map<String, Supplier<Object>> all = new LinkedHashMap<>();
    all.put("run", RunCommand::new);
    all.put("inspect", InspectCommand::new);
    all.put("query", QueryCommand::new);
    all.put("export", ExportCommand::new);
    all.put("report", ReportCommand::new);
    return all;
  }

  private static int wrongUsage(ParameterException e) {
    String hint = "see " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help";
    if (e instanceof UnmatchedArgumentException unknown && !unknown.getSuggestions().isEmpty()) {
      hint = "did you mean " + String.join(" or ", unknown.getSuggestions()) + "?";
    }
    Diagnostics.say(e.getMessage() + " (" + hint + ")");
    return Exit.WRONG_USAGE;
  }

  private static String version() {
    String version = Main.class.getPackage().getImplementationVersion();
    return version == null ? "(unpackaged)" : version;
  }
}
