package dev.linchpin.job.export;

import dev.linchpin.core.internal.spi.option.Syntax;
import dev.linchpin.job.run.EarlierOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The kinds of file that an export writes. */
public enum ExportFormat {
  CSV(EarlierOutput.CSV_EXPORT),
  PARQUET(EarlierOutput.PARQUET_EXPORT);

  final EarlierOutput earlier;

  ExportFormat(EarlierOutput earlier) {
    this.earlier = earlier;
  }

  String fileOf(String table) {
    return table + "." + Syntax.word(this);
  }

  TableFile create(Path file, List<TableColumn> columns, long bufferBytes) throws IOException {
    return switch (this) {
      case CSV -> new CsvTable(file, columns);
      case PARQUET -> new ParquetTable(file, columns, bufferBytes);
    };
  }
}
