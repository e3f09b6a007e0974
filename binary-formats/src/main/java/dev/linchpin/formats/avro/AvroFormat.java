package dev.linchpin.formats.avro;

import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.spi.Format;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Avro's object container files. */
public final class AvroFormat implements Format {

  @Override
  public @Nullable RecordReader open(Unpacker.Member file, ReadContext context)
      throws IOException, BadRecord {
    return file.head().startsWith("Obj\1") ? AvroFileRecords.open(file, context) : null;
  }
}
