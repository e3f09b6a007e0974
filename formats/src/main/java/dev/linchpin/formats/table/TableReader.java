package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.Notices;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.row.RowDecoder;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.text.Lines;
import dev.linchpin.formats.text.Remarks;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a table. A plain ASCII line is split in place. */
final class TableReader implements RecordReader {
  private final Lines lines;
  private final Dialect dialect;
  private final RowDecoder decoder;
  private final TableDecoder table;
  private final Notices notices;
  private final Splitter splitter;
  private final Row row = new Row();
  private long line;
  private long rows;

  /** The first line of a record that spans lines. */
  private @Nullable String firstLine;

  /** A quote that opens above this line is known not to close well. */
  private long spanFrom;

  TableReader(Lines lines, Dialect dialect, RowDecoder decoder, Notices notices) {
    this.lines = lines;
    this.dialect = dialect;
    this.decoder = decoder;
    this.notices = notices;
    table = new TableDecoder(dialect, decoder, notices);
    splitter = new Splitter(dialect.separator);
  }

  @Override
  public String description() {
    return dialect.describe();
  }

  @Override
  public boolean next(ChangeHandler handler) throws IOException, BadRecord {
    while (lines.next()) {
      line = lines.line;
      firstLine = null;
      if (line > dialect.preambleEnd && readRow(handler)) {
        return true;
      }
    }
    if (dialect.announcedRows > rows) {
      notices.once(
          "count",
          () ->
              "the file announces "
                  + dialect.announcedRows
                  + " edges but has "
                  + rows
                  + "; is it cut off?");
    }
    return false;
  }

  private boolean readRow(ChangeHandler handler) throws IOException, BadRecord {
    if (lines.isOverlong()) {
      throw new BadRecord(Limits.RECORD_TOO_LONG);
    }
    byte[] bytes = lines.buffer.bytes;
    int start = lines.buffer.start;
    int end = lines.end;
    if (start == end || (dialect.dimacs && isDimacsRemark(bytes, start, end))) {
      return false;
    }
    boolean plain = lines.ascii && startsPlainly(bytes, start, end) && bytes[end - 1] != '}';
    if (!plain || !row.split(bytes, start, end, dialect.separator)) {
      if ((bytes[start] == '#' || bytes[start] == '%') && Remarks.isComment(lines.excerpt())) {
        noteComment(lines.excerpt());
        return false;
      }
      String text = lines.text();
      if (!Remarks.hasSubstance(text)) {
        return false;
      }
      String ends = dialect.header.isEmpty() ? AttributeDicts.without(text) : text;
      if (ends.length() < text.length()) {
        AttributeDicts.toRow(splitter.split(ends), text.substring(ends.length()), row);
        decoder.decode(row, AttributeDicts.LAYOUT, handler);
        return true;
      }
      row.set(splitRecord(text));
    }
    rows++;
    return table.decode(row, handler);
  }

  /** False for what may be a comment or a rule. */
  private static boolean startsPlainly(byte[] bytes, int start, int end) {
    int i = start;
    while (i < end && bytes[i] < '0' && bytes[i] != '#' && bytes[i] != '%' && bytes[i] != '/') {
      i++;
    }
    return i < end && bytes[i] >= '0' && bytes[i] != '=' && bytes[i] != '|' && bytes[i] != '`';
  }

  private static boolean isDimacsRemark(byte[] bytes, int start, int end) {
    return (bytes[start] == 'c' || bytes[start] == 'n')
        && (start + 1 == end || bytes[start + 1] <= ' ');
  }

  /** A hashtag is an id too, so a comment that has the shape of a row is mentioned. */
  private void noteComment(String text) {
    long separators = text.chars().filter(c -> c == dialect.separator).count();
    if (text.length() > 1
        && Character.isLetterOrDigit(text.charAt(1))
        && separators == dialect.width - 1) {
      notices.once(
          "comment",
          () -> "line " + line + " is skipped as a comment; quote an id that starts with # or %");
    }
  }

  /** Follows a quoted value over lines. After a stray quote, only its own line is lost. */
  private List<String> splitRecord(String text) throws IOException, BadRecord {
    splitter.start(text);
    if (!splitter.isOpen() || line < spanFrom) {
      return splitter.values();
    }
    firstLine = lines.excerpt();
    long size = (long) lines.end - lines.buffer.start;
    BadRecord fault = null;
    lines.mark();
    while (splitter.isOpen() && lines.next()) {
      size += lines.breakBefore().length() + lines.end - lines.buffer.start;
      try {
        splitter.feed(lines.breakBefore() + lines.text());
      } catch (BadRecord bad) {
        fault = bad;
        splitter.feed(lines.isOverlong() ? "\"x" : lines.excerpt());
      }
      if (size > Limits.RECORD_BYTES) {
        fault = new BadRecord(Limits.RECORD_TOO_LONG);
        lines.unmark();
        splitter.discard();
      }
    }
    if (!splitter.isWellFormed()) {
      spanFrom = lines.line;
      throw lines.reset()
          ? new BadRecord("a quote is not closed")
          : BadRecord.ofWholeInput("a quote that opens here is not closed within 1 MiB");
    }
    lines.unmark();
    if (fault != null) {
      throw fault;
    }
    return splitter.values();
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public String excerpt() {
    return firstLine != null ? firstLine : lines.excerpt();
  }
}
