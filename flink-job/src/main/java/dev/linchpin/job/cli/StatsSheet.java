package dev.linchpin.job.cli;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.linchpin.core.Analysis;
import dev.linchpin.savedstate.SavedGraphs;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The counts of each component as CSV. No event changes a row, so it is no table of an analysis.
 */
final class StatsSheet implements Closeable {
  static final String FILE = "component_stats.csv";

  private static final List<String> COLUMNS =
      List.of("graph", "window", "component", "size", "edges", "bridges", "cut_vertices");
  private static final int OF_BICONNECTIVITY = 2;

  private final CsvWriter file;
  private final int columns;

  StatsSheet(Path folder, Set<Analysis> analyses) throws IOException {
    file = Spreadsheet.create(folder.resolve(FILE));
    columns = COLUMNS.size() - (analyses.contains(Analysis.BICONNECTIVITY) ? 0 : OF_BICONNECTIVITY);
    file.writeRecord(COLUMNS.subList(0, columns));
  }

  void write(SavedGraphs.Graph saved) {
    String name = Spreadsheet.safe(saved.name());
    saved
        .graph()
        .componentStats(
            stats ->
                file.writeRecord(
                    Stream.of(
                            name,
                            saved.window(),
                            stats.id(),
                            stats.size(),
                            stats.edges(),
                            stats.bridges(),
                            stats.cutVertices())
                        .limit(columns)
                        .map(Object::toString)
                        .toList()));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
