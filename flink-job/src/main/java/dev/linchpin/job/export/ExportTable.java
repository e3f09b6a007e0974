package dev.linchpin.job.export;

import static dev.linchpin.job.export.TableColumn.required;

import dev.linchpin.job.export.TableColumn.CellType;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One table of an export, in every format. Each row starts with its graph and window. */
final class ExportTable implements Closeable {
  private static final List<TableColumn> LEADING =
      List.of(required("graph", CellType.TEXT), required("window", CellType.WHOLE));

  // For the sorter and for a file. All tables are open at once, beside a graph that may fill half
  // of the heap.
  private static final long BUFFER_BYTES =
      Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 128);

  private final List<TableFile> files = new ArrayList<>();
  private final RowSorter sorter;
  private String graph = "";
  private long window;
  private boolean sorts;

  ExportTable(
      String table, List<TableColumn> columns, Set<ExportFormat> formats, OutputFolder folder)
      throws IOException {
    sorter = new RowSorter(folder.scratch(), BUFFER_BYTES);
    List<TableColumn> all = Stream.concat(LEADING.stream(), columns.stream()).toList();
    for (ExportFormat format : formats) {
      files.add(format.create(folder.add(table, format), all, BUFFER_BYTES));
    }
  }

  void beginGraph(String graph, long window, boolean rowsAreInOrder) {
    this.graph = graph;
    this.window = window;
    sorts = !rowsAreInOrder;
  }

  /** Takes the cells that follow the graph and the window. */
  void add(@Nullable Object[] cells) {
    try {
      if (sorts) {
        sorter.add(cells);
      } else {
        write(cells);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void endGraph() throws IOException {
    sorter.drain(this::write);
  }

  @Override
  public void close() throws IOException {
    for (TableFile file : files) {
      file.close();
    }
  }

  private void write(@Nullable Object[] cells) throws IOException {
    @Nullable Object[] row = new Object[LEADING.size() + cells.length];
    row[0] = graph;
    row[1] = window;
    System.arraycopy(cells, 0, row, LEADING.size(), cells.length);
    for (TableFile file : files) {
      file.write(row);
    }
  }
}
