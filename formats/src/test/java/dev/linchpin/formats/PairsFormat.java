package dev.linchpin.formats;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.spi.FileStart;
import dev.linchpin.formats.spi.Format;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordDecoder;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.spi.RecordValue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/** A binary format that only the tests install: a magic number, then a byte for each end. */
public final class PairsFormat implements Format {
  static final byte[] MAGIC = {0, 'P', 'A', 'I', 'R', 'S', 0};

  @Override
  public boolean isBinary() {
    return true;
  }

  @Override
  public RecordReader open(FileStart file, ReadContext context) throws IOException {
    if (!file.member.head().startsWith(new String(MAGIC, StandardCharsets.ISO_8859_1))) {
      return null;
    }
    InputStream in = file.member.content();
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

  @Override
  public RecordDecoder decoder(ReadContext context) {
    return new RecordDecoder() {
      @Override
      public boolean decode(RecordValue record, ChangeHandler handler) throws BadRecord {
        byte[] bytes = record.bytes;
        if (!Arrays.equals(Arrays.copyOf(bytes, MAGIC.length), MAGIC)) {
          return false;
        }
        hand(Arrays.copyOfRange(bytes, MAGIC.length, bytes.length), context, handler);
        return true;
      }

      @Override
      public String description() {
        return "pairs";
      }
    };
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
