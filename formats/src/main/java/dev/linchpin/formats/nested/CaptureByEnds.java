package dev.linchpin.formats.nested;

import static dev.linchpin.formats.capture.SeenRows.LINKING;
import static dev.linchpin.formats.capture.SeenRows.SKIPPED;
import static dev.linchpin.formats.capture.SeenRows.UNSEEN;
import static dev.linchpin.formats.capture.SeenRows.WAITING;
import static dev.linchpin.formats.reading.Assumption.FIXED_ENDS;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.change.CapturedRow.Kind;
import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.capture.Remedies;
import dev.linchpin.formats.capture.RowReports;
import dev.linchpin.formats.capture.SeenRows;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.row.RowHash;
import dev.linchpin.formats.spi.ReadContext;
import java.util.List;
import java.util.stream.IntStream;

/** Captured changes where edges have no ids, so that a removal needs the ends that its row had. */
final class CaptureByEnds implements CaptureRules {
  private final ReadOptions options;
  private final RowDecoder decoder;

  private final RecordKey key;
  private final SeenRows seen;
  private final CaptureChecks checks;
  private final OldRows oldRows;
  private final HiddenDefaults defaults;
  private final RowReports reports;
  private final Row row;
  private final boolean watchesDirections;
  // Only one file is sure to have a link's other row, and to be read from its start after a
  // failure.
  private final boolean seesAllRows;
  private boolean sawBothDirections;

  CaptureByEnds(
      ReadContext context,
      FlatRecord record,
      CaptureChecks checks,
      HiddenDefaults defaults,
      boolean wholeFile) {
    options = context.options();
    decoder = context.rows();

    key = context.evidence().key();
    seen = context.evidence().seen();
    this.checks = checks;
    this.defaults = defaults;
    oldRows = new OldRows(context, record, defaults);
    reports = context.evidence().reports();
    row = record.row;
    watchesDirections = reports.watchesDirections();
    seesAllRows = wholeFile && !options.amongOthers();
  }

  @Override
  public void create(
      RecordShape shape, Envelope envelope, boolean links, long time, ChangeHandler handler)
      throws BadRecord {
    if (envelope.producer() == Envelope.Producer.FLATTENED) {
      long was = replaceRow(shape, links);
      if (envelope.kind() < 0) {
        refuseHiddenUpdate(was, shape, links);
      }
    }
    enter(shape, envelope, links, /* replaces= */ false, time, handler);
    if (!links) {
      decoder.skip(handler);
    }
  }

  @Override
  public void update(
      RecordShape shape, Envelope envelope, boolean links, long time, ChangeHandler handler)
      throws BadRecord {
    Layout after = shape.layout;
    Layout before = envelope.before();
    boolean flattened = envelope.producer() == Envelope.Producer.FLATTENED;
    boolean endsStay = flattened || (!before.hasEnds() && cannotMove(after));
    boolean removes;
    if (flattened) {
      requireSameEdge(replaceRow(shape, links), after, links);
    }
    if (endsStay) {
      before = after;
      removes = !links;
    } else {
      // Where there is a row before an update, the nulls that it tests are real.
      removes = decoder.passes(row, before, /* lackingPasses= */ !decoder.canTest(before));
    }
    long old = RowHash.ofEdge(row, before);
    if (!removes && !links && envelope.producer() == Envelope.Producer.MAXWELL) {
      removes = mayHaveHadNulls(before, old);
    }
    if (checks.hasNullEnd(before) && !keepsNullEnd(before)) {
      // Two blank ends may also be those of a row that the database did not send.
      removes &= !endsStay && oldRows.hasBlankEnds(before) && !seen.has(old, SKIPPED);
    }
    if (removes) {
      checks.refuseEncoded(before, envelope);
      if (oldRows.lacksEnds(before)) {
        throw oldRows.updateLacksEnds(envelope);
      }
      checks.refuseZeroEnds(before);
      if (links && old == RowHash.ofEdge(row, after)) {
        decoder.decode(row, before, Op.REMOVE, time, handler);
      } else {
        remove(envelope, before, time, handler);
      }
    } else if (!endsStay) {
      seen.mark(old, seen.marks(old) & ~SKIPPED);
      reportIfEndIsNull(Kind.DELETED, envelope, before, handler);
    }
    enter(shape, envelope, links, endsStay, time, handler);
    if (!links && !removes) {
      decoder.skip(handler);
    }
  }

  @Override
  public void delete(RecordShape shape, Envelope envelope, long time, ChangeHandler handler)
      throws BadRecord {
    Layout before = envelope.before();
    long edge = RowHash.ofEdge(row, before);
    boolean differs = forgetRow(shape, envelope);
    boolean removes =
        decoder.passes(row, before, /* lackingPasses= */ true)
            || oldRows.passedAllTheSame(shape, envelope);
    if (removes) {
      boolean nullEnd = checks.hasNullEnd(before);
      // The row of a link that was seen has its own values, whatever they are.
      boolean known = seen.has(edge, LINKING | SKIPPED) && !oldRows.hasBlankEnds(before);
      if (nullEnd ? oldRows.hasBlankEnds(before) : oldRows.lacksEnds(before)) {
        if (!isSeenAsBlank(envelope, edge)) {
          throw oldRows.deleteLacks(envelope, "the ends");
        }
      } else if (!known) {
        oldRows.refuseDefaults(shape, envelope, List.of(Role.SOURCE, Role.TARGET, Role.GRAPH));
        BadRecord doubt = oldRows.unlessRowWasRead(shape, envelope, differs);
        if (doubt != null) {
          reports.expect(decoder.graph(row, before), edge, doubt, handler);
        }
      }
      removes = !nullEnd || keepsNullEnd(before);
    }
    if (removes) {
      checks.refuseZeroEnds(before);
      remove(envelope, before, time, handler);
    } else {
      reportIfEndIsNull(Kind.DELETED, envelope, before, handler);
      seen.mark(edge, seen.marks(edge) & ~SKIPPED);
      decoder.skip(handler);
    }
  }

  @Override
  public void checkUnmarked(RecordShape shape, boolean links, boolean surelyCaptured)
      throws BadRecord {
    long was = replaceRow(shape, links);
    if (surelyCaptured || shape.isKeyedById(key)) {
      refuseHiddenUpdate(was, shape, links);
    }
    seen.mark(RowHash.ofEdge(row, shape.layout), links ? LINKING : SKIPPED);
  }

  /** Maxwell may leave out an old value that was null, as that of a soft delete is. */
  private boolean mayHaveHadNulls(Layout before, long edge) throws BadRecord {
    boolean testsNull =
        before.marker >= 0 || options.where().stream().anyMatch(c -> c.value().isEmpty());
    if (!testsNull || !before.hasEnds() || IntStream.range(0, row.size()).anyMatch(row::isNull)) {
      return false;
    }
    int marks = seen.marks(edge) & (LINKING | SKIPPED);
    if (marks == (LINKING | SKIPPED) || (marks == 0 && options.parallelEdges())) {
      throw BadRecord.stop(
          "an update does not say whether its row was a link; set Maxwell's output_nulls=true, or "
              + Remedies.edgeIds(key));
    }
    return marks != SKIPPED;
  }

  /** Whether a delete with blank ends is of a row that had just those, and so made no link. */
  private boolean isSeenAsBlank(Envelope envelope, long edge) {
    return envelope.before().hasEnds()
        && (key.holdsEdge(envelope.before())
            || (!envelope.mayGiveKeyOnly(row) && seen.marks(edge) != 0));
  }

  /** With {@code --ignore-ids ''}, the decoder of rows deals with one null end. */
  private boolean keepsNullEnd(Layout layout) {
    return options.ignoresMissingEnds() && !oldRows.hasBlankEnds(layout);
  }

  private void enter(
      RecordShape shape,
      Envelope envelope,
      boolean links,
      boolean replaces,
      long time,
      ChangeHandler handler)
      throws BadRecord {
    Layout after = shape.layout;
    boolean isNamed = key.isPresent() || shape.id >= 0;
    if (isNamed
        && envelope.producer() != Envelope.Producer.FLATTENED
        && defaults.arePossible(envelope)) {
      replaceRow(shape, links);
    }
    long edge = RowHash.ofEdge(row, after);
    if (links) {
      if (watchesDirections && !sawBothDirections && hasReverse(after, edge)) {
        if (!seesAllRows) {
          throw reports.bothDirections();
        }
        sawBothDirections = true;
      }
      decoder.decode(row, after, Op.ADD, time, handler);
      report(Kind.INSERTED, envelope, after, /* changesLink= */ true, handler);
    } else {
      reportIfEndIsNull(Kind.INSERTED, envelope, after, handler);
    }
    int kept = seen.marks(edge) & (links ? ~WAITING : ~0) & (replaces ? WAITING : ~0);
    seen.mark(edge, kept | (links ? LINKING : SKIPPED));
  }

  private void remove(Envelope envelope, Layout before, long time, ChangeHandler handler)
      throws BadRecord {
    boolean changesLink = removeLink(before, time, handler);
    report(Kind.DELETED, envelope, before, changesLink, handler);
  }

  /** While the other direction has a row, the removal waits for that row's, and this is false. */
  private boolean removeLink(Layout before, long time, ChangeHandler handler) throws BadRecord {
    long edge = RowHash.ofEdge(row, before);
    int kept = seen.marks(edge) & (options.parallelEdges() ? ~0 : ~LINKING);
    if (watchesDirections && !sawBothDirections && hasReverse(before, edge)) {
      // The link is the other row's. This one made none, or else made it before the rows seen.
      if (!seesAllRows && !seen.has(edge, SKIPPED)) {
        throw reports.bothDirections();
      }
      return false;
    }
    if (sawBothDirections) {
      if (hasReverse(before, edge)) {
        seen.mark(edge, kept | WAITING);
        return false;
      }
      long reverse = RowHash.ofReverse(row, before);
      if (seen.has(reverse, WAITING)) {
        decoder.decode(row, before.reversed(), Op.REMOVE, time, handler);
        seen.mark(reverse, seen.marks(reverse) & ~WAITING);
      } else if (seen.hasOverflowed()) {
        throw reports.bothDirections();
      }
    }
    decoder.decode(row, before, Op.REMOVE, time, handler);
    seen.mark(edge, kept);
    return true;
  }

  private boolean hasReverse(Layout layout, long edge) {
    long reverse = RowHash.ofReverse(row, layout);
    return reverse != edge && seen.has(reverse, LINKING);
  }

  /** Tells the job of a row, if a check may need it. */
  private void report(
      Kind kind, Envelope envelope, Layout layout, boolean changesLink, ChangeHandler handler)
      throws BadRecord {
    if (watchesDirections || defaults.mayMislead(envelope, layout)) {
      reports.byEnds(kind, row, layout, changesLink, handler);
    }
  }

  /** A row with a null end makes no link, but its delete must be told from one with defaults. */
  private void reportIfEndIsNull(Kind kind, Envelope envelope, Layout layout, ChangeHandler handler)
      throws BadRecord {
    if (checks.hasNullEnd(layout) && defaults.mayMislead(envelope, layout)) {
      reports.byEnds(kind, row, layout, /* changesLink= */ false, handler);
    }
  }

  /** Forgets a deleted row, and returns whether it was read with another edge. */
  private boolean forgetRow(RecordShape shape, Envelope envelope) {
    Layout before = envelope.before();
    long was = UNSEEN;
    if (envelope.producer() == Envelope.Producer.FLATTENED) {
      was = seen.replace(identity(shape), UNSEEN);
    } else if (defaults.arePossible(envelope)) {
      was =
          seen.replace(
              key.isPresent() ? key.hash() : RowHash.of(row.text(before.columnNamedId())), UNSEEN);
    }
    return was != UNSEEN && (was | LINKING) != state(before, true);
  }

  private boolean cannotMove(Layout after) {
    return !options.parallelEdges() && (options.assumes(FIXED_ENDS) || key.holdsEdge(after));
  }

  /** Stops at a flattened update unless it is known to leave no edge or copy behind. */
  private void requireSameEdge(long was, Layout after, boolean links) throws BadRecord {
    boolean madeNone = was != UNSEEN && (was & LINKING) == 0;
    if (options.parallelEdges()
        ? !(madeNone && links)
        : !madeNone && was != state(after, true) && !cannotMove(after)) {
      throw unknownOldRow();
    }
  }

  /** Stops at a row with no op, which is read as an insert, if it may replace an edge. */
  private void refuseHiddenUpdate(long was, RecordShape shape, boolean links) throws BadRecord {
    Layout after = shape.layout;
    if (was == UNSEEN && seen.mayHaveMissedRows() && !options.assumes(FIXED_ENDS)) {
      boolean mayMove = key.isPresent() ? !key.holdsEdge(after) : shape.id >= 0;
      if (mayMove || options.parallelEdges() || (!links && !options.where().isEmpty())) {
        throw FIXED_ENDS.stop(
            "a flattened row has no __op to say whether it is an update, and the rows before it are not all known, so an old edge may stay",
            Remedies.edgeIds(key));
      }
    }
    if ((was & LINKING) == 0) {
      return;
    }
    if (!links) {
      throw BadRecord.stop(
          "a flattened row no longer makes its link, and has no __op to say that it is an update; "
              + Remedies.edgeIds(key));
    }
    if (options.parallelEdges() || (was != state(after, true) && !options.assumes(FIXED_ENDS))) {
      throw unknownOldRow();
    }
  }

  private BadRecord unknownOldRow() {
    String cause = "a flattened update does not say what the row was, so its old edge may stay";
    return options.parallelEdges()
        ? BadRecord.stop(cause + "; " + Remedies.edgeIds(key))
        : FIXED_ENDS.stop(cause, Remedies.edgeIds(key));
  }

  private long replaceRow(RecordShape shape, boolean links) {
    return seen.replace(identity(shape), state(shape.layout, links));
  }

  /** The row's edge, with whether it links in the lowest bit; never {@code UNSEEN}. */
  private long state(Layout layout, boolean links) {
    return (RowHash.ofEdge(row, layout) << 2) | 2 | (links ? LINKING : 0);
  }

  /** What tells a row from the others: its key, its id, or else its edge and what may be a key. */
  private long identity(RecordShape shape) {
    if (key.isPresent()) {
      return key.hash();
    }
    if (shape.id >= 0) {
      return RowHash.of(row.text(shape.id));
    }
    long hash = RowHash.ofEdge(row, shape.layout);
    for (int column : shape.unreadIds()) {
      hash = RowHash.with(hash, row.text(column));
    }
    return hash;
  }
}
