package dev.linchpin.formats.table;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.row.Row;
import dev.linchpin.formats.spi.FileStart;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.text.TextSample;
import java.io.IOException;
import java.util.regex.Pattern;

/** Delimited rows, with a header or without, and the graph collections' forms of them. */
public final class TableFormat {
  // The start of XML, DOT, Pajek or SQL.
  private static final Pattern OTHER_LANGUAGE =
      Pattern.compile(
          "(?i)\\s*(<(\\?xml|!doctype|html|gexf)|\\*(vertices|network) "
              + "|(strict )?(di)?graph [^{]{0,80}\\{\\s*$|(insert into|create table) )");

  private TableFormat() {}

  /** Takes any text, unless it shows that it is no table. */
  public static RecordReader open(FileStart file, ReadContext context)
      throws IOException, BadRecord {
    TextSample text = file.text();
    if (OTHER_LANGUAGE.matcher(text.lines.get(0).text()).lookingAt()) {
      throw new BadRecord(
          "this looks like XML other than GraphML, or DOT, Pajek or SQL, which is not read; export the edges as CSV");
    }
    TableSniffer sniffer = new TableSniffer(text, context);
    sniffer.sniff(file.member.name());
    Dialect dialect = sniffer.dialect;
    TableDecoder table = new TableDecoder(dialect, context);
    context.rows().guessed = dialect.guessed;
    Row row = new Row();
    for (Sample.Values sampled : sniffer.sample.rows) {
      row.set(sampled.cells());
      table.learn(row);
    }
    context.rows().endSample(dialect.splitter.separator == ';');
    return new TableReader(text.unread, dialect, table, context.options()).asRecordReader();
  }
}
