package dev.linchpin.formats.text;

import dev.linchpin.formats.reading.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;

/** The first lines of a text, from which its format is told. They are still unread. */
public final class TextSample {
  private static final int MAX_COMMENTS = 50;
  private static final int MAX_LINES = 2000;
  private static final Pattern JSON_ARRAY = Pattern.compile("\\s*\\[\\s*([{\\[\\]]|$)");

  private static final Pattern OTHER_LANGUAGE =
      Pattern.compile(
          "(?i)\\s*(<(\\?xml|!doctype|html|gexf)|\\*(vertices|network) "
              + "|(strict )?(di)?graph [^{]{0,80}\\{\\s*$|(insert into|create table) )");

  /** The start of a whole graph on one line: GraphML, GML or node-link JSON. */
  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?s)\\s*+(<\\?xml|<graphml|(Creator.{0,500})?graph\\s*+\\["
              + "|\\{.*?\"(nodes|links|edges)\"\\s*+:\\s*+\\[\\s*+[{\\[])");

  /** An assignment that opens a bracket, which no row of a table is. */
  private static final Pattern CODE =
      Pattern.compile("[\\s\\w.$]{1,200}+(=|:=|<-)\\s*+\\w*+[\\[{(]\\s*+");

  /** A line and its number, from 1. */
  public record Line(long number, String text) {}

  private final TextInput input;
  private final ObjLongConsumer<String> overlong;
  private final Lines lines;
  private final List<String> comments = new ArrayList<>();
  private final List<Line> sampled = new ArrayList<>();
  private byte[] head = new byte[0];

  /** The consumer gets the start and the line number of each oversized record at the top. */
  public TextSample(TextInput input, ObjLongConsumer<String> overlong) throws IOException {
    this.input = input;
    this.overlong = overlong;
    lines = new Lines(input);
    take();
  }

  /** The text, from the first sampled line on, for a format that does not read it by lines. */
  public TextInput input() {
    return input;
  }

  /** The text's lines, from the first sampled one on. */
  public Lines unread() {
    return lines;
  }

  /** The comments above the first line of substance. */
  public List<String> comments() {
    return comments;
  }

  /** The whole lines of substance; none if the text has nothing but comments and blank lines. */
  public List<Line> lines() {
    return sampled;
  }

  /** The sample as one text, which may end in the middle of a line. */
  public String head() {
    return input.decoder().lenient(head, 0, head.length);
  }

  /** The same as bytes. */
  public InputStream headAsStream() {
    return new ByteArrayInputStream(head);
  }

  /** Whether the first line is of XML, DOT, Pajek or SQL. */
  public boolean isOtherLanguage() {
    return OTHER_LANGUAGE.matcher(sampled.get(0).text()).lookingAt();
  }

  /** The first line that shows the text to be a program, if there is one. */
  public Optional<Line> firstCode() {
    return sampled.stream().filter(line -> CODE.matcher(line.text()).matches()).findFirst();
  }

  /** Whether the line opens an array of records, which may be longer than a record may be. */
  public static boolean opensJsonArray(String line) {
    return JSON_ARRAY.matcher(line).lookingAt();
  }

  /** Reads past the comments and blank lines at the top, however many, and peeks at the rest. */
  private void take() throws IOException {
    while (sampled.isEmpty() && lines.hasMore()) {
      if ("#%\r\n".indexOf(lines.upcoming()) >= 0 && skipsComment()) {
        continue;
      }
      head = input.buffer().peek(Limits.SAMPLE_BYTES);
      input.decoder().learn(head);
      List<String> texts = wholeLines();
      if (!Remarks.hasSubstance(texts.get(0))) {
        skipLine();
        continue;
      }
      if (startsWithOverlongRecord(texts.get(0))) {
        lines.next();
        overlong.accept(lines.excerpt(), lines.line);
        continue;
      }
      for (int i = 0; i < texts.size(); i++) {
        if (Remarks.hasSubstance(texts.get(i))) {
          sampled.add(new Line(lines.line + 1 + i, texts.get(i)));
        }
      }
    }
  }

  /** A long line may be a whole JSON array or graph, whose records are its elements. */
  private boolean startsWithOverlongRecord(String line) {
    return head.length > Limits.RECORD_BYTES
        && head[head.length - 1] != '\n'
        && head[head.length - 1] != '\r'
        && !opensJsonArray(line)
        && !DOCUMENT.matcher(line).lookingAt();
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
    boolean skipped = !Remarks.hasSubstance(lines.excerpt()) || !lines.reset();
    lines.unmark();
    return skipped;
  }

  private void skipLine() throws IOException {
    lines.next();
    String text = lines.excerpt().strip();
    if (Remarks.isComment(text)) {
      if (comments.size() == MAX_COMMENTS) {
        comments.remove(MAX_COMMENTS / 2);
      }
      comments.add(text);
    }
  }
}
