package dev.linchpin.job.plan;

import dev.linchpin.core.internal.spi.option.Option;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Syntax;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A flag for each option of {@link Settings}, and for each {@link ReadFlag}. */
public final class SettingFlags {
  // In help they follow the input and the output, and lead the rest.
  private static final int ORDER = -2;

  private SettingFlags() {}

  /** Gives the command all of them. */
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
    return addReadFlags(command);
  }

  /** The settings that the parsed command was given. */
  static Options settings(CommandSpec command) {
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

  /** Gives the command the readers' flags. */
  public static CommandSpec addReadFlags(CommandSpec command) {
    for (ReadFlag flag : ReadFlag.values()) {
      command.addOption(
          OptionSpec.builder(flag.flag)
              .paramLabel(flag.label)
              .description(flag.help)
              .type(flag.arity == ReadFlag.Arity.ONE ? String.class : String[].class)
              .splitRegex(flag.arity == ReadFlag.Arity.LIST ? "," : "")
              .build());
    }
    return command;
  }

  /** What the parsed command was given of those. */
  public static ReadOptions readOptions(CommandSpec command) {
    Map<ReadFlag, List<String>> given = new EnumMap<>(ReadFlag.class);
    for (ReadFlag flag : ReadFlag.values()) {
      List<String> values = List.copyOf(command.findOption(flag.flag).stringValues());
      given.put(flag, flag == ReadFlag.IGNORE_IDS ? ids(values) : values);
    }
    return new ReadOptions(given);
  }

  /** Split here, since the parser would drop an empty id at the end. */
  private static List<String> ids(List<String> lists) {
    return lists.stream()
        .flatMap(list -> Stream.of(list.split(",", -1)))
        .flatMap(id -> id.startsWith("@") ? linesOf(id.substring(1)) : Stream.of(id.strip()))
        .toList();
  }

  private static Stream<String> linesOf(String file) {
    try {
      String text = Files.readString(Path.of(file)).replaceFirst("^\ufeff", "");
      return text.lines().map(String::strip).filter(id -> !id.isEmpty());
    } catch (IOException e) {
      String cause = Files.exists(Path.of(file)) ? "cannot be read as UTF-8 text" : "no such file";
      throw new IllegalArgumentException("--ignore-ids: " + file + ": " + cause, e);
    }
  }
}
