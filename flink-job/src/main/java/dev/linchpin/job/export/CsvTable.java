package dev.linchpin.job.export;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.linchpin.flink.internal.output.JsonBuffer;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A CSV file that a spreadsheet opens without running or splitting an id. */
final class CsvTable implements TableFile {
  /** Where the list separator is not a comma, an unquoted id could start a cell of its own. */
  private static final QuoteStrategy QUOTE_OTHER_SEPARATORS =
      new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
          return value.indexOf(';') >= 0 || value.indexOf('\t') >= 0 || value.indexOf(' ') >= 0;
        }
      };

  private final List<TableColumn> columns;
  private final CsvWriter out;

  CsvTable(Path file, List<TableColumn> columns) throws IOException {
    this.columns = columns;
    out =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .quoteStrategy(QUOTE_OTHER_SEPARATORS)
            .build(new OutputStreamWriter(Files.newOutputStream(file), StandardCharsets.UTF_8));
    out.writeRecord(columns.stream().map(TableColumn::name).toList());
  }

  @Override
  public void write(@Nullable Object[] row) {
    String[] cells = new String[row.length];
    Arrays.setAll(cells, column -> text(row[column], columns.get(column).type()));
    out.writeRecord(cells);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  /**
   * Puts an apostrophe before text that a spreadsheet would run as a formula. Text that starts with
   * an apostrophe gets one too, so that taking one away always gives the id back.
   */
  static String safe(String text) {
    String start = text.stripLeading();
    boolean formula =
        (!start.isEmpty() && "=+-@\uff1d\uff0b\uff0d\uff20".indexOf(start.charAt(0)) >= 0)
            || (!text.isEmpty() && "'\t\r\n".indexOf(text.charAt(0)) >= 0);
    return formula && !text.matches("-\\d+") ? "'" + text : text;
  }

  private static String text(@Nullable Object cell, TableColumn.CellType type) {
    if (cell == null) {
      return "";
    }
    return switch (type) {
      case TEXT -> safe(cell.toString());
      case WHOLE -> cell.toString();
      case DECIMAL -> new JsonBuffer().decimal((Double) cell).toString();
      case TIME -> Instant.ofEpochMilli((Long) cell).toString();
    };
  }
}
