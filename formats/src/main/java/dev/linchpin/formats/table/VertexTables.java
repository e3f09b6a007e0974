package dev.linchpin.formats.table;

import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Numbers;
import java.util.List;
import java.util.regex.Pattern;

/** Recognises the table of vertices that graph tools write beside the table of edges. */
final class VertexTables {
  private static final Pattern FILE_NAME =
      Pattern.compile(
          "(?i)(?![^.]*(edge|link|arc))(.*[-_. ])?(nodes?|vertices|vertex)(_?list)?([-_.].*)?");
  private static final Pattern ID =
      Pattern.compile("(node|vertex|osm|id)?(id|key)|node|vertex|name");
  private static final Pattern DESCRIPTION =
      Pattern.compile("label|name|title|type|lat(itude)?|lo?ng?|longitude|x|y|size|colou?r");

  private VertexTables() {}

  /**
   * Whether a table whose header names no ends lists vertices in its first column. That takes ids
   * that never repeat, no columns that look like ends, and a name for the file or for all columns.
   */
  static boolean includes(String file, List<String> header, SampleColumns columns) {
    List<String> keys = header.stream().map(ColumnNames::key).toList();
    boolean named = FILE_NAME.matcher(file.replaceFirst(".*[/\\\\!]", "")).matches();
    boolean described =
        keys.size() > 1
            && keys.get(0).equals("id")
            && keys.stream().skip(1).allMatch(DESCRIPTION.asMatchPredicate());
    return (named || described)
        && !columns.rows().isEmpty()
        && columns.isUnique(0)
        && (header.isEmpty() ? columns.overlap(0, 1) == 0 : startsHeader(header.get(0)))
        && columns.likeEnds(Sample.usualWidth(columns.rows())).stream()
            .noneMatch(
                ends -> !columns.holds(ends.second(), Numbers::isNumeric) || header.isEmpty());
  }

  /** Whether this is what such a table calls its first column. */
  static boolean startsHeader(String name) {
    return ID.matcher(ColumnNames.key(name)).matches();
  }
}
