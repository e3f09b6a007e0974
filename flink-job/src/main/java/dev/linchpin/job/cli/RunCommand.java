package dev.linchpin.job.cli;

import dev.linchpin.core.internal.spi.option.Syntax;
import dev.linchpin.job.plan.ConfigFile;
import dev.linchpin.job.plan.FlagValues;
import dev.linchpin.job.plan.RunFlags;
import dev.linchpin.job.plan.RunPlan;
import dev.linchpin.job.plan.SettingFlags;
import dev.linchpin.job.run.ExitStatus;
import dev.linchpin.job.run.Run;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** Puts the flags and the config files together, and starts the run. */
@Command(
    name = "run",
    sortOptions = false,
    customSynopsis = "linchpin run --input SOURCE [--output SINK] [options]",
    description = "Read edge changes, and emit what they change in the graphs' structure.")
final class RunCommand extends Subcommand {
  private static final List<String> LOG_LEVELS = List.of("off", "error", "warn", "info", "debug");

  @Mixin private RunFlags flags = new RunFlags();

  /** The command, with all of its flags. */
  static CommandSpec spec() {
    return SettingFlags.addTo(CommandSpec.forAnnotatedObject(new RunCommand()));
  }

  @Override
  public Integer call() {
    RunPlan plan = parse(this::plan);
    try {
      return new Run(plan).execute();
    } catch (Exception e) {
      return ExitStatus.report(e, plan.config.secrets());
    }
  }

  private RunPlan plan() {
    ConfigFile config = ConfigFile.load(flags.config);
    CommandSpec parsed = config.flags.isEmpty() ? spec : parseOver(config);
    RunFlags all = ((RunCommand) parsed.userObject()).flags;
    String level = all.logLevel;
    if (level != null) {
      Logging.setLevel(
          FlagValues.named("--log-level", () -> Syntax.choose(level, LOG_LEVELS, word -> word)));
    }
    return new RunPlan(all, parsed, config);
  }

  /** Parses the arguments again, with the files' settings as further flags. */
  private CommandSpec parseOver(ConfigFile config) {
    ParseResult given = spec.commandLine().getParseResult();
    List<String> arguments = new ArrayList<>();
    for (Map.Entry<String, List<String>> setting : config.flags.entrySet()) {
      String flag = "--" + setting.getKey();
      require(
          !flag.matches("--config|--help") && spec.findOption(flag) != null,
          "the config file sets '%s', which is not an option".formatted(setting.getKey()));
      if (!given.hasMatchedOption(flag)) {
        setting.getValue().forEach(value -> arguments.add(flag + "=" + value));
      }
    }
    // In a file, the dashboard is a port or a switch.
    arguments.remove("--web-ui=false");
    Collections.replaceAll(arguments, "--web-ui=true", "--web-ui");
    List<String> original = given.originalArgs();
    arguments.addAll(original.subList(original.indexOf("run") + 1, original.size()));
    CommandSpec again = spec();
    Commands.configure(new CommandLine(again))
        .setCommandName("linchpin run")
        .parseArgs(arguments.toArray(String[]::new));
    return again;
  }
}
