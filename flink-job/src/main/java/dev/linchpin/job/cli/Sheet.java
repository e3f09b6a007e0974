package dev.linchpin.job.cli;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.linchpin.savedstate.WorkFolder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** One CSV file of an export. A graph's rows come in parts, and are in order within each. */
final class Sheet implements Closeable {
  private final CsvWriter file;
  private final RowSorter sorter;
  private boolean hasSeveralParts;

  Sheet(Path path, List<String> header, int keyColumns, WorkFolder scratch) throws IOException {
    sorter = new RowSorter(scratch.path(), keyColumns);
    file = Spreadsheet.create(path);
    file.writeRecord(header);
  }

  void beginGraph(boolean inSeveralParts) {
    hasSeveralParts = inSeveralParts;
  }

  void add(List<String> row) {
    if (hasSeveralParts) {
      sorter.add(row);
    } else {
      file.writeRecord(row);
    }
  }

  void endPart() {
    sorter.endRun();
  }

  void endGraph() throws IOException {
    sorter.drain(file::writeRecord);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
