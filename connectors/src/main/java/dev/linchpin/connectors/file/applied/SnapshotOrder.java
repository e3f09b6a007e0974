package dev.linchpin.connectors.file.applied;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Notices a snapshot that comes after its successor, and would take the graph back in time. */
final class SnapshotOrder {
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  private SnapshotOrder() {}

  /** The last file applied, if its name differs only by numbers that are higher. */
  static @Nullable AppliedFile laterThan(FileContent file, AppliedFiles applied)
      throws IOException {
    AppliedFile last = applied.latest();
    return last != null
            && shapeOf(last.name()).equals(shapeOf(file.name))
            && Arrays.compare(numbersOf(file.name), numbersOf(last.name())) < 0
            // Each may be of another graph.
            && !file.whole().has(RecordsRead.NAMED_GRAPH)
        ? last
        : null;
  }

  private static String shapeOf(String name) {
    return NUMBER.matcher(name).replaceAll("0");
  }

  private static BigInteger[] numbersOf(String name) {
    return NUMBER
        .matcher(name)
        .results()
        .map(MatchResult::group)
        .map(BigInteger::new)
        .toArray(BigInteger[]::new);
  }
}
