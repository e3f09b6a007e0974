package dev.linchpin.connectors.file.applied;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The order of snapshots by their names. One that came too late would take the graph back. */
public final class SnapshotOrder {
  /** Numbers count by their value, so that {@code links-9} comes before {@code links-10}. */
  public static final Comparator<String> BY_NAME =
      Comparator.comparing(SnapshotOrder::shapeOf)
          .thenComparing(SnapshotOrder::numbersOf, Arrays::compare);

  private static final Pattern NUMBER = Pattern.compile("\\d+");

  private SnapshotOrder() {}

  /** The last file applied, if its name differs only by numbers that are higher. */
  static @Nullable AppliedFile laterThan(FileContent file, AppliedFiles applied)
      throws IOException {
    AppliedFile last = applied.latest();
    return last != null
            && shapeOf(last.name()).equals(shapeOf(file.name))
            && BY_NAME.compare(file.name, last.name()) < 0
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
