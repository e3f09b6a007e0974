package dev.linchpin.connectors.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Chooses a reader from the first lines of a file. */
final class FormatSniffer {
  private static final int MAX_COMMENTS = 50;
  private static final int MAX_LINES = 2000;
  private static final Pattern JSON_OBJECT = Pattern.compile("\\s*\\{\\s*([\"'}]|$)");
  private static final Pattern JSON_ARRAY = Pattern.compile("\\s*\\[\\s*([{\\[\\]]|$)");
  private static final Pattern JSON_ROW =
      Pattern.compile("\\s*\\[\\s*(\".*|-?\\d+\\s*,.*)]\\s*+,?\\s*+$");
  private static final Pattern OTHER_LANGUAGE =
      Pattern.compile(
          "(?i)\\s*(<(\\?xml|!doctype|html|graphml|gexf)|\\*(vertices|network) |graph\\s*\\["
              + "|(strict )?(di)?graph [^{]{0,80}\\{\\s*$|(insert into|create table) )");

  private final TextInput input;
  private final ReadOptions options;
  private final RowDecoder decoder;
  private final Notices notices;
  private final ObjLongConsumer<String> overlong;
  private final Lines lines;
  private final List<String> comments = new ArrayList<>();
  private byte[] head = new byte[0];

  /** The consumer gets the start and the line number of each oversized record at the top. */
  FormatSniffer(
      TextInput input,
      ReadOptions options,
      RowDecoder decoder,
      Notices notices,
      ObjLongConsumer<String> overlong) {
    this.overlong = overlong;
    this.input = input;
    this.options = options;
    this.decoder = decoder;
    this.notices = notices;
    lines = new Lines(input);
  }

  /** Returns null if the file holds nothing but comments and blank lines. */
  @Nullable RecordReader open() throws IOException, BadRecord {
    List<Sample.Line> sampled = sample();
    if (sampled.isEmpty()) {
      return null;
    }
    String first = sampled.get(0).text();
    if (OTHER_LANGUAGE.matcher(first).lookingAt()) {
      throw new BadRecord(
          "this looks like XML, GML, DOT, Pajek or SQL, which is not read; export the edges as CSV");
    }
    long jsonLines = sampled.stream().filter(line -> isJsonLine(line.text())).count();
    if (JSON_ARRAY.matcher(first).lookingAt()) {
      return json(new JsonValues(input, true, lines.line), "one JSON array");
    }
    if (JSON_OBJECT.matcher(first).lookingAt()) {
      return spansLines(sampled)
          ? json(new JsonValues(input, false, lines.line), "JSON values")
          : json(lines, "JSON Lines");
    }
    if (2 * jsonLines >= sampled.size()) {
      return json(lines, "JSON Lines");
    }
    TableFormat format =
        new TableSniffer(new Sample(comments, sampled), options, decoder, notices).sniff();
    return new TableReader(lines, format, decoder, notices);
  }

  static boolean isJsonLine(String line) {
    return line.equals("null")
        || JSON_OBJECT.matcher(line).lookingAt()
        || JSON_ROW.matcher(line).matches();
  }

  /** Indented or run-together values, rather than one on each line, some of them broken. */
  private static boolean spansLines(List<Sample.Line> sampled) {
    String first = sampled.get(0).text().strip();
    if (first.endsWith("}") || sampled.size() == 1) {
      return first.length() == 1 || (sampled.size() == 1 && first.matches("(?s).*}\\s*\\{\".*"));
    }
    return sampled.stream().skip(1).limit(2).noneMatch(line -> line.text().startsWith("{\""))
        || first.length() == 1;
  }

  private RecordReader json(Frames frames, String form) throws BadRecord {
    String text = input.decoder().lenient(head, 0, head.length);
    JsonDecoder json = new JsonDecoder(options, decoder, notices);
    return new JsonReader(frames, json, form + json.learn(text.substring(startOfJson(text))));
  }

  private static int startOfJson(String text) {
    Matcher start = Pattern.compile("[\\[{]").matcher(text);
    return start.find() ? start.start() : 0;
  }

  /** Reads past the comments and blank lines at the top, however many, and peeks at the rest. */
  private List<Sample.Line> sample() throws IOException {
    List<Sample.Line> sampled = new ArrayList<>();
    while (sampled.isEmpty() && lines.hasMore()) {
      if ("#%\r\n".indexOf(lines.upcoming()) >= 0 && skipsComment()) {
        continue;
      }
      head = input.buffer().peek(Limits.SAMPLE_BYTES);
      input.decoder().learn(head);
      List<String> texts = wholeLines();
      if (!hasSubstance(texts.get(0))) {
        skipLine();
        continue;
      }
      if (startsWithOverlongRecord(texts.get(0))) {
        lines.next();
        overlong.accept(lines.excerpt(), lines.line);
        continue;
      }
      for (int i = 0; i < texts.size(); i++) {
        if (hasSubstance(texts.get(i))) {
          sampled.add(new Sample.Line(lines.line + 1 + i, texts.get(i)));
        }
      }
    }
    return sampled;
  }

  /** A long line may be a whole JSON array, whose records are its elements. */
  private boolean startsWithOverlongRecord(String line) {
    return head.length > Limits.RECORD_BYTES
        && head[head.length - 1] != '\n'
        && head[head.length - 1] != '\r'
        && !JSON_ARRAY.matcher(line).lookingAt();
  }

  private static boolean hasSubstance(String line) {
    return !Sample.isComment(line) && !Sample.isFiller(line);
  }

  private List<String> wholeLines() {
    List<String> texts = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < head.length && texts.size() < MAX_LINES; i++) {
      if (head[i] == '\n' || head[i] == '\r') {
        texts.add(input.decoder().lenient(head, start, i));
        if (head[i] == '\r' && i + 1 < head.length && head[i + 1] == '\n') {
          i++;
        }
        start = i + 1;
      }
    }
    boolean lastIsWhole = texts.size() < MAX_LINES && input.buffer().endsAfter(head.length);
    if (texts.isEmpty() || lastIsWhole) {
      texts.add(input.decoder().lenient(head, start, head.length));
    }
    return texts;
  }

  /** Reads past the next line unless it only looks like a comment. */
  private boolean skipsComment() throws IOException {
    lines.mark();
    skipLine();
    boolean skipped = !hasSubstance(lines.excerpt()) || !lines.reset();
    lines.unmark();
    return skipped;
  }

  private void skipLine() throws IOException {
    lines.next();
    String text = lines.excerpt().strip();
    if (Sample.isComment(text)) {
      if (comments.size() == MAX_COMMENTS) {
        comments.remove(MAX_COMMENTS / 2);
      }
      comments.add(text);
    }
  }
}
