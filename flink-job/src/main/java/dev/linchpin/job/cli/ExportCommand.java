package dev.linchpin.job.cli;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.table.TableRows;
import dev.linchpin.core.Analysis;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.analysis.FixedListener;
import dev.linchpin.core.internal.analysis.ResultTable;
import dev.linchpin.core.internal.graph.GraphOptions;
import dev.linchpin.flink.internal.failure.Fatal;
import dev.linchpin.job.run.Exit;
import dev.linchpin.savedstate.SavedGraphs;
import dev.linchpin.savedstate.WorkFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes the saved graphs' structure as CSV files. */
@Command(
    name = "export",
    sortOptions = false,
    description = "Write the saved graphs' tables, and the counts of each component, as CSV.")
final class ExportCommand implements Callable<Integer> {
  private record Sheet(TableRows rows, CsvWriter file) {}

  @Mixin HelpFlag help = new HelpFlag();

  @Mixin private StateFlag state = new StateFlag();

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the tables. Those of an earlier export are replaced.")
  private Path output = Path.of("");

  @Option(names = "--graph", paramLabel = "NAME", description = "One graph. Default: all.")
  private @Nullable String graph;

  @Override
  public Integer call() throws IOException {
    if (Files.exists(output) && !Files.isDirectory(output)) {
      throw new Fatal("--output: %s is a file, and a folder is needed".formatted(output));
    }
    Map<EventType, Sheet> sheets = new EnumMap<>(EventType.class);
    List<String> written = new ArrayList<>();
    try (WorkFolder scratch = WorkFolder.temporary();
        SavedGraphs saved = state.open(scratch)) {
      Collection<String> names = graph == null ? saved.names() : List.of(saved.choose(graph));
      Files.createDirectories(output);
      for (ResultTable table : saved.settings().tables()) {
        String file = table.name() + ".csv";
        TableRows rows = new TableRows(table, Spreadsheet::safe);
        CsvWriter writer = Spreadsheet.create(output.resolve(file));
        sheets.put(table.event(), new Sheet(rows, writer));
        writer.writeRecord(rows.header());
        written.add(file);
      }
      Set<Analysis> analyses = saved.settings().get(GraphOptions.ANALYSES);
      try (StatsSheet stats =
          analyses.contains(Analysis.COMPONENTS) ? new StatsSheet(output, analyses) : null) {
        names.forEach(name -> saved.load(name).ifPresent(loaded -> write(loaded, sheets, stats)));
        if (stats != null) {
          written.add(StatsSheet.FILE);
        }
      }
    } finally {
      for (Sheet sheet : sheets.values()) {
        sheet.file().close();
      }
    }
    Diagnostics.say("wrote %s in %s".formatted(String.join(", ", written), output));
    return Exit.DONE;
  }

  private static void write(
      SavedGraphs.Graph saved, Map<EventType, Sheet> sheets, @Nullable StatsSheet stats) {
    try (DynamicGraph graph = saved.graph()) {
      if (stats != null) {
        stats.write(saved);
      }
      graph.describe(
          new FixedListener() {
            @Override
            public boolean wants(EventType type) {
              return sheets.containsKey(type);
            }

            @Override
            public void onEvent(GraphEvent event) {
              Sheet sheet = sheets.get(event.type());
              if (sheet != null) {
                sheet.file().writeRecord(sheet.rows().row(saved.name(), saved.window(), event));
              }
            }
          });
    }
  }
}
