package dev.linchpin.connectors.file.applied;

import dev.linchpin.formats.ChangeReader;
import java.io.IOException;
import java.util.List;

/**
 * How a file's first records compare with those that were applied.
 *
 * @param applied its records that stand for the applied ones
 * @param same those after which to go on: for a half line, the ones before that
 * @param hasMore whether any record follows those that were applied
 * @param location of the last of those that were applied
 */
record PrefixComparison(
    Outcome outcome, RecordsRead applied, RecordsRead same, boolean hasMore, String location) {
  enum Outcome {
    SAME,
    /** Only the last differs, which gave no change before. */
    LAST_COMPLETED,
    /** Only the last differs, and its change has been applied. */
    LAST_DIFFERS,
    /** Only records that were rejected differ. */
    REJECTED_REPAIRED,
    DIFFERENT
  }

  static PrefixComparison of(FileContent now, RecordsRead applied) throws IOException {
    RecordDigest all = new RecordDigest(now.options.weighted);
    RecordDigest accepted = new RecordDigest(now.options.weighted);
    try (ChangeReader reader = now.file.read(now.options)) {
      readBesideRejected(reader, applied.steps() - 1, applied.rejected(), all, accepted);
      RecordsRead beforeLast = all.sum();
      readBesideRejected(reader, applied.steps(), applied.rejected(), all, accepted);
      RecordsRead first = all.sum();
      String location = reader.location();
      all.forwardTo(null);
      boolean hasMore = all.readFrom(reader);
      boolean isLongEnough = first.steps() == applied.steps();
      if (isLongEnough && first.hasChangesOf(applied)) {
        return new PrefixComparison(Outcome.SAME, first, first, hasMore, location);
      }
      boolean isKnown = !applied.has(RecordsRead.OF_OLD_FORMAT) && isLongEnough;
      if (isKnown && beforeLast.hash() == applied.beforeLast()) {
        boolean gaveNone = applied.beforeLast() == applied.hash();
        Outcome outcome = gaveNone ? Outcome.LAST_COMPLETED : Outcome.LAST_DIFFERS;
        return new PrefixComparison(outcome, first, beforeLast, hasMore, location);
      }
      if (applied.rejected().isEmpty()) {
        return new PrefixComparison(Outcome.DIFFERENT, first, first, hasMore, location);
      }
      if (isLongEnough && accepted.sum().hasChangesOf(applied)) {
        return new PrefixComparison(Outcome.REJECTED_REPAIRED, first, first, hasMore, location);
      }
      // The rejected records may have been deleted.
      all.readUpTo(Long.MAX_VALUE, reader);
      return all.sum().hasChangesOf(applied)
          ? new PrefixComparison(Outcome.SAME, all.sum(), all.sum(), false, location)
          : new PrefixComparison(Outcome.DIFFERENT, first, first, hasMore, location);
    }
  }

  /** Reads up to a count of records. The second digest gets those that were not rejected before. */
  private static void readBesideRejected(
      ChangeReader reader, long count, List<Long> rejected, RecordDigest all, RecordDigest accepted)
      throws IOException {
    for (int run = 0; run < rejected.size(); run += 2) {
      all.forwardTo(accepted);
      all.readUpTo(Math.min(count, rejected.get(run) - 1), reader);
      all.forwardTo(null);
      all.readUpTo(Math.min(count, rejected.get(run + 1)), reader);
    }
    all.forwardTo(rejected.isEmpty() ? null : accepted);
    all.readUpTo(count, reader);
  }
}
