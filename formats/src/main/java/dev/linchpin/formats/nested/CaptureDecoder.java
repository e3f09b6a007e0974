package dev.linchpin.formats.nested;

import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Deferred;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.ReadContext;

/** Turns the changes that were captured from a table of edges into adds and removals. */
final class CaptureDecoder {
  private static final long NO_TIME = ChangeColumns.NO_TIME;

  private final ReadOptions options;
  private final RowDecoder decoder;
  private final RecordKey key;
  private final FlatRecord record;
  private final Row row;
  private final CaptureChecks checks;
  private final HiddenDefaults defaults;
  private final CaptureRules rules;
  private boolean sawEnds;

  CaptureDecoder(ReadContext context, FlatRecord record, boolean wholeFile) {
    options = context.options();
    decoder = context.rows();
    key = context.evidence().key();
    this.record = record;
    row = record.row;
    checks = new CaptureChecks(context, record);
    defaults = new HiddenDefaults(context, record);
    rules =
        options.hasEdgeIds()
            ? new CaptureByIds(context, record, defaults, wholeFile)
            : new CaptureByEnds(context, record, checks, defaults, wholeFile);
  }

  void decode(RecordShape shape, Envelope envelope, ChangeHandler handler) throws BadRecord {
    // A row of another table may have the id of one of ours, and must not remove it.
    if (!decoder.passes(row, envelope.outside(), /* lackingPasses= */ true)) {
      decoder.skip(handler);
      return;
    }
    observe(envelope);
    decoder.times().beginCapture(envelope.timeOf(row));
    try {
      switch (envelope.kindOf(row, decoder.ops())) {
        case CREATE -> {
          checks.refuseEncoded(shape.layout, envelope);
          long time = decoder.time(row, shape.layout, envelope.timeOf(row));
          rules.create(shape, envelope, links(shape), time, handler);
        }
        case UPDATE -> {
          checks.refuseEncoded(shape.layout, envelope);
          long time = updateTime(shape, envelope);
          Deferred both = new Deferred();
          rules.update(shape, envelope, links(shape), time, both);
          both.handTo(handler);
        }
        case DELETE -> {
          checks.refuseEncoded(envelope.before(), envelope);
          rules.delete(shape, envelope, timeAfter(envelope.before(), shape, envelope), handler);
        }
        case TRUNCATE -> {
          if (!options.assumes(Assumption.HARMLESS_TRUNCATES)) {
            throw Assumption.HARMLESS_TRUNCATES.stop(
                "a table was truncated or dropped, which names no edges to remove",
                "start from a new snapshot with a new --state-dir, or pick the table of edges with --where");
          }
        }
        case NOTHING -> {}
      }
    } finally {
      decoder.times().endCapture();
    }
  }

  /**
   * By default a flattened row has no mark, and is read as a plain one. Stops if that is wrong, and
   * returns whether it may be such a row that makes a link.
   */
  boolean checkUnmarked(RecordShape shape) throws BadRecord {
    boolean surelyCaptured = record.isDebeziumRow();
    if (!surelyCaptured && !key.looksLikeJson()) {
      return false;
    }
    boolean links =
        surelyCaptured
            ? passes(shape)
            : decoder.passes(row, shape.layout, /* lackingPasses= */ false);
    rules.checkUnmarked(shape, links, surelyCaptured);
    return links;
  }

  /** Takes note of a record of a file's sample, ahead of its turn. */
  void preview(Envelope envelope) {
    try {
      if (decoder.passes(row, envelope.outside(), /* lackingPasses= */ true)) {
        observe(envelope);
      }
    } catch (BadRecord bad) {
      // It is rejected in its turn.
    }
  }

  private void observe(Envelope envelope) throws BadRecord {
    Envelope.Kind kind = envelope.kindOf(row, decoder.ops());
    boolean hasOldRow =
        kind == Envelope.Kind.UPDATE
            ? envelope.producer() != Envelope.Producer.FLATTENED
            : kind == Envelope.Kind.DELETE;
    if (hasOldRow) {
      defaults.observe(envelope);
    }
  }

  /** Whether the new row is to be added. */
  private boolean links(RecordShape shape) throws BadRecord {
    return passes(shape) && (options.ignoresMissingEnds() || !checks.hasNullEnd(shape.layout));
  }

  private boolean passes(RecordShape shape) throws BadRecord {
    checks.refuseZeroTested(shape.layout);
    if (!decoder.passes(row, shape.layout, /* lackingPasses= */ false)) {
      return false;
    }
    if (!shape.layout.hasEnds()) {
      // Maxwell may leave its nulls out.
      if (sawEnds
          && shape.envelope != null
          && shape.envelope.producer() == Envelope.Producer.MAXWELL
          && shape.layout.source >= 0) {
        return false;
      }
      throw shape.noEnds();
    }
    sawEnds = true;
    checks.refuseZeroEnds(shape.layout);
    return true;
  }

  /**
   * Both halves of an update take one time, which is not before the row's last. A time column that
   * has moved on gives it. One that has not says when the row was made, and the commit does.
   */
  private long updateTime(RecordShape shape, Envelope envelope) throws BadRecord {
    long own = decoder.time(row, shape.layout, envelope.timeOf(row));
    long last = decoder.times().ifValid(row, envelope.before().time);
    if (own > last || last == NO_TIME || envelope.producer() == Envelope.Producer.FLATTENED) {
      return own;
    }
    long until = decoder.times().ifValid(row, shape.layout.until);
    long time = timeAfter(envelope.before(), shape, envelope);
    return until == NO_TIME ? time : Math.min(time, Math.max(until, last));
  }

  /** When a row ceased to be as it was: at the commit, but never before its own time. */
  private long timeAfter(Layout before, RecordShape shape, Envelope envelope) throws BadRecord {
    if (before.time >= 0 && !shape.isInRow(before.time)) {
      return decoder.time(row, before, envelope.timeOf(row));
    }
    long time = Math.max(envelope.timeOf(row), decoder.times().ifValid(row, before.time));
    return decoder.time(row, BareRows.ENDS, time);
  }
}
