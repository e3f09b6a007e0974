package dev.linchpin.formats.spi;

import dev.linchpin.formats.capture.NullValues;
import dev.linchpin.formats.capture.RecordKey;
import dev.linchpin.formats.capture.RowReports;
import dev.linchpin.formats.capture.SeenRows;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.RowDecoder;
import java.util.Map;

/**
 * What a format is given for one file or topic.
 *
 * @param folderKeys the further columns that a file's path gives it
 */
public record ReadContext(
    ReadOptions options,
    RowDecoder rows,
    Map<String, String> folderKeys,
    RecordKey key,
    SeenRows seen,
    RowReports reports,
    NullValues nulls) {
  /** For an input of which nothing has been read. */
  public static ReadContext begin(ReadOptions options, Map<String, String> folderKeys) {
    RowDecoder rows = new RowDecoder(options);
    RecordKey key = new RecordKey();
    SeenRows seen = new SeenRows();
    RowReports reports = new RowReports(options, rows, key);
    NullValues nulls = new NullValues(options, rows, key, seen, reports);
    return new ReadContext(options, rows, folderKeys, key, seen, reports, nulls);
  }
}
