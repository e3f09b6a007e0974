package dev.linchpin.formats.capture;

import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.RowDecoder;

/** What is known of one file or topic beside the value of its current record. */
public record Evidence(RecordKey key, SeenRows seen, RowReports reports, NullValues nulls) {
  /** For an input of which nothing has been read. */
  public static Evidence begin(ReadOptions options, RowDecoder rows) {
    RecordKey key = new RecordKey();
    SeenRows seen = new SeenRows();
    RowReports reports = new RowReports(options, rows, key);
    return new Evidence(key, seen, reports, new NullValues(options, rows, key, seen, reports));
  }
}
