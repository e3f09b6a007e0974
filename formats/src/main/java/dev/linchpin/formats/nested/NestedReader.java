package dev.linchpin.formats.nested;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.Unavailable;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import java.io.IOException;
import java.util.function.LongSupplier;

/** Reads a file of records whose format has only to lay them out. */
public final class NestedReader implements RecordReader {
  private final FlatSource source;
  private final LongSupplier position;
  private final NestedDecoder decoder;
  private final String description;

  /** The position is the current record's number, from 1. */
  public NestedReader(
      FlatSource source, LongSupplier position, NestedDecoder decoder, String description) {
    this.source = source;
    this.position = position;
    this.decoder = decoder;
    this.description = description;
  }

  /** Takes a file's conventions from its first records, and tells how they are read. */
  public static String learn(FlatSource sample, NestedDecoder decoder, ReadContext context)
      throws Unavailable, BadRecord {

    String description = "";
    try {
      for (int i = 0; i < Limits.SAMPLE_RECORDS && sample.next(); i++) {
        decoder.learn();
        description = description.isEmpty() ? decoder.describeLast() : description;
      }
    } catch (Unavailable mayPass) {
      // The reading could get past it, with conventions from less than the sample.
      throw mayPass;
    } catch (IOException | BadRecord reportedWhenRead) {
      // The sample ends here; that of a text most often in the middle of a record.
    }
    context.rows().endSample(false);
    return description;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public boolean next(ChangeHandler handler) throws IOException, BadRecord {
    boolean more = source.next();
    if (more) {
      decoder.decode(handler);
    }
    return more;
  }

  @Override
  public long line() {
    return position.getAsLong();
  }

  @Override
  public String excerpt() {
    return decoder.record().excerpt();
  }
}
