package dev.linchpin.formats.nested;

import static dev.linchpin.formats.capture.SeenRows.LINKING;
import static dev.linchpin.formats.capture.SeenRows.SKIPPED;
import static dev.linchpin.formats.capture.SeenRows.UNSEEN;
import static dev.linchpin.formats.capture.SeenRows.WAITING;
import static dev.linchpin.formats.reading.Assumption.FIXED_ENDS;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow.Kind;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.RowHash;
import dev.linchpin.formats.spi.ReadContext;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Captured changes where edges have no ids, so that a removal needs the ends that its row had. */
final class CaptureByEnds extends CaptureDecoder {
  // Only one file is sure to have a link's other row, and to be read from its start after a
  // failure.
  private final boolean seesAllRows;
  private boolean sawBothDirections;

  CaptureByEnds(ReadContext context, FlatRecord record, boolean wholeFile) {
    super(context, record, wholeFile);
    seesAllRows = wholeFile && !options.amongOthers;
  }

  @Override
  void create(boolean links) throws BadRecord {
    if (isFlattened()) {
      long was = replaceRow(links);
      if (envelope.marks().kind() < 0) {
        refuseHiddenUpdate(was, links);
      }
    }
    enter(links, /* replaces= */ false);
    if (!links) {
      decoder.skip(handler);
    }
  }

  @Override
  void update(boolean links) throws BadRecord {
    if (isFlattened()) {
      requireSameEdge(replaceRow(links), links);
    }
    boolean endsStay = isFlattened() || (!before.hasEnds() && cannotMove());
    Layout was = endsStay ? after : before;
    long old = RowHash.ofEdge(row, was);
    // Where there is a row before an update, the nulls that it tests are real.
    boolean lacksTested = ArrayUtils.contains(was.tested, -1);
    boolean removes =
        endsStay
            ? !links
            : decoder.passes(row, was, lacksTested) || (!links && mayHaveHadNulls(old));
    if (hasNullEnd(was) && !keepsNullEnd(was)) {
      // Two blank ends may also be those of a row that the database did not send.
      removes &= !endsStay && oldRows.hasBlankEnds(was) && !seen.has(old, SKIPPED);
    }
    if (removes) {
      refuseEncoded(was);
      if (oldRows.lacksEnds(was)) {
        throw new BadRecord(
            "the update does not say which edge it was: 'before' lacks the ends; %s",
            oldRows.advice());
      }
      refuseZeroEnds(was);
      if (links && old == RowHash.ofEdge(row, after)) {
        apply(Op.REMOVE, was);
      } else {
        report(Kind.DELETED, was, removeLink(was));
      }
    } else if (!endsStay) {
      seen.unmark(old, SKIPPED);
      reportIfEndIsNull(Kind.DELETED, was);
    }
    enter(links, endsStay);
    if (!links && !removes) {
      decoder.skip(handler);
    }
  }

  @Override
  void delete() throws BadRecord {
    long edge = RowHash.ofEdge(row, before);
    boolean differs = forgetRow();
    boolean removes =
        decoder.passes(row, before, /* lackingPasses= */ true) || oldRows.passedAllTheSame();
    if (removes) {
      boolean nullEnd = hasNullEnd(before);
      if (nullEnd ? oldRows.hasBlankEnds(before) : oldRows.lacksEnds(before)) {
        // The row may have had just those, and so have made no link.
        boolean seenSo = !mayGiveKeyOnly() && seen.marks(edge) != 0;
        if (!before.hasEnds() || !(key.containsEdge(before) || seenSo)) {
          throw oldRows.deleteLacks("the ends");
        }
      } else if (!seen.has(edge, LINKING | SKIPPED)) {
        // The row of a link that was seen has its own values, whatever they are.
        oldRows.refuseDefaults(Role.SOURCE, Role.TARGET, Role.GRAPH);
        oldRows.requireRowWasRead(edge, differs);
      }
      removes = !nullEnd || keepsNullEnd(before);
    }
    if (removes) {
      refuseZeroEnds(before);
      report(Kind.DELETED, before, removeLink(before));
    } else {
      reportIfEndIsNull(Kind.DELETED, before);
      seen.unmark(edge, SKIPPED);
      decoder.skip(handler);
    }
  }

  @Override
  void checkUnmarked(boolean links, boolean surelyCaptured) throws BadRecord {
    long was = replaceRow(links);
    if (surelyCaptured) {
      refuseHiddenUpdate(was, links);
    }
    seen.mark(RowHash.ofEdge(row, after), links ? LINKING : SKIPPED);
  }

  /** Maxwell may leave out an old value that was null, as that of a soft delete is. */
  private boolean mayHaveHadNulls(long edge) throws BadRecord {
    if (envelope.producer() != Envelope.Producer.MAXWELL
        || (before.marker < 0 && options.where.stream().noneMatch(c -> c.value().isEmpty()))
        || !before.hasEnds()
        || IntStream.range(0, row.size()).anyMatch(row::isNull)) {
      return false;
    }
    int marks = seen.marks(edge) & (LINKING | SKIPPED);
    if (marks == (LINKING | SKIPPED) || (marks == 0 && options.parallelEdges)) {
      throw BadRecord.stop(
          "an update does not say whether its row was a link; set Maxwell's output_nulls=true, or %s",
          key.adviseEdgeIds());
    }
    return marks != SKIPPED;
  }

  /** With {@code --ignore-ids ''}, the decoder of rows deals with one null end. */
  private boolean keepsNullEnd(Layout layout) {
    return options.ignoresMissingEnds() && !oldRows.hasBlankEnds(layout);
  }

  private void enter(boolean links, boolean replaces) throws BadRecord {
    if (!isFlattened()
        && oldRows.mayHideDefaults()
        && (key.isPresent() || after.columnNamedId() >= 0)) {
      replaceRow(links);
    }
    long edge = RowHash.ofEdge(row, after);
    if (links) {
      if (reports.watchesDirections && !sawBothDirections && hasReverse(after, edge)) {
        if (!seesAllRows) {
          throw reports.bothDirections();
        }
        sawBothDirections = true;
      }
      apply(Op.ADD, after);
      report(Kind.INSERTED, after, /* changesLink= */ true);
    } else {
      reportIfEndIsNull(Kind.INSERTED, after);
    }
    int kept = seen.marks(edge) & (links ? ~WAITING : ~0) & (replaces ? WAITING : ~0);
    seen.mark(edge, kept | (links ? LINKING : SKIPPED));
  }

  /** While the other direction has a row, the removal waits for that row's, and this is false. */
  private boolean removeLink(Layout before) throws BadRecord {
    long edge = RowHash.ofEdge(row, before);
    int kept = seen.marks(edge) & (options.parallelEdges ? ~0 : ~LINKING);
    if (reports.watchesDirections && hasReverse(before, edge)) {
      if (sawBothDirections) {
        seen.mark(edge, kept | WAITING);
      } else if (!seesAllRows && !seen.has(edge, SKIPPED)) {
        // The link is the other row's, and this one may have made it too before the rows seen.
        throw reports.bothDirections();
      }
      return false;
    }
    if (sawBothDirections) {
      long reverse = RowHash.ofReverse(row, before);
      if (seen.has(reverse, WAITING)) {
        Layout reversed = before.moved(column -> column);
        reversed.set(Role.SOURCE, before.parts(Role.TARGET));
        reversed.set(Role.TARGET, before.parts(Role.SOURCE));
        apply(Op.REMOVE, reversed);
        seen.unmark(reverse, WAITING);
      } else if (seen.hasOverflowed()) {
        throw reports.bothDirections();
      }
    }
    apply(Op.REMOVE, before);
    seen.mark(edge, kept);
    return true;
  }

  private boolean hasReverse(Layout layout, long edge) {
    long reverse = RowHash.ofReverse(row, layout);
    return reverse != edge && seen.has(reverse, LINKING);
  }

  /** Tells the job of a row, if a check may need it. */
  private void report(Kind kind, Layout layout, boolean changesLink) throws BadRecord {
    if (reports.watchesDirections || oldRows.mayMislead(layout)) {
      reports.byEnds(kind, row, layout, changesLink, handler);
    }
  }

  /** A row with a null end makes no link, but its delete must be told from one with defaults. */
  private void reportIfEndIsNull(Kind kind, Layout layout) throws BadRecord {
    if (hasNullEnd(layout) && oldRows.mayMislead(layout)) {
      reports.byEnds(kind, row, layout, /* changesLink= */ false, handler);
    }
  }

  /** Forgets a deleted row, and returns whether it was read with another edge. */
  private boolean forgetRow() {
    boolean remembered = isFlattened() || oldRows.mayHideDefaults();
    long was = remembered ? seen.replace(identity(before), UNSEEN) : UNSEEN;
    return was != UNSEEN && (was | LINKING) != state(before, true);
  }

  private boolean cannotMove() {
    return !options.parallelEdges && (options.assumes(FIXED_ENDS) || key.containsEdge(after));
  }

  /** Stops at a flattened update unless it is known to leave no edge or copy behind. */
  private void requireSameEdge(long was, boolean links) throws BadRecord {
    boolean madeNone = was != UNSEEN && (was & LINKING) == 0;
    if (options.parallelEdges
        ? !(madeNone && links)
        : !madeNone && was != state(after, true) && !cannotMove()) {
      throw unknownOldRow();
    }
  }

  /** Stops at a row with no op, which is read as an insert, if it may replace an edge. */
  private void refuseHiddenUpdate(long was, boolean links) throws BadRecord {
    if (was == UNSEEN && seen.mayHaveMissedRows() && !options.assumes(FIXED_ENDS)) {
      boolean mayMove = key.isPresent() ? !key.containsEdge(after) : after.columnNamedId() >= 0;
      if (mayMove || options.parallelEdges || (!links && !options.where.isEmpty())) {
        throw FIXED_ENDS.stop(
            "a flattened row has no __op to say whether it is an update, and the rows before it are not all known, so an old edge may stay; %s",
            key.adviseEdgeIds());
      }
    }
    boolean linked = (was & LINKING) != 0;
    if (linked && !links) {
      throw BadRecord.stop(
          "a flattened row no longer makes its link, and has no __op to say that it is an update; %s",
          key.adviseEdgeIds());
    }
    if (linked
        && (options.parallelEdges || (was != state(after, true) && !options.assumes(FIXED_ENDS)))) {
      throw unknownOldRow();
    }
  }

  private BadRecord unknownOldRow() {
    String reason =
        "a flattened update does not say what the row was, so its old edge may stay; "
            + key.adviseEdgeIds();
    return options.parallelEdges ? BadRecord.stop(reason) : FIXED_ENDS.stop(reason);
  }

  private long replaceRow(boolean links) {
    return seen.replace(identity(after), state(after, links));
  }

  /** The row's edge, with whether it links in the lowest bit; never {@code UNSEEN}. */
  private long state(Layout layout, boolean links) {
    return (RowHash.ofEdge(row, layout) << 2) | 2 | (links ? LINKING : 0);
  }

  /** What tells a row from the others: its key, its id, or else its edge and what may be a key. */
  private long identity(Layout layout) {
    int id = key.isPresent() ? -1 : layout.columnNamedId();
    if (key.isPresent() || id >= 0) {
      return id < 0 ? key.hash() : RowHash.of(row.text(id));
    }
    long hash = RowHash.ofEdge(row, layout);
    for (int column : envelope.unreadIds()) {
      hash = RowHash.with(hash, row.text(column));
    }
    return hash;
  }
}
