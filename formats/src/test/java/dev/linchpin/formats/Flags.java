package dev.linchpin.formats;

import dev.linchpin.formats.reading.ReadOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Options as the command line gives them, but with semicolons between flags and no hyphens. */
final class Flags {
  private Flags() {}

  static ReadOptions of(String flags) {
    Map<String, List<String>> given = new HashMap<>();
    for (String flag : flags == null ? new String[0] : flags.split(";", -1)) {
      String[] parts = flag.strip().split(" ", 2);
      given.computeIfAbsent(parts[0], unused -> new ArrayList<>()).add(parts[parts.length - 1]);
    }
    Function<String, List<String>> list =
        name ->
            given.containsKey(name)
                ? List.of(given.get(name).get(0).replace("''", "").split(",", -1))
                : List.of();
    ReadOptions options =
        ReadOptions.defaults()
            .withFields(
                list.apply("fields").stream()
                    .map(pair -> pair.split("=", 2))
                    .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])))
            .withWhere(given.getOrDefault("where", List.of()))
            .withColumns(list.apply("columns"))
            .withIdSpaces(list.apply("id-spaces"))
            .withIgnoredIds(list.apply("ignore-ids"))
            .withKeptIds(list.apply("keep-ids"))
            .withIgnoredColumns(list.apply("ignore-columns"))
            .withOps(
                list.apply("ops").stream()
                    .map(pair -> pair.split("=", 2))
                    .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])))
            .withWeighted(given.containsKey("weighted"))
            .withAssumptions(list.apply("assume"))
            .withDirected(given.containsKey("directed"))
            .withParallelEdges(given.containsKey("parallel-edges"))
            .withTimes(
                given.containsKey("timed")
                    ? ReadOptions.Times.REQUIRED
                    : given.containsKey("inspect")
                        ? ReadOptions.Times.SHOWN
                        : ReadOptions.Times.ORDER);
    for (String unit : list.apply("time-unit")) {
      options = options.withTimeUnit(unit);
    }
    for (String separator : list.apply("separator")) {
      options = options.withSeparator(separator);
    }
    return options;
  }
}
