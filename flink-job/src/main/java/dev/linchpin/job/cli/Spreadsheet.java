package dev.linchpin.job.cli;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** CSV files that a spreadsheet opens without running or splitting an id. */
final class Spreadsheet {
  /** Where the list separator is not a comma, an unquoted id could start a cell of its own. */
  private static final QuoteStrategy QUOTE_OTHER_SEPARATORS =
      new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
          return value.chars().anyMatch(c -> c == ';' || c == '\t' || c == ' ');
        }
      };

  private Spreadsheet() {}

  static CsvWriter create(Path file) throws IOException {
    return CsvWriter.builder()
        .lineDelimiter(LineDelimiter.LF)
        .quoteStrategy(QUOTE_OTHER_SEPARATORS)
        .build(new OutputStreamWriter(Files.newOutputStream(file), StandardCharsets.UTF_8));
  }

  /**
   * Puts an apostrophe before text that a spreadsheet would run as a formula. Text that starts with
   * an apostrophe gets one too, so that taking one away always gives the id back.
   */
  static String safe(String text) {
    String start = text.stripLeading();
    boolean formula =
        (!start.isEmpty() && "=+-@\uff1d\uff0b\uff0d\uff20".indexOf(start.charAt(0)) >= 0)
            || (!text.isEmpty() && "'\t\r\n".indexOf(text.charAt(0)) >= 0);
    return formula && !text.matches("-\\d+") ? "'" + text : text;
  }

  /** Undoes {@link #safe}. */
  static String original(String cell) {
    return cell.startsWith("'") ? cell.substring(1) : cell;
  }
}
