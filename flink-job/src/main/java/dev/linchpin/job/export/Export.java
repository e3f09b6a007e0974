package dev.linchpin.job.export;

import static dev.linchpin.job.export.TableColumn.optional;
import static dev.linchpin.job.export.TableColumn.required;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.core.Analysis;
import dev.linchpin.core.ComponentStats;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.core.internal.spi.registry.RowFields;
import dev.linchpin.core.internal.spi.schema.FixedListener;
import dev.linchpin.core.internal.spi.schema.ResultTable;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.job.export.TableColumn.CellType;
import dev.linchpin.savedstate.SavedGraphs;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** One export: the tables of the analyses, the counts of each component, and the edges. */
public final class Export implements Closeable {
  // No event changes a row of it, so it is no table of an analysis.
  private static final String STATS_TABLE = "component_stats";
  private static final List<TableColumn> STATS =
      List.of(
          required("component", CellType.WHOLE),
          required("size", CellType.WHOLE),
          optional("edges", CellType.WHOLE),
          required("bridges", CellType.WHOLE),
          required("cut_vertices", CellType.WHOLE));
  private static final int OF_BICONNECTIVITY = 2;

  private record Result(RowFields fields, int columns, ExportTable output) {}

  private final Settings settings;
  private final Set<ExportFormat> formats;
  private final OutputFolder folder;
  private final Map<String, ExportTable> tables = new LinkedHashMap<>();
  private final Map<EventType, Result> results = new EnumMap<>(EventType.class);
  private final int statsColumns;
  private final EdgeTable edges;

  private Export(Settings settings, Set<ExportFormat> formats, OutputFolder folder) {
    this.settings = settings;
    this.formats = EnumSet.copyOf(formats);
    this.folder = folder;
    statsColumns = STATS.size() - (runs(Analysis.BICONNECTIVITY) ? 0 : OF_BICONNECTIVITY);
    edges = new EdgeTable(settings);
  }

  /** Replaces the export in a folder with that of these graphs, and says what it has done. */
  public static void write(
      SavedGraphs saved, Collection<String> graphs, Set<ExportFormat> formats, Path output)
      throws IOException {
    try (OutputFolder folder = new OutputFolder(output)) {
      Export export = new Export(saved.settings(), formats, folder);
      try (export) {
        export.begin();
        for (String name : graphs) {
          Optional<SavedGraphs.Graph> graph = saved.load(name);
          if (graph.isPresent()) {
            export.add(graph.get());
          }
        }
      }
      Stream<String> ofAnalyses = Registry.allTables().stream().map(ResultTable::name);
      List<String> deleted =
          folder.publish(
              Stream.concat(ofAnalyses, Stream.of(STATS_TABLE, EdgeTable.NAME)).toList());
      String kinds = String.join(" and ", export.formats.stream().map(f -> f.fileOf("")).toList());
      String written = String.join(", ", export.tables.keySet());
      Diagnostics.say("wrote %s in %s, as %s".formatted(written, output, kinds));
      if (!deleted.isEmpty()) {
        Diagnostics.say("deleted %s of an earlier export".formatted(String.join(", ", deleted)));
      }
    }
  }

  @Override
  public void close() throws IOException {
    IOConsumer.forEach(tables.values(), ExportTable::close);
  }

  private boolean runs(Analysis analysis) {
    return settings.get(GraphOptions.ANALYSES).contains(analysis);
  }

  private void begin() throws IOException {
    for (ResultTable table : settings.tables()) {
      List<TableColumn> columns = table.columns().stream().map(TableColumn::of).toList();
      ExportTable output = begin(table.name(), columns);
      results.put(table.event(), new Result(new RowFields(table), columns.size(), output));
    }
    if (runs(Analysis.COMPONENTS)) {
      begin(STATS_TABLE, STATS.subList(0, statsColumns));
      if (settings.isSharded()) {
        Diagnostics.say(STATS_TABLE + ": with --shards, the column edges is left empty");
      }
    }
    begin(EdgeTable.NAME, edges.columns);
  }

  private ExportTable begin(String table, List<TableColumn> columns) throws IOException {
    ExportTable output = new ExportTable(table, columns, formats, folder);
    tables.put(table, output);
    return output;
  }

  private void add(SavedGraphs.Graph saved) throws IOException {
    ManagedGraph graph = saved.whole();
    // Results are in order within each part of a graph, and edges never are.
    boolean isOnePart = !graph.isSpilled();
    ExportTable ofEdges = Objects.requireNonNull(tables.get(EdgeTable.NAME));
    for (ExportTable table : tables.values()) {
      table.beginGraph(saved.name(), saved.window(), isOnePart && !table.equals(ofEdges));
    }
    graph.forEachPart(this::addResults);
    saved.listEdges(adds -> edges.write(adds, ofEdges));
    IOConsumer.forEach(tables.values(), ExportTable::endGraph);
  }

  private void addResults(DynamicGraph part) {
    ExportTable stats = tables.get(STATS_TABLE);
    if (stats != null) {
      part.componentStats(component -> stats.add(cellsOf(component)));
    }
    part.describe(
        new FixedListener() {
          @Override
          public boolean wants(EventType type) {
            return results.containsKey(type);
          }

          @Override
          public void onEvent(GraphEvent event) {
            Result result = results.get(event.type());
            if (result != null) {
              Object[] cells = new Object[result.columns()];
              Arrays.setAll(cells, column -> result.fields().value(event, column));
              result.output().add(cells);
            }
          }
        });
  }

  private @Nullable Object[] cellsOf(ComponentStats component) {
    @Nullable Object[] cells = {
      component.id(),
      (long) component.size(),
      settings.isSharded() ? null : (Object) component.edges(),
      (long) component.bridges(),
      (long) component.cutVertices()
    };
    return Arrays.copyOf(cells, statsColumns);
  }
}
