package dev.linchpin.formats.json;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.row.TimeParser;

/** Turns the changes that Debezium captures from a table of edges into adds and removals. */
final class Debezium {
  private final RowDecoder decoder;

  Debezium(RowDecoder decoder) {
    this.decoder = decoder;
  }

  void decode(Row row, JsonShape shape, ChangeHandler handler) throws BadRecord {
    long time = time(row, shape.commitTime);
    time = time != ChangeColumns.NO_TIME ? time : time(row, shape.captureTime);
    Layout before = shape.before != null ? shape.before : shape.layout;
    String kind = row.text(shape.deleted).equals("true") ? "d" : row.text(shape.changeKind);
    switch (kind) {
      case "c", "r", "" -> decoder.decode(row, after(shape), Op.ADD, time, handler);
      case "d" -> decoder.decode(row, old(row, before, "delete"), Op.REMOVE, time, handler);
      case "u" -> {
        decoder.check(row, after(shape), time);
        if (shape.before != null) {
          decoder.decode(row, old(row, before, "update"), Op.REMOVE, time, handler);
        }
        decoder.decode(row, shape.layout, Op.ADD, time, handler);
      }
      case "m" -> {}
      case "t" -> throw new BadRecord("the table was truncated, which names no edges to remove");
      default -> throw new BadRecord("unknown Debezium op " + Excerpts.quote(kind));
    }
  }

  private static Layout after(JsonShape shape) throws BadRecord {
    if (!shape.layout.hasEnds()) {
      throw JsonDecoder.noEnds(shape);
    }
    return shape.layout;
  }

  /** PostgreSQL gives the columns outside the key as null, or as zero where they may not be. */
  private static Layout old(Row row, Layout before, String change) throws BadRecord {
    if (row.isEmpty(before.source)
        || row.isEmpty(before.target)
        || (row.text(before.source).equals("0") && row.text(before.target).equals("0"))) {
      throw new BadRecord(
          "the "
              + change
              + " does not say which edge it was: 'before' lacks the ends; set the table's"
              + " replica identity to full (ALTER TABLE ... REPLICA IDENTITY FULL)");
    }
    return before;
  }

  /** Some snapshots have the commit time zero. */
  private static long time(Row row, int column) {
    return row.isNumber(column) && row.number(column) > 0 && row.number(column) < TimeParser.NEVER
        ? row.number(column)
        : ChangeColumns.NO_TIME;
  }
}
