package dev.linchpin.formats.container;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What comes with data sets and exports but holds no edges. */
public final class SideFiles {
  private static final Pattern SIDE_FILE =
      Pattern.compile(
          "\\..*|_[^.]*|~\\$.*|readme(\\..*)?|(licen[cs]e|copying)(\\.txt)?|thumbs\\.db"
              + "|desktop\\.ini|(meta|ent)\\.(?!csv|tsv|json|txt).*|.*\\.(md|html?|pdf|crc|bib|cff)",
          Pattern.CASE_INSENSITIVE);

  private SideFiles() {}

  /** Whether a path inside a folder or an archive is hidden, a marker or documentation. */
  public static boolean includes(String path) {
    List<String> names = List.of(path.split("[/\\\\]", -1));
    return SIDE_FILE.matcher(names.get(names.size() - 1)).matches()
        || names.stream()
            .anyMatch(name -> name.matches("\\.[^.].*|__MACOSX|_temporary|_spark_metadata"));
  }

  /** The table format that this path inside a folder belongs to, if it does to one. */
  public static @Nullable String tableFormat(String path) {
    if (path.matches("(.*/)?_delta_log/.*")) {
      return "Delta";
    }
    if (path.matches("(.*/)?\\.hoodie/.*")) {
      return "Hudi";
    }
    return path.matches("(.*/)?metadata/[^/]*\\.metadata\\.json") ? "Iceberg" : null;
  }
}
