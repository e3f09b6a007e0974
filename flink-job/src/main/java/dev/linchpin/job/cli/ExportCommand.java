package dev.linchpin.job.cli;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.GraphListener;
import dev.linchpin.flink.internal.failure.Fatal;
import dev.linchpin.job.run.Exit;
import dev.linchpin.savedstate.SavedGraphs;
import dev.linchpin.savedstate.WorkFolder;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Writes the saved graphs' structure as CSV files. */
@Command(
    name = "export",
    sortOptions = false,
    description = "Write the saved components, bridges, cut vertices, blocks and forest as CSV.")
final class ExportCommand implements Callable<Integer> {
  /** Where the list separator is not a comma, an unquoted id could start a cell of its own. */
  private static final QuoteStrategy QUOTE_OTHER_SEPARATORS =
      new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
          return value.chars().anyMatch(c -> c == ';' || c == '\t' || c == ' ');
        }
      };

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(
      names = "--state-dir",
      required = true,
      paramLabel = "DIR",
      description = "The folder that a run keeps its state in.")
  private Path stateDir = Path.of("");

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
    Map<EventType, CsvWriter> writers = new EnumMap<>(EventType.class);
    List<String> written = new ArrayList<>();
    try (WorkFolder scratch = WorkFolder.temporary();
        SavedGraphs saved = SavedGraphs.open(stateDir, scratch)) {
      Collection<String> names = graph == null ? saved.names() : List.of(saved.choose(graph));
      Files.createDirectories(output);
      for (Table table : Table.values()) {
        if (saved.options().analyses().contains(table.analysis)) {
          writers.put(table.event, open(table));
          written.add(table.fileName());
        }
      }
      names.forEach(name -> saved.load(name).ifPresent(loaded -> write(loaded, writers)));
    } finally {
      for (CsvWriter writer : writers.values()) {
        writer.close();
      }
    }
    Diagnostics.say("wrote %s in %s".formatted(String.join(", ", written), output));
    return Exit.DONE;
  }

  private CsvWriter open(Table table) throws IOException {
    return CsvWriter.builder()
        .lineDelimiter(LineDelimiter.LF)
        .quoteStrategy(QUOTE_OTHER_SEPARATORS)
        .build(
            new OutputStreamWriter(
                Files.newOutputStream(output.resolve(table.fileName())), StandardCharsets.UTF_8))
        .writeRecord(table.header());
  }

  private static void write(SavedGraphs.Graph saved, Map<EventType, CsvWriter> writers) {
    try (DynamicGraph graph = saved.graph()) {
      graph.describe(
          new GraphListener() {
            @Override
            public boolean wants(EventType type) {
              return writers.containsKey(type);
            }

            @Override
            public void onEvent(GraphEvent event) {
              CsvWriter writer = writers.get(event.type());
              if (writer != null) {
                writer.writeRecord(Table.row(saved.name(), saved.window(), event));
              }
            }
          });
    }
  }
}
