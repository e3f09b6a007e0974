package dev.linchpin.formats;

import dev.linchpin.formats.container.Unpacker;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.spi.Format;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicLong;

/** A binary format that only the tests install: a magic number, then a byte for each end. */
public final class PairsFormat implements Format {
  static final byte[] MAGIC = {0, 'P', 'A', 'I', 'R', 'S', 0};

  @Override
  public RecordReader open(Unpacker.Member file, ReadContext context) throws IOException {
    if (!file.head().startsWith(new String(MAGIC, StandardCharsets.ISO_8859_1))) {
      return null;
    }
    InputStream in = file.content();
    in.skipNBytes(MAGIC.length);
    AtomicLong pairs = new AtomicLong();
    RecordReader.Step step =
        handler -> {
          byte[] pair = in.readNBytes(2);
          if (pair.length > 0) {
            pairs.incrementAndGet();
            hand(pair, context, handler);
          }
          return pair.length > 0;
        };
    return new RecordReader("pairs", step, pairs::get, () -> "");
  }

  private static void hand(byte[] pair, ReadContext context, ChangeHandler handler)
      throws BadRecord {
    Row row = new Row();
    for (byte end : pair) {
      row.addNumber(end);
    }
    context.rows().decode(row, BareRows.ENDS, handler);
  }
}
