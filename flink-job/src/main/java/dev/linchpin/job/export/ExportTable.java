package dev.linchpin.job.export;

import static dev.linchpin.job.export.TableColumn.required;

import dev.linchpin.job.export.TableColumn.CellType;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.lang3.ArrayUtils;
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
  private IOConsumer<@Nullable Object[]> destination = this::write;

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
    destination = rowsAreInOrder ? this::write : sorter::add;
  }

  /** Takes the cells that follow the graph and the window. */
  void add(@Nullable Object[] cells) {
    Uncheck.accept(destination, cells);
  }

  void endGraph() throws IOException {
    sorter.drain(this::write);
  }

  @Override
  public void close() throws IOException {
    IOConsumer.forEach(files, TableFile::close);
  }

  private void write(@Nullable Object[] cells) throws IOException {
    @Nullable Object[] row = ArrayUtils.addAll(new Object[] {graph, window}, cells);
    for (TableFile file : files) {
      file.write(row);
    }
  }
}
