package dev.linchpin.formats;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordDecoder;
import dev.linchpin.formats.spi.RecordValue;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads single records, as a Kafka topic holds them, each in the first format that claims it. A
 * record is read by itself, so that the result does not depend on where reading began. Not safe for
 * several threads.
 */
public final class RecordParser {
  private final String input;
  private final ReadContext context;
  private final RecordValue record;
  private final RecordDecoder[] decoders;
  private boolean described;

  /** The input's name is used in notices. */
  public RecordParser(String input, ReadOptions options) {
    this.input = input;
    context = ReadContext.begin(options);
    record =
        new RecordValue(Objects.requireNonNullElse(options.encoding(), StandardCharsets.UTF_8));
    decoders =
        Formats.IN_TURN.stream()
            .map(format -> format.decoder(context))
            .filter(Objects::nonNull)
            .toArray(RecordDecoder[]::new);
  }

  /**
   * Hands over a record's changes, or its rejection.
   *
   * @param value null for a tombstone, which changes nothing: its delete came before it
   * @param fallbackTime the time of a change that has none, or {@code ChangeColumns.NO_TIME}
   */
  public void parse(
      byte @Nullable [] value,
      long fallbackTime,
      Supplier<String> location,
      ChangeHandler handler) {
    if (value == null || value.length == 0) {
      return;
    }
    context.rows().setFallbackTime(fallbackTime);
    record.set(value);
    try {
      read(handler);
    } catch (BadRecord bad) {
      handler.reject(bad.reason(), location.get(), record.excerpt());
    }
    context.notices().handTo(handler, input);
  }

  private void read(ChangeHandler handler) throws BadRecord {
    if (record.bytes().length > Limits.RECORD_BYTES) {
      throw new BadRecord(Limits.RECORD_TOO_LONG);
    }
    for (RecordDecoder decoder : decoders) {
      if (decoder.decode(record, handler)) {
        if (!described && context.rows().sawChange()) {
          described = true;
          handler.described(input, decoder.description());
        }
        return;
      }
    }
    throw new BadRecord(Formats.NONE_FITS);
  }
}
