package dev.linchpin.job.e2e.kafka;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.testkit.ExpectedTables;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.core.testkit.StreamWindow.Change;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Random changes to some graphs, and the records that the oracle wants in their tables' topics. */
final class TableHistory {
  static final int WINDOW = 7;
  static final String GONE = "gone";

  /** The columns after the graph and the window. Those before the bar are the key. */
  static final Map<String, String> COLUMNS =
      Map.of(
          "components",
          "vertex | component",
          "sccs",
          "vertex | scc",
          "two_edge_components",
          "vertex | component",
          "blocks",
          "block vertex |",
          "bridges",
          "source target |",
          "cut_vertices",
          "vertex |",
          "forest",
          "source target | weight");

  private static final List<String> GRAPHS = List.of("g0", "g\"1", "g2", "g\t3");
  private static final List<String> ODD_IDS =
      List.of("7", "007", "=a", "b\tc", "d\be", "\"", "é😀");

  private final Random random;
  private final Map<String, ExpectedTables> oracles = new HashMap<>();
  private final Map<String, Map<String, List<String>>> records = new HashMap<>();
  private int windows;

  TableHistory(long seed) {
    random = new Random(Seeds.of("history " + seed));
    GRAPHS.forEach(graph -> oracles.put(graph, new ExpectedTables(List.of())));
  }

  static List<String> keyColumns(String table) {
    return List.of(COLUMNS.get(table).replaceFirst(" \\|.*", "").split(" ", -1));
  }

  static List<String> columns(String table) {
    return List.of(COLUMNS.get(table).replace(" |", "").split(" ", -1));
  }

  /** From now on the table is kept, starting with its present rows. */
  void keep(String table) {
    records.put(table, new TreeMap<>());
    note(table, Set.of());
  }

  Set<String> kept() {
    return records.keySet();
  }

  /** The input of so many more windows of each graph. */
  List<String> next(int count) {
    List<String> input = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Map<String, Set<String>> before = new HashMap<>();
      kept().forEach(table -> before.put(table, rows(table)));
      for (String graph : GRAPHS) {
        List<Change> window = new ArrayList<>();
        while (window.size() < WINDOW) {
          window.add(change());
          input.add(json(graph, window.get(window.size() - 1)));
        }
        oracles.get(graph).apply(window);
      }
      windows++;
      before.forEach(this::note);
    }
    return input;
  }

  /** Each row's graph and cells, joined by spaces. */
  Set<String> rows(String table) {
    Set<String> rows = new TreeSet<>();
    oracles.forEach((graph, own) -> own.rows(table).forEach(row -> rows.add(graph + " " + row)));
    return rows;
  }

  /** For each key, its rows in turn, each after its window, or {@link #GONE}. */
  Map<String, List<String>> records(String table) {
    return records.get(table);
  }

  private void note(String table, Set<String> rowsBefore) {
    Map<String, String> before = byKey(table, rowsBefore);
    byKey(table, rows(table))
        .forEach(
            (key, row) -> {
              if (!row.equals(before.remove(key))) {
                historyOf(table, key).add(windows + " " + row);
              }
            });
    before.keySet().forEach(key -> historyOf(table, key).add(GONE));
  }

  private List<String> historyOf(String table, String key) {
    return records.get(table).computeIfAbsent(key, unused -> new ArrayList<>());
  }

  private static Map<String, String> byKey(String table, Set<String> rows) {
    Map<String, String> byKey = new HashMap<>();
    for (String row : rows) {
      List<String> cells = List.of(row.split(" ", -1));
      byKey.put(String.join(" ", cells.subList(0, 1 + keyColumns(table).size())), row);
    }
    return byKey;
  }

  private Change change() {
    int choice = random.nextInt(20);
    Op op = choice < 12 ? Op.ADD : choice < 18 ? Op.REMOVE : Op.REMOVE_VERTEX;
    int source = random.nextInt(24);
    int target = Math.floorMod(source + (random.nextBoolean() ? -1 : 1 + random.nextInt(2)), 24);
    return new Change(
        op,
        id(source),
        id(op == Op.REMOVE_VERTEX ? source : target),
        random.nextInt(8) / 2.0,
        ChangeColumns.NO_TIME);
  }

  private static String id(int number) {
    return number < ODD_IDS.size() ? ODD_IDS.get(number) : "v" + number;
  }

  private static String json(String graph, Change change) {
    ObjectNode record = new ObjectMapper().createObjectNode();
    return record
        .put("graph", graph)
        .put("op", change.op().name())
        .put("source", change.source())
        .put("target", change.op() == Op.REMOVE_VERTEX ? null : change.target())
        .put("weight", change.weight())
        .toString();
  }
}
