package dev.linchpin.connectors.file.applied;

import java.io.IOException;
import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The order of snapshots by their names. One that came too late would take the graph back. */
public final class SnapshotOrder {
  /** Numbers count by their value, so that {@code links-9} comes before {@code links-10}. */
  public static final Comparator<String> BY_NAME = Comparator.comparing(SnapshotOrder::sortKeyOf);

  private static final Pattern NUMBER = Pattern.compile("0*(\\d+)");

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

  /** Each number follows its length, so text order puts the shorter first. */
  private static String sortKeyOf(String name) {
    return NUMBER
        .matcher(name)
        .replaceAll(number -> String.format(Locale.ROOT, "%04d$1", number.group(1).length()));
  }
}
