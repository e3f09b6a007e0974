package dev.linchpin.formats.spi;

import dev.linchpin.formats.capture.Evidence;
import dev.linchpin.formats.reading.Notices;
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
    Notices notices,
    RowDecoder rows,
    Evidence evidence,
    Map<String, String> folderKeys) {
  /** For an input of which nothing has been read. */
  public static ReadContext begin(ReadOptions options, Map<String, String> folderKeys) {
    Notices notices = new Notices();
    RowDecoder rows = new RowDecoder(options);
    return new ReadContext(options, notices, rows, Evidence.begin(options, rows), folderKeys);
  }
}
