package dev.linchpin.formats.capture;

import static dev.linchpin.formats.reading.Assumption.PAIRED_ROWS;

import dev.linchpin.core.internal.spi.batch.CapturedRow;
import dev.linchpin.core.internal.spi.batch.CapturedRow.Kind;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.Layout;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.row.RowHash;

/** Tells the job of a table's rows, so that it can check what one reader has not seen. */
public final class RowReports {

  /** Whether deleting a row could remove the link of the row for the other direction. */
  public final boolean watchesDirections;

  private final RowDecoder decoder;
  private final RecordKey key;

  private String bothDirections = "";

  /** For one input. */
  public RowReports(ReadOptions options, RowDecoder decoder, RecordKey key) {
    this.decoder = decoder;
    this.key = key;
    watchesDirections = options.mergesDirections();
  }

  public BadRecord bothDirections() {
    return PAIRED_ROWS.stop(
        "the table has a row for each direction of a link, and deleting either would remove the link; %s or --directed",
        key.adviseEdgeIds());
  }

  /**
   * Reports a row by its ends.
   *
   * @param changesLink whether its link has just been added or removed
   */
  public void byEnds(Kind kind, Row row, Layout layout, boolean changesLink, ChangeHandler handler)
      throws BadRecord {
    long edge = RowHash.ofEdge(row, layout);
    long reverse = watchesDirections && changesLink ? RowHash.ofReverse(row, layout) : edge;
    if (bothDirections.isEmpty()) {
      bothDirections = bothDirections().reason();
    }
    handler.captured(
        decoder.ids.graph(row, layout),
        new CapturedRow(kind, edge, reverse == edge ? CapturedRow.NONE : reverse, bothDirections));
  }

  public void byId(Kind kind, String graph, String id, ChangeHandler handler) {
    handler.captured(graph, new CapturedRow(kind, RowHash.of(id), CapturedRow.NONE, ""));
  }

  /** Has the run stop unless a row with this hash was reported, and is still there. */
  public void expect(String graph, long hash, BadRecord otherwise, ChangeHandler handler) {
    handler.captured(
        graph, new CapturedRow(Kind.EXPECTED, hash, CapturedRow.NONE, otherwise.reason()));
  }
}
