package dev.linchpin.job.cli;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.table.TableRows;
import dev.linchpin.core.Analysis;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.analysis.FixedListener;
import dev.linchpin.core.internal.analysis.ResultTable;
import dev.linchpin.core.internal.graph.GraphOptions;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.savedstate.SavedGraphs;
import dev.linchpin.savedstate.WorkFolder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of one export: a table each, and the counts of each component. */
final class Export implements Closeable {
  private static final String STATS_TABLE = "component_stats";
  private static final List<String> STATS =
      List.of("graph", "window", "component", "size", "edges", "bridges", "cut_vertices");
  private static final int OF_BICONNECTIVITY = 2;

  private record Table(TableRows rows, Sheet sheet) {}

  private final Path folder;
  private final WorkFolder scratch;
  private final Map<String, Sheet> sheets = new LinkedHashMap<>();
  private final Map<EventType, Table> tables = new EnumMap<>(EventType.class);
  private @Nullable Sheet stats;
  private int statsColumns;
  private boolean countsEdges;

  /** Rows are sorted in the folder itself, which must have room for them anyway. */
  Export(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    scratch = WorkFolder.in(folder);
  }

  /** Begins the files that graphs with these settings have, and returns their names. */
  Set<String> begin(Settings settings) throws IOException {
    Set<Analysis> analyses = settings.get(GraphOptions.ANALYSES);
    for (ResultTable table : settings.tables()) {
      EarlierOutput.EXPORT.requireReplaceable(file(table.name()));
    }
    if (analyses.contains(Analysis.COMPONENTS)) {
      EarlierOutput.EXPORT.requireReplaceable(file(STATS_TABLE));
    }
    for (ResultTable table : settings.tables()) {
      TableRows rows = new TableRows(table, Spreadsheet::safe);
      tables.put(
          table.event(), new Table(rows, sheet(table.name(), rows.header(), table.keyColumns())));
    }
    // No event changes a row of it, so it is no table of an analysis.
    if (analyses.contains(Analysis.COMPONENTS)) {
      countsEdges = !settings.isSharded();
      if (!countsEdges) {
        Diagnostics.say("component_stats.csv: with --shards, the column edges is left empty");
      }
      statsColumns =
          STATS.size() - (analyses.contains(Analysis.BICONNECTIVITY) ? 0 : OF_BICONNECTIVITY);
      stats = sheet(STATS_TABLE, STATS.subList(0, statsColumns), 1);
    }
    return sheets.keySet();
  }

  void write(SavedGraphs.Graph saved) throws IOException {
    try (DynamicGraph graph = saved.whole()) {
      sheets.values().forEach(sheet -> sheet.beginGraph(graph.residence().isSplit()));
      graph.forEachPart(
          part -> {
            writeStats(saved, part);
            writeTables(saved, part);
            sheets.values().forEach(Sheet::endPart);
          });
    }
    for (Sheet sheet : sheets.values()) {
      sheet.endGraph();
    }
  }

  @Override
  public void close() throws IOException {
    try (scratch) {
      for (Sheet sheet : sheets.values()) {
        sheet.close();
      }
    }
  }

  private Path file(String table) {
    return folder.resolve(table + ".csv");
  }

  private Sheet sheet(String name, List<String> header, int keyColumns) throws IOException {
    Sheet sheet = new Sheet(file(name), header, keyColumns, scratch);
    sheets.put(name + ".csv", sheet);
    return sheet;
  }

  private void writeStats(SavedGraphs.Graph saved, DynamicGraph part) {
    Sheet sheet = stats;
    if (sheet != null) {
      String name = Spreadsheet.safe(saved.name());
      part.componentStats(
          each ->
              sheet.add(
                  Stream.of(
                          name,
                          saved.window(),
                          each.id(),
                          each.size(),
                          countsEdges ? each.edges() : "",
                          each.bridges(),
                          each.cutVertices())
                      .limit(statsColumns)
                      .map(Object::toString)
                      .toList()));
    }
  }

  private void writeTables(SavedGraphs.Graph saved, DynamicGraph part) {
    part.describe(
        new FixedListener() {
          @Override
          public boolean wants(EventType type) {
            return tables.containsKey(type);
          }

          @Override
          public void onEvent(GraphEvent event) {
            Table table = tables.get(event.type());
            if (table != null) {
              table.sheet().add(table.rows().row(saved.name(), saved.window(), event));
            }
          }
        });
  }
}
