package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import java.util.List;
import java.util.stream.IntStream;

/** How the lines of a table are read. */
final class Dialect {
  /** The form's name, if it is more than a plain table. */
  String name = "";

  char separator = Row.BLANKS;
  Layout layout = Layout.of(Role.SOURCE, Role.TARGET);

  /** The column names; empty if there is no header. */
  List<String> header = List.of();

  /** The last line of the title and the header. */
  long preambleEnd;

  /** How many values a row usually has. */
  int width = 2;

  /** Nothing said what the columns are, so the first two are the ends. */
  boolean guessed;

  /** Lines start with a letter that tells their kind. */
  boolean dimacs;

  /** The number of rows that the file announces; negative if it does not. */
  long announcedRows = -1;

  String describe() {
    String form = name.isEmpty() ? SeparatorSniffer.name(separator) : name;
    if (name.isEmpty()) {
      form += header.isEmpty() ? ", no header" : " with a header";
    }
    String label =
        layout.label < 0 ? "" : ", op or kind of edge=" + Excerpts.quote(header.get(layout.label));
    List<String> unused =
        IntStream.range(0, header.size())
            .filter(column -> !layout.uses(column) && !header.get(column).isEmpty())
            .mapToObj(header::get)
            .toList();
    return form
        + ": "
        + layout.describe(header)
        + label
        + (layout.listsVertices ? "; each row is a vertex" : "")
        + (layout.bipartite ? "; ids get the prefixes left: and right:" : "")
        + (unused.isEmpty() ? "" : "; left out " + Excerpts.list(unused));
  }
}
