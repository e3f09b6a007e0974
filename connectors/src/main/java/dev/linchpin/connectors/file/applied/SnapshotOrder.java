package dev.linchpin.connectors.file.applied;

import dev.linchpin.formats.container.FileOrder;
import java.io.IOException;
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
            && FileOrder.keyOf(file.name).compareTo(FileOrder.keyOf(last.name())) < 0
            // Each may be of another graph.
            && !file.whole().has(RecordsRead.NAMED_GRAPH)
        ? last
        : null;
  }

  private static String shapeOf(String name) {
    return NUMBER.matcher(name).replaceAll("0");
  }
}
