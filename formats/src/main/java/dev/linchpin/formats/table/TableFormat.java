package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.spi.FileStart;
import dev.linchpin.formats.spi.Format;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordDecoder;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.text.TextSample;
import java.io.IOException;
import java.util.regex.Pattern;

/** Delimited rows, with a header or without, and the graph collections' forms of them. */
public final class TableFormat implements Format {
  /** The start of XML, DOT, Pajek or SQL. */
  private static final Pattern OTHER_LANGUAGE =
      Pattern.compile(
          "(?i)\\s*(<(\\?xml|!doctype|html|gexf)|\\*(vertices|network) "
              + "|(strict )?(di)?graph [^{]{0,80}\\{\\s*$|(insert into|create table) )");

  /** A section's heading, or an assignment that opens a bracket, which no row of a table is. */
  private static final Pattern CODE =
      Pattern.compile(
          "\\s*+\\[\\p{L}[\\w .-]*+]\\s*+|[\\s\\w.$]{1,200}+(=|:=|<-)\\s*+\\w*+[\\[{(]\\s*+");

  @Override
  public Turn turn() {
    return Turn.LAST;
  }

  @Override
  public RecordReader open(FileStart file, ReadContext context) throws IOException, BadRecord {
    TextSample text = file.text();
    if (OTHER_LANGUAGE.matcher(text.lines().get(0).text()).lookingAt()) {
      throw new BadRecord(
          "this looks like XML other than GraphML, or DOT, Pajek or SQL, which is not read; export the edges as CSV");
    }
    TableSniffer sniffer = new TableSniffer(file.name(), text, context);
    ReadOptions options = context.options();
    for (TextSample.Line line : text.lines()) {
      if (options.columns().isEmpty()
          && CODE.matcher(line.text()).matches()
          && !sniffer.hasHeaderAbove(line)) {
        throw new BadRecord(
            "line %d is code or a section's heading, so this is no list of edges; save the edges alone; or, to read it as it is, give --columns source,target"
                .formatted(line.number()));
      }
    }
    Dialect dialect = sniffer.sniff();
    TableDecoder table = new TableDecoder(dialect, context);
    Row row = new Row();
    for (Sample.Values sampled : sniffer.rows()) {
      row.set(sampled.cells());
      table.learn(row);
    }
    context.rows().endSample(dialect.splitter.separator == ';');
    return new TableReader(text.unread(), dialect, table, options);
  }

  @Override
  public RecordDecoder decoder(ReadContext context) {
    return new TableRecords(context);
  }
}
