package dev.linchpin.job.plan;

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

/** Puts each {@link ReadFlag} on the command line. */
public final class ReadFlags {
  private ReadFlags() {}

  /** Gives the command these flags. */
  public static CommandSpec addTo(CommandSpec command) {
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

  /** What the parsed command was given. */
  public static ReadOptions read(CommandSpec command) {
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
