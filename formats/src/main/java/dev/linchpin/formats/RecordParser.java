package dev.linchpin.formats;

import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.formats.json.RecordKeys;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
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
  private final RecordKeys keys;
  private boolean described;

  /** The input's name is used in notices. */
  public RecordParser(String input, ReadOptions options) {
    this.input = input;
    context = ReadContext.begin(options);
    keys = new RecordKeys(context);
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
   * @param value null for a tombstone, which removes its edge if the keys are the edges' ids
   * @param fallbackTime the time of a change that has none, or {@code ChangeColumns.NO_TIME}
   */
  public void parse(
      byte @Nullable [] key,
      byte @Nullable [] value,
      long fallbackTime,
      Supplier<String> location,
      ChangeHandler handler) {
    boolean keyed = context.options().edgeIsKey();
    if (value == null ? !keyed : value.length == 0) {
      return;
    }
    String id = keyed ? RecordKeys.idOf(key) : null;
    context.rows().beginRecord(fallbackTime, id);
    try {
      if (value == null) {
        removeByKey(handler);
      } else {
        record.set(value);
        read(handler);
      }
    } catch (BadRecord bad) {
      String excerpt =
          value == null
              ? Excerpts.cut(Objects.toString(id, ""), Limits.EXCERPT_CHARS)
              : record.excerpt();
      handler.reject(bad.reason(), location.get(), excerpt);
    }
    context.notices().handTo(handler, input);
  }

  private void removeByKey(ChangeHandler handler) throws BadRecord {
    RowDecoder rows = context.rows();
    Row none = new Row();
    String edge = rows.requireEdgeId(none, BareRows.ENDS);
    rows.removeEdge(
        keys.graphOf(edge), edge, rows.time(none, BareRows.ENDS, ChangeColumns.NO_TIME), handler);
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
