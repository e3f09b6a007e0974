package dev.linchpin.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** The first lines of a text, from which its format is told. They are still unread. */
public final class TextSample {
  private static final int MAX_COMMENTS = 50;
  private static final int MAX_LINES = 2000;
  private static final Pattern JSON_ARRAY = Pattern.compile("\\s*\\[\\s*([{\\[\\]]|$)");
  // The start of what may be a whole graph on one line: GraphML, GML or JSON.
  private static final Pattern DOCUMENT =
      Pattern.compile("(?s)\\s*+(<\\?xml|<graphml|(Creator.{0,500})?graph\\s*+\\[|\\{\\s*+\")");

  /** A line and its number, from 1. */
  public record Line(long number, String text) {}

  /** The text, from the first sampled line on, for a format that does not read it by lines. */
  public final TextInput input;

  public final Lines unread;

  /** The comments above the first line of substance. */
  public final List<String> comments = new ArrayList<>();

  /** The whole lines of substance; none if the text has nothing but comments and blank lines. */
  public final List<Line> lines = new ArrayList<>();

  private byte[] head = new byte[0];

  /** Fails if the text is binary, or if its first row is too long to show what the others are. */
  public TextSample(TextInput input) throws IOException {
    this.input = input;
    unread = new Lines(input);
    // Comments and blank lines at the top are read past, however many.
    while (lines.isEmpty() && unread.hasMore()) {
      String first = new String(input.buffer().peek(0), UTF_8);
      if (CommentLines.hasSubstance(StringUtils.chomp(first))) {
        takeSample(first);
      } else {
        skipComment();
      }
    }
  }

  /** The sample as one text, which may end in the middle of a line. */
  public String head() {
    return new String(head, UTF_8);
  }

  public TextInput headAsInput() {
    InputBuffer bytes = new InputBuffer(new ByteArrayInputStream(head), /* live= */ false);
    return new TextInput(input.name(), bytes, input.declared());
  }

  /** Whether the line opens an array of records, which may be longer than a record may be. */
  public static boolean opensJsonArray(String line) {
    return JSON_ARRAY.matcher(line).lookingAt();
  }

  private void takeSample(String first) throws IOException {
    head = input.buffer().peek(Limits.SAMPLE_BYTES);
    input.requireText(head, unread.line);
    // A long line may be a whole JSON array or graph, whose records are its elements.
    if (head.length > Limits.RECORD_BYTES
        && !endsLine(head)
        && !opensJsonArray(first)
        && !DOCUMENT.matcher(first).lookingAt()) {
      throw new InputException(input.name() + ":" + (unread.line + 1), Limits.RECORD_TOO_LONG);
    }
    List<String> texts = head().lines().toList();
    boolean isWhole = endsLine(head) || texts.size() == 1 || input.buffer().endsAfter(head.length);
    for (int i = 0; i < Math.min(MAX_LINES, texts.size() - (isWhole ? 0 : 1)); i++) {
      if (CommentLines.hasSubstance(texts.get(i))) {
        lines.add(new Line(unread.line + 1 + i, texts.get(i)));
      }
    }
  }

  private static boolean endsLine(byte[] bytes) {
    return bytes[bytes.length - 1] == '\n' || bytes[bytes.length - 1] == '\r';
  }

  private void skipComment() throws IOException {
    unread.next();
    String text = unread.excerpt().strip();
    if (CommentLines.isComment(text)) {
      if (comments.size() == MAX_COMMENTS) {
        comments.remove(MAX_COMMENTS / 2);
      }
      comments.add(text);
    }
  }
}
