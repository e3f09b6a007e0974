package dev.linchpin.job.plan;

import dev.linchpin.core.internal.spi.option.Option;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Syntax;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A flag for each option of {@link Settings}, which the Flink API sets by its methods. */
public final class SettingFlags {
  // In help they follow the input and the output, and lead the rest.
  private static final int ORDER = -2;

  private SettingFlags() {}

  /** Gives the command these flags. */
  public static CommandSpec addTo(CommandSpec command) {
    for (Option<?> option : Settings.FLAGS) {
      Syntax<?> syntax = option.syntax();
      OptionSpec.Builder flag =
          OptionSpec.builder(OptionWordings.FLAGS.name(option))
              .description(option.help())
              .order(ORDER);
      if (syntax.isFlag()) {
        // An explicit arity would refuse --directed=true, which is how a config file says it.
        flag.type(Boolean.class);
      } else if (syntax.isList()) {
        flag.type(String[].class).splitRegex(",").paramLabel(syntax.label());
      } else {
        flag.type(String.class).paramLabel(syntax.label());
      }
      command.addOption(flag.build());
    }
    return command;
  }

  /** Those of them that the parsed command was given. */
  public static Options read(CommandSpec command) {
    Options options = new Options(OptionWordings.FLAGS);
    for (Option<?> option : Settings.FLAGS) {
      Object value = command.findOption(OptionWordings.FLAGS.name(option)).getValue();
      if (value instanceof String[] words) {
        options = words.length == 0 ? options : options.withWord(option, String.join(",", words));
      } else if (value != null) {
        options = options.withWord(option, value.toString());
      }
    }
    return options;
  }
}
