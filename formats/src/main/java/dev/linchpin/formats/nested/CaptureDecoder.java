package dev.linchpin.formats.nested;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.capture.RowReports;
import dev.linchpin.formats.capture.SeenRows;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.BufferedChanges;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.BareRows;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import org.jspecify.annotations.Nullable;

/** Turns the changes that were captured from a table of edges into adds and removals. */
abstract class CaptureDecoder {

  final CapturedRecord change;
  final ReadOptions options;
  final RowDecoder decoder;
  final RecordKey key;
  final SeenRows seen;
  final RowReports reports;
  final Row row;
  final OldRows oldRows;
  private boolean sawEnds;

  CaptureDecoder(CapturedRecord change) {
    this.change = change;
    options = change.options;
    decoder = change.decoder;
    key = change.key;
    seen = change.seen;
    reports = change.context.reports();
    row = change.row;
    oldRows = new OldRows(change);
  }

  /** A row links if it passes every condition and has no null end. */
  abstract void create(boolean links) throws BadRecord;

  abstract void update(boolean links) throws BadRecord;

  abstract void delete() throws BadRecord;

  /** Takes note of a plain row that may be a flattened one, and stops if it replaces an edge. */
  abstract void checkUnmarked(boolean links, boolean surelyCaptured) throws BadRecord;

  final void decode(Layout after, Envelope envelope, ChangeHandler handler) throws BadRecord {
    Envelope.Kind kind = observe(after, envelope);
    if (kind == null) {
      decoder.skip(handler);
      return;
    }
    BufferedChanges halves = new BufferedChanges();
    change.handler = kind == Envelope.Kind.UPDATE ? halves : handler;
    decoder.times.beginCapture(envelope.timeOf(row));
    try {
      switch (kind) {
        case CREATE, UPDATE -> {
          change.refuseEncoded(after);
          change.time = decoder.times.of(row, after, envelope.timeOf(row));
          if (kind == Envelope.Kind.CREATE) {
            create(links());
          } else {
            change.time = updateTime();
            update(links());
          }
        }
        case DELETE -> {
          change.refuseEncoded(change.before);
          change.time = endOfOldRow();
          delete();
        }
        case TRUNCATE -> {
          if (!options.assumes(Assumption.HARMLESS_TRUNCATES)) {
            throw Assumption.HARMLESS_TRUNCATES.stop(
                "a table was truncated or dropped, which names no edges to remove; start from a new snapshot with a new --state-dir, or pick the table of edges with --where");
          }
        }
        case NOTHING -> {}
      }
      halves.handTo(handler);
    } finally {
      decoder.times.endCapture();
    }
  }

  /** Takes note of a record, in its turn or ahead. Its kind is null if it is of another table. */
  final Envelope.@Nullable Kind observe(Layout after, Envelope envelope) throws BadRecord {
    // Such a row may have the id of one of ours, and must not remove it.
    if (!decoder.passes(row, envelope.outside(), /* lackingPasses= */ true)) {
      return null;
    }
    change.begin(after, envelope);
    Envelope.Kind kind = envelope.kindOf(row, decoder.words);
    if (kind == Envelope.Kind.DELETE || (kind == Envelope.Kind.UPDATE && !change.isFlattened())) {
      oldRows.observe();
    }
    return kind;
  }

  /**
   * By default a flattened row has no mark, and is read as a plain one. Stops if that is wrong, and
   * returns whether it may be such a row that makes a link.
   */
  final boolean checkUnmarked(Layout layout) throws BadRecord {
    boolean surelyCaptured = change.record.isDebeziumRow();
    if (!surelyCaptured && !key.looksLikeJson()) {
      return false;
    }
    change.begin(layout, Envelope.NONE);
    boolean links =
        surelyCaptured ? passes() : decoder.passes(row, layout, /* lackingPasses= */ false);
    // A captured table's key is most often its id.
    checkUnmarked(
        links,
        surelyCaptured || (key.holds(layout, layout.columnNamedId()) && key.names().size() == 1));
    return links;
  }

  private boolean links() throws BadRecord {
    return passes() && (options.ignoresMissingEnds() || !change.hasNullEnd(change.after));
  }

  private boolean passes() throws BadRecord {
    Layout after = change.after;
    change.refuseZeroTested();
    // Maxwell may leave a null end out.
    boolean lacksOneEnd =
        sawEnds
            && after.source >= 0
            && after.target < 0
            && change.envelope.producer() == Envelope.Producer.MAXWELL;
    if (!decoder.passes(row, after, /* lackingPasses= */ false) || lacksOneEnd) {
      return false;
    }
    if (!after.hasEnds()) {
      throw new NestedEnds(change.record.fields(), after.names).notFound();
    }
    sawEnds = true;
    change.refuseZeroEnds(after);
    return true;
  }

  /**
   * Both halves of an update take one time, which is not before the row's last. A time column that
   * has moved on gives it. One that has not says when the row was made, and the commit does.
   */
  private long updateTime() throws BadRecord {
    long last = decoder.times.ifValid(row, change.before.time);
    if (change.time > last || last == NO_TIME || change.isFlattened()) {
      return change.time;
    }
    long until = decoder.times.ifValid(row, change.after.until);
    return until == NO_TIME ? endOfOldRow() : Math.min(endOfOldRow(), Math.max(until, last));
  }

  /** When a row ceased to be as it was: at the commit, but never before its own time. */
  private long endOfOldRow() throws BadRecord {
    Layout before = change.before;
    long commit = change.envelope.timeOf(row);
    return before.time >= 0 && !change.envelope.isInRow().test(before.time)
        ? decoder.times.of(row, before, commit)
        : decoder.times.of(
            row, BareRows.ENDS, Math.max(commit, decoder.times.ifValid(row, before.time)));
  }
}
