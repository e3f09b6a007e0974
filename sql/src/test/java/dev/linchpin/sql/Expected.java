package dev.linchpin.sql;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.testkit.ExpectedTables;
import dev.linchpin.core.testkit.StreamWindow.Change;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.flink.types.Row;

/** The oracle's tables. */
final class Expected {
  private Expected() {}

  /** After the full windows of so many rows of each graph. Each row starts with its graph. */
  static Map<String, Set<String>> tables(List<Row> changelog, int window) {
    Map<Object, ExpectedTables> graphs = new HashMap<>();
    Map<Object, List<Change>> open = new HashMap<>();
    for (Row row : changelog) {
      Object graph = row.getField(0);
      open.computeIfAbsent(graph, unused -> new ArrayList<>()).add(Changelogs.changeOf(row));
      if (open.get(graph).size() == window) {
        graphs
            .computeIfAbsent(
                graph, unused -> new ExpectedTables(List.of(GraphOptions.COUNTED_ROWS)))
            .apply(open.remove(graph));
      }
    }
    Map<String, Set<String>> tables = new TreeMap<>();
    for (String table : ExpectedTables.NAMES) {
      Set<String> rows = new TreeSet<>();
      graphs.forEach((graph, own) -> own.rows(table).forEach(row -> rows.add(graph + " " + row)));
      tables.put(table, rows);
    }
    return tables;
  }
}
