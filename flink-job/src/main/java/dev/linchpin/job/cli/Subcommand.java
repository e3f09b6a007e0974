package dev.linchpin.job.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What every command has: its help, and a way to refuse its arguments. */
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = -4,
      description = "Show this help.")
  boolean help;

  final void require(boolean condition, String problem) {
    if (!condition) {
      throw new ParameterException(spec.commandLine(), problem);
    }
  }

  /** Takes an {@link IllegalArgumentException} of the parser for wrong usage. */
  final <T> T parse(Supplier<T> parser) {
    try {
      return parser.get();
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }

  /** A command that reads saved state. */
  abstract static class OnState extends Subcommand {
    @Option(
        names = "--state-dir",
        required = true,
        order = -3,
        paramLabel = "DIR",
        description = "The folder that a run keeps its state in.")
    Path stateDir = Path.of("");
  }
}
