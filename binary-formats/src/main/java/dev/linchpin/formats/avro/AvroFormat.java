package dev.linchpin.formats.avro;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.spi.FileStart;
import dev.linchpin.formats.spi.Format;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Avro's object container files. */
public final class AvroFormat implements Format {
  @Override
  public boolean isBinary() {
    return true;
  }

  @Override
  public @Nullable RecordReader open(FileStart file, ReadContext context)
      throws IOException, BadRecord {
    return file.member.head().startsWith("Obj\1") ? AvroFileRecords.open(file, context) : null;
  }
}
