package dev.linchpin.formats.parquet;

import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.spi.Format;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Parquet files. */
public final class ParquetFormat implements Format {
  // The magic, and the first byte of a page header or of the footer. A text may start with PAR1.
  private static final String START = "PAR1\25";

  @Override
  public @Nullable RecordReader open(Unpacker.Member file, ReadContext context)
      throws IOException, BadRecord {
    return file.head().startsWith(START) ? ParquetRows.open(file, context) : null;
  }
}
