package dev.linchpin.formats.row;

import dev.linchpin.core.internal.spi.batch.CapturedRow;
import dev.linchpin.core.internal.spi.batch.CapturedRow.Kind;
import dev.linchpin.formats.reading.Assumption;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.ReadOptions;

/**
 * Without edge ids, a row that fails a condition on a status or a score is skipped. If it follows a
 * row of its pair that passed, it may instead be meant to end their link. The two can be in any
 * files, partitions or runs, so both are reported to the job, which then stops.
 */
final class PairVersions {
  private static final String BY_PAIR = "--fields edge=source+target";
  private static final String FAULT = fault(BY_PAIR);
  private static final String FAULT_OF_LABEL =
      fault("--ops with the later status, as in --ops blocked=remove, or " + BY_PAIR);

  private final ReadOptions options;
  private final boolean applies;

  PairVersions(ReadOptions options) {
    this.options = options;
    applies =
        !options.hasEdgeIds()
            && !options.assumes(Assumption.SEPARATE_ROWS)
            && options.testedFields().stream().anyMatch(StatusColumns::mayChange);
  }

  /** Whether there is such a condition. Change capture says by itself what a row replaces. */
  boolean appliesTo(Layout layout) {
    return applies && !layout.captured;
  }

  void report(Kind kind, Row row, Layout layout, String graph, ChangeHandler handler) {
    if (kind == Kind.REMOVED && options.parallelEdges) {
      // Another copy may stay.
      return;
    }
    // Captured rows share the job's table.
    long pair = RowHash.with(RowHash.ofLink(row, layout, options), "where");
    String fault = layout.isNamed(layout.label) ? FAULT_OF_LABEL : FAULT;
    handler.captured(graph, new CapturedRow(kind, pair, CapturedRow.NONE, fault));
  }

  private static String fault(String remedy) {
    String reason =
        "a pair has a row that passes --where and a later one that does not, which leaves its link in the graph; to remove the link, give %s";
    return Assumption.SEPARATE_ROWS.stop(reason, remedy).reason();
  }
}
