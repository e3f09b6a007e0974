package dev.linchpin.connectors.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.Internal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads single records, as a Kafka topic holds them: JSON, Debezium or one delimited row. A record
 * is read by itself, so that the result does not depend on where reading began. Not safe for
 * several threads.
 */
@Internal
public final class RecordParser {
  private static final String SEPARATORS = "\t;|, ";

  private final String input;
  private final ReadOptions options;
  private final Notices notices = new Notices();
  private final RowDecoder decoder;
  private final JsonDecoder json;
  private final HeaderFinder headers;
  private final Row row = new Row();
  private final Layout plainLayout;
  private final Layout opLayout = Layout.of(Role.OP, Role.SOURCE, Role.TARGET);
  private final Charset charset;
  private boolean described;

  /** The input's name is used in notices. */
  public RecordParser(String input, ReadOptions options) {
    this.input = input;
    this.options = options;
    decoder = new RowDecoder(options, notices);
    json = new JsonDecoder(options, decoder, notices);
    headers = new HeaderFinder(options, decoder.ops());
    plainLayout =
        options.columns().isEmpty()
            ? Layout.of(Role.SOURCE, Role.TARGET)
            : Layout.of(options.columns());
    charset = Objects.requireNonNullElse(options.encoding(), UTF_8);
  }

  /**
   * Hands over a record's changes, or its rejection.
   *
   * @param value null for a tombstone, which changes nothing: its delete came before it
   * @param fallbackTime the time of a change that has none, or {@code ChangeColumns.NO_TIME}
   */
  public void parse(
      byte @Nullable [] value,
      long fallbackTime,
      Supplier<String> location,
      ChangeHandler handler) {
    if (value == null || value.length == 0) {
      return;
    }
    decoder.setFallbackTime(fallbackTime);
    try {
      read(value, handler);
    } catch (BadRecord bad) {
      String text = new String(value, 0, Math.min(value.length, 4 * Limits.EXCERPT_CHARS), charset);
      handler.reject(bad.reason(), location.get(), Excerpts.cut(text, Limits.EXCERPT_CHARS));
    }
    notices.handTo(handler, input);
  }

  private void read(byte[] value, ChangeHandler handler) throws BadRecord {
    if (value.length > Limits.RECORD_BYTES) {
      throw new BadRecord(Limits.RECORD_TOO_LONG);
    }
    boolean utf8 = charset.equals(UTF_8);
    if (utf8 && json.decodeByTemplate(value, 0, value.length, handler)) {
      describeJson(handler);
      return;
    }
    boolean ascii = utf8 && isAscii(value);
    if (ascii && value.length > 1 && value[0] == '{' && value[1] == '"') {
      json.decodeByParser(value, 0, value.length, handler);
      describeJson(handler);
      return;
    }
    String text = trim(ascii ? new String(value, ISO_8859_1) : decode(value));
    if (text.startsWith("\0")) {
      throw new BadRecord("the record is binary, as Avro or Protobuf are; write it as JSON");
    }
    if (Sample.isFiller(text) || Sample.isComment(text)) {
      return;
    }
    if (text.startsWith("[") || text.startsWith("{") || text.equals("null")) {
      json.decode(text, handler);
      describeJson(handler);
    } else {
      readRow(text, ascii, handler);
    }
  }

  private void describeJson(ChangeHandler handler) {
    if (!described && decoder.sawChange()) {
      described = true;
      handler.described(input, "JSON" + json.describeLast());
    }
  }

  private void readRow(String text, boolean ascii, ChangeHandler handler) throws BadRecord {
    char separator = separator(text);
    boolean oneLine = text.indexOf('\n') < 0 && text.indexOf('\r') < 0;
    if (!ascii || !oneLine || !row.split(text.getBytes(ISO_8859_1), 0, text.length(), separator)) {
      if (!oneLine && text.indexOf('"') < 0) {
        throw new BadRecord("the record has several lines; send one row in each record");
      }
      row.set(new Splitter(separator).split(text));
    }
    boolean guessed = options.columns().isEmpty();
    Layout layout = guessed && startsWithOp() ? opLayout : plainLayout;
    if (!row.isNumber(layout.source) && isHeader()) {
      return;
    }
    if (guessed && row.width() > layout.target + 1) {
      if (layout.op < 0) {
        TableDecoder.refuseUnknownOp(row);
      }
      notices.once("columns", () -> TableDecoder.FURTHER_COLUMNS);
    } else if (!guessed) {
      checkFurtherValues();
    }
    decoder.decode(row, layout, handler);
    if (!described) {
      described = true;
      handler.described(input, Separators.name(separator) + ": " + layout.describe(List.of()));
    }
  }

  /** Text after the named columns may be the rest of an id that holds the separator. */
  private void checkFurtherValues() throws BadRecord {
    for (int i = options.columns().size(); i < row.width(); i++) {
      if (!row.isNumber(i)
          && !Numbers.isNumeric(row.text(i))
          && !WrittenDates.isDate(row.text(i))) {
        throw new BadRecord("the row has more values than --columns names; _ skips one");
      }
    }
  }

  private boolean startsWithOp() {
    Op op = row.isNumber(0) ? null : decoder.ops().find(row, 0);
    return op != null && (row.size() > 2 || op == Op.ADD_VERTEX || op == Op.REMOVE_VERTEX);
  }

  /** A header is passed over if the rows after it are read as it says. */
  private boolean isHeader() throws BadRecord {
    boolean named = false;
    for (int i = 0; i < row.size() && !named; i++) {
      named = ColumnNames.isSourceName(row.text(i));
    }
    if (!named || !headers.namesEnds(row.texts())) {
      return false;
    }
    Layout says = headers.resolve(row.texts());
    Layout read = says.op == 0 && options.columns().isEmpty() ? opLayout : plainLayout;
    if (options.columns().isEmpty()
        && (says.source != read.source || says.target != read.target || says.op != read.op)) {
      throw new BadRecord("a header does not hold for other records; give its order as --columns");
    }
    return true;
  }

  private char separator(String text) throws BadRecord {
    Character given = options.separator();
    if (given != null) {
      return given;
    }
    char found = Splitter.BLANKS;
    int kinds = 0;
    for (int i = 0; i < SEPARATORS.length(); i++) {
      if (text.indexOf(SEPARATORS.charAt(i)) >= 0) {
        found = SEPARATORS.charAt(i);
        kinds++;
      }
    }
    return kinds <= 1
        ? found
        : Separators.choose(new Sample(List.of(), List.of(new Sample.Line(1, text))), row -> false);
  }

  private String decode(byte[] value) throws BadRecord {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(value)).toString();
    } catch (CharacterCodingException e) {
      throw new BadRecord("the record is not valid " + charset + "; name its --encoding");
    }
  }

  /** Drops a byte-order mark, leading spaces and the line's end; a tab may be a separator. */
  private static String trim(String text) {
    int start = 0;
    while (start < text.length() && "\ufeff \r\n".indexOf(text.charAt(start)) >= 0) {
      start++;
    }
    return text.substring(start).stripTrailing();
  }

  private static boolean isAscii(byte[] bytes) {
    int bits = 0;
    for (byte b : bytes) {
      bits |= b;
    }
    return bits >= 0;
  }
}
