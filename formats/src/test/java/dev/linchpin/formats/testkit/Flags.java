package dev.linchpin.formats.testkit;

import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Options as the command line gives them, but with semicolons between flags and no hyphens. */
public final class Flags {
  private Flags() {}

  public static ReadOptions of(String flags) {
    Map<String, List<String>> given = new HashMap<>();
    for (String flag : flags == null ? new String[0] : flags.split(";", -1)) {
      String[] parts = flag.strip().split(" ", 2);
      given.computeIfAbsent(parts[0], unused -> new ArrayList<>()).add(parts[parts.length - 1]);
    }
    Map<ReadFlag, List<String>> values = new HashMap<>();
    for (ReadFlag flag : ReadFlag.values()) {
      List<String> uses = given.getOrDefault(flag.flag.substring(2), List.of());
      values.put(
          flag,
          uses.isEmpty() || flag == ReadFlag.WHERE
              ? uses
              : List.of(uses.get(0).replace("''", "").split(",", -1)));
    }
    return new ReadOptions(values)
        .withGraph(
            given.containsKey("directed"),
            given.containsKey("parallel-edges"),
            given.containsKey("weighted"))
        .withTimes(
            given.containsKey("timed")
                ? ReadOptions.Times.REQUIRED
                : given.containsKey("inspect") ? ReadOptions.Times.SHOWN : ReadOptions.Times.ORDER);
  }
}
