package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.ColumnNames;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.spi.ReadContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How the lines of a table are read. */
final class Dialect {
  // The form's name, if it is more than a plain table.
  String name = "";

  Splitter splitter = new Splitter(Row.BLANKS);
  Layout layout = Layout.of(Role.SOURCE, Role.TARGET);
  // The column names; empty if there is no header.
  List<String> header = List.of();
  // The last line of the title and the header.
  long preambleEnd;

  int width = 2;
  // Nothing said what the columns are, so the first two are the ends.
  boolean guessed;
  // Ids start as comments do, as hashtags may.
  boolean hasMarkedIds;
  // Lines start with a letter that tells their kind.
  boolean dimacs;
  // The number of rows that the file announces; negative if it does not.
  long announcedRows = -1;

  /** Where a row gets the values of its folders' keys: past any of its own that may be read. */
  int keysAt() {
    return width + 2;
  }

  /** The header, and then the folders' keys that it lacks. */
  List<String> names(ReadContext context) {
    List<String> names = new ArrayList<>(header);
    for (String key : context.folderKeys().keySet()) {
      names.addAll(Collections.nCopies(Math.max(0, keysAt() - names.size()), ""));
      names.add(header.stream().anyMatch(key::equalsIgnoreCase) ? "" : key);
    }
    return names;
  }

  /** Gives a layout that goes by position the roles that only the folders' keys have. */
  Layout withKeys(Layout own, ReadContext context) throws BadRecord {
    ReadOptions options = context.options();
    List<String> names = new ArrayList<>(names(context));
    if (!context.folderKeys().isEmpty()) {
      own.names = own.names.size() < names.size() ? List.copyOf(names) : own.names;
      Collections.fill(names.subList(0, keysAt()), "");
      Layout keys =
          ColumnNames.resolve(
              names, options.fields, List.of(), column -> false, options::ignoresColumn);
      Stream.of(Role.values())
          .filter(role -> own.get(role) < 0)
          .forEach(role -> own.set(role, keys.get(role)));
    }
    return own;
  }

  Layout byPosition(List<Role> roles, ReadContext context) throws BadRecord {
    return withKeys(ColumnNames.byPosition(context.options(), roles, names(context)), context);
  }

  String describe() {
    String form = name.isEmpty() ? SeparatorSniffer.name(splitter.separator) : name;
    if (name.isEmpty()) {
      form += header.isEmpty() ? ", no header" : " with a header";
      form +=
          preambleEnd > (header.isEmpty() ? 0 : 1) && !layout.listsVertices
              ? ", rows from line " + (preambleEnd + 1)
              : "";
    }
    List<String> unused =
        IntStream.range(0, guessed ? width : header.size())
            .filter(column -> !layout.uses(column))
            .mapToObj(column -> guessed ? "column " + (column + 1) : header.get(column))
            .filter(column -> !column.isEmpty())
            .toList();
    String vertices =
        preambleEnd == Long.MAX_VALUE
            ? "; a table of vertices, left out"
            : "; each row is a vertex";
    return form
        + ": "
        + layout.describe(layout.names)
        + (layout.listsVertices ? vertices : "")
        + (layout.bipartite ? "; ids get the prefixes left: and right:" : "")
        + (unused.isEmpty() ? "" : "; left out " + Excerpts.list(unused));
  }
}
