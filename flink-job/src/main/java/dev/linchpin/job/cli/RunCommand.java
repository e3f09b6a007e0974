package dev.linchpin.job.cli;

import dev.linchpin.job.plan.ConfigFile;
import dev.linchpin.job.plan.FlagValues;
import dev.linchpin.job.plan.RunFlags;
import dev.linchpin.job.plan.RunPlan;
import dev.linchpin.job.plan.SettingFlags;
import dev.linchpin.job.run.ExitStatus;
import dev.linchpin.job.run.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** Puts the flags and the config files together, and starts the run. */
@Command(
    name = "run",
    sortOptions = false,
    customSynopsis = "linchpin run --input SOURCE [--output SINK] [options]",
    description = "Read edge changes, and emit what they change in the graphs' structure.")
final class RunCommand implements Callable<Integer> {
  private static final List<String> LOG_LEVELS = List.of("off", "error", "warn", "info", "debug");

  @Spec private @Nullable CommandSpec spec;
  @Mixin HelpFlag help = new HelpFlag();
  @Mixin private RunFlags flags = new RunFlags();

  /** The command, with all of its flags. */
  static CommandSpec spec() {
    return SettingFlags.addTo(CommandSpec.forAnnotatedObject(new RunCommand()));
  }

  @Override
  public Integer call() {
    RunPlan plan = plan(Objects.requireNonNull(spec).commandLine());
    try {
      return new Run(plan).execute();
    } catch (Exception e) {
      return ExitStatus.report(e, plan.config.secrets());
    }
  }

  private RunPlan plan(CommandLine command) {
    try {
      ConfigFile config = ConfigFile.load(flags.config);
      CommandSpec parsed =
          config.flags().isEmpty() ? command.getCommandSpec() : over(config, command);
      RunFlags all = ((RunCommand) parsed.userObject()).flags;
      if (all.logLevel != null) {
        Logging.setLevel(FlagValues.of("--log-level", all.logLevel, LOG_LEVELS, level -> level));
      }
      return new RunPlan(all, SettingFlags.read(parsed), config);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command, e.getMessage(), e);
    }
  }

  /** Parses the arguments again, with the files' settings as further flags. */
  private static CommandSpec over(ConfigFile config, CommandLine command) {
    ParseResult given = command.getParseResult();
    List<String> arguments = new ArrayList<>();
    config
        .flags()
        .forEach(
            (name, values) -> {
              FlagValues.require(
                  !name.matches("config|help")
                      && command.getCommandSpec().findOption("--" + name) != null,
                  "the config file sets '%s', which is not an option".formatted(name));
              if (name.equals("web-ui") && values.get(0).matches("true|false")) {
                boolean wanted = values.contains("true") && !given.hasMatchedOption("--web-ui");
                arguments.addAll(wanted ? List.of("--web-ui") : List.of());
              } else if (!given.hasMatchedOption("--" + name)) {
                values.forEach(value -> arguments.add("--" + name + "=" + value));
              }
            });
    List<String> original = given.originalArgs();
    arguments.addAll(original.subList(original.indexOf("run") + 1, original.size()));
    CommandSpec again = spec();
    Commands.configure(new CommandLine(again))
        .setCommandName("linchpin run")
        .parseArgs(arguments.toArray(String[]::new));
    return again;
  }
}
