package dev.linchpin.formats.table;

import dev.linchpin.formats.row.ColumnNames;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Recognises the table of vertices that graph tools write beside the table of edges. */
final class VertexTables {
  private static final Pattern FILE_NAME =
      Pattern.compile(
          "(?i)(?![^.]*(edge|link|arc))(.*[-_. ])?(nodes?|vertices|vertex)(_?list)?([-_.].*)?");
  private static final Pattern NEO4J_ID = Pattern.compile("(?i).*:ID(\\(.*\\))?");
  private static final Pattern NAME =
      Pattern.compile("label|(first|last|full|user|display)?name|title");
  private static final Pattern PLACE = Pattern.compile("lat(itude)?|lon(g|gitude)?|lng");

  private VertexTables() {}

  /**
   * Whether a table whose header names no ends lists vertices in its first column. Those never
   * repeat, and no two columns look like ends. Beyond that it takes the file's name, or columns
   * that describe things: one among other files, and in a file by itself, all but an {@code id}.
   */
  static boolean includes(String file, boolean amongOthers, List<String> header, Sample columns) {
    if (columns.rows.isEmpty()
        || !columns.isUnique(0)
        || (header.isEmpty() ? columns.overlap(0, 1) > 0 : !startsHeader(header.get(0)))) {
      return false;
    }
    boolean named = FILE_NAME.matcher(file.replaceFirst(".*[/\\\\!]", "")).matches();
    long describing =
        IntStream.range(1, header.size()).filter(i -> describes(header.get(i), i, columns)).count();
    boolean described =
        describing > 0
            && (amongOthers
                || (describing == header.size() - 1 && header.get(0).equalsIgnoreCase("id")));
    // In a file of that name, two columns of numbers are more likely x and y.
    return (named || described || (!header.isEmpty() && NEO4J_ID.matcher(header.get(0)).matches()))
        && columns.likeEnds().stream()
            .allMatch(ends -> named && !header.isEmpty() && columns.isNumeric(ends.second()));
  }

  /** Whether this is what such a table calls its first column. */
  static boolean startsHeader(String name) {
    return ColumnNames.isVertexWord(name)
        || NEO4J_ID.matcher(name).matches()
        || ColumnNames.key(name).matches("osmid|key");
  }

  /** The label of a match is a 0 or a 1; that of a vertex is mostly its own. */
  private static boolean describes(String name, int column, Sample columns) {
    String key = ColumnNames.key(name);
    return PLACE.matcher(key).matches()
        || (NAME.matcher(key).matches()
            && !columns.isNumeric(column)
            && 2 * columns.distinct(column).size() > columns.rows.size());
  }
}
