package dev.linchpin.job.e2e;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Rows that spell their ids in every way that a reader tells apart. Saved state knows the files by
 * their bytes, so nothing here may change.
 */
enum MixedIds {
  CSV(
      "op,source,target,weight\n",
      "%s,%s,%s,%s",
      List.of("", "# a comment", "add,7,,1", "add,\"two\nlines\",7,1"),
      List.of(" 7 ", "007", "ana", "7.0", "zo\u00eb", "\"a,b\"", "\"say \"\"hi\"\"\"")),
  JSONL(
      "",
      "{\"op\":\"%s\",\"source\":%s,\"target\":%s,\"weight\":%s}",
      List.of("", "{\"op\":\"add\",\"source\":7}", "{\"target\": 7, \"source\": 12}"),
      List.of("7.0", "7.5", "\"zo\u00eb\"", "\"zo\\u00eb\"", "\"say \\\"hi\\\"\""));

  private static final List<String> IDS =
      List.of(
          "0",
          "7",
          "12",
          "-3",
          "999999999999999999",
          "1000000000000000000",
          "99999999999999999999",
          "\"7\"",
          "\"12\"",
          "\"-3\"",
          "\"007\"",
          "\"ana\"");
  private static final List<String> WEIGHTS = List.of("1", "2", "0.5", "\"3\"");
  private static final int ODD_LINES_FROM = 100;

  private final String header;
  private final String pattern;

  @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
  private final List<String> oddLines;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> ownIds;

  MixedIds(String header, String pattern, List<String> oddLines, List<String> ownIds) {
    this.header = header;
    this.pattern = pattern;
    this.oddLines = oddLines;
    this.ownIds = ownIds;
  }

  String extension() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * More rows of one seed begin with the same rows. A few early ones hold no change, or a fault.
   */
  List<String> rows(int seed, int count) {
    List<String> ids = new ArrayList<>(IDS);
    ids.addAll(ownIds);
    // Random's sequence is part of its specification.
    Random random = new Random(seed);
    List<String> rows = new ArrayList<>();
    while (rows.size() < count) {
      if (rows.size() == ODD_LINES_FROM) {
        rows.addAll(oddLines);
      }
      rows.add(
          pattern.formatted(
              random.nextInt(6) == 0 ? "add" : "remove",
              ids.get(random.nextInt(ids.size())),
              ids.get(random.nextInt(ids.size())),
              WEIGHTS.get(random.nextInt(WEIGHTS.size()))));
    }
    return rows;
  }

  void write(Path file, List<String> rows) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, header + String.join("\n", rows) + "\n");
  }
}
