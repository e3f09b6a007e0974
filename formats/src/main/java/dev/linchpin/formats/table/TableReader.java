package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.text.CommentLines;
import dev.linchpin.formats.text.Lines;
import dev.linchpin.formats.text.TextSample;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a table. A plain ASCII line is split in place. */
public final class TableReader implements RecordReader.Step {
  private final Lines lines;
  private final Dialect dialect;
  private final ReadOptions options;
  private final TableDecoder table;
  private final Splitter splitter;
  private final Row row = new Row();
  private long line;
  private long rows;
  // The first line of a record of several lines.
  private @Nullable String firstLine;
  // A quote that opens above this line is known not to close well.
  private long unclosedUpTo;

  private TableReader(TextSample text, ReadContext context) throws BadRecord {
    lines = text.unread;
    options = context.options();
    TableSniffer sniffer = new TableSniffer(text, context);
    sniffer.sniff(text.input.name());
    dialect = sniffer.dialect;
    splitter = dialect.splitter;
    table = new TableDecoder(dialect, context);
    context.rows().guessed = dialect.guessed;
    for (Sample.Values sampled : sniffer.sample.rows) {
      row.set(sampled.cells());
      table.learn(row);
    }
    context.rows().endSample(splitter.separator == ';');
  }

  /** Takes any text, unless it shows that it is no table. */
  public static RecordReader open(TextSample text, ReadContext context) throws BadRecord {
    TableReader reader = new TableReader(text, context);
    Supplier<String> excerpt =
        () -> reader.firstLine != null ? reader.firstLine : text.unread.excerpt();
    return new RecordReader(reader.dialect.describe(), reader, () -> reader.line, excerpt);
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
    // Some files count each edge once for either end.
    if (dialect.announcedRows > rows && dialect.announcedRows != 2 * rows) {
      throw BadRecord.ofFile(
          "the file announces %s edges but has %s, so it may be cut off; to read it as it is, give --columns %ssource,target",
          dialect.announcedRows, rows, "_,".repeat(dialect.layout.source));
    }
    return false;
  }

  private boolean readRow(ChangeHandler handler) throws IOException, BadRecord {
    BadRecord.rejectIf(lines.isOverlong(), Limits.RECORD_TOO_LONG);
    byte[] bytes = lines.buffer.bytes;
    int start = lines.buffer.start;
    int end = lines.end;
    if (start == end || (dialect.dimacs && isDimacsComment(bytes, start, end))) {
      return false;
    }
    boolean plain = lines.ascii && startsPlainly(bytes, start, end) && bytes[end - 1] != '}';
    if (!plain || !splitter.splitsPlain(bytes, start, end, row)) {
      // A comment need not be in the file's encoding.
      String shown = lines.excerpt();
      if (!CommentLines.hasSubstance(shown) && !MarkedLines.isRow(shown, dialect, options)) {
        return false;
      }
      String text = lines.text();
      String ends = dialect.header.isEmpty() ? AttributeDicts.without(text) : text;
      if (ends.length() < text.length()) {
        splitter.splitWhole(ends, row);
        table.decode(row, text.substring(ends.length()), handler);
        return true;
      }
      if (!splitter.split(text, row)) {
        splitter.splitWhole(line < unclosedUpTo ? text : followQuote(text), row);
      }
    }
    rows++;
    return table.decode(row, lines.end < lines.buffer.position, handler);
  }

  /** False for what may be a comment or a rule. */
  private static boolean startsPlainly(byte[] bytes, int start, int end) {
    int i = start;
    while (i < end && bytes[i] < '0' && bytes[i] != '#' && bytes[i] != '%' && bytes[i] != '/') {
      i++;
    }
    return i < end && bytes[i] >= '0' && bytes[i] != '=' && bytes[i] != '|' && bytes[i] != '`';
  }

  private static boolean isDimacsComment(byte[] bytes, int start, int end) {
    return (bytes[start] == 'c' || bytes[start] == 'n')
        && (start + 1 == end || bytes[start + 1] <= ' ');
  }

  /** Joins the lines of a quoted value. After a stray quote, only its own line is lost. */
  private String followQuote(String start) throws IOException, BadRecord {
    firstLine = lines.excerpt();
    StringBuilder record = new StringBuilder(start);
    long size = (long) lines.end - lines.buffer.start;
    BadRecord fault = null;
    boolean closed = false;
    lines.mark();
    while (!closed && lines.next() && !lines.isOverlong()) {
      size += lines.breakBefore().length() + lines.end - lines.buffer.start;
      String text = lines.excerpt();
      try {
        text = lines.text();
      } catch (BadRecord bad) {
        fault = bad;
      }
      if (size > Limits.RECORD_BYTES) {
        fault = new BadRecord(Limits.RECORD_TOO_LONG);
        lines.unmark();
      } else {
        record.append(lines.breakBefore()).append(text);
      }
      try {
        closed = splitter.closes(text);
      } catch (BadRecord stray) {
        break;
      }
    }
    if (!closed) {
      unclosedUpTo = lines.line;
      throw lines.reset()
          ? new BadRecord("a quote is not closed")
          : BadRecord.ofFile("a quote that opens here is not closed within 1 MiB");
    }
    lines.unmark();
    if (fault != null) {
      throw fault;
    }
    return record.toString();
  }
}
