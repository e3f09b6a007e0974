package dev.linchpin.formats.json;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.spi.FileStart;
import dev.linchpin.formats.spi.Format;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordDecoder;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.text.Frames;
import dev.linchpin.formats.text.TextSample;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * JSON records, plain or captured from a table: on lines, in one array, spanning lines, or as the
 * links of a graph.
 */
public final class JsonFormat implements Format {
  private static final Pattern JSON_OBJECT = Pattern.compile("\\s*\\{\\s*([\"'}]|$)");
  private static final Pattern LINKS = Pattern.compile("\"(links|edges)\"\\s*:\\s*\\[(?=\\s*\\{)");
  private static final Pattern JSON_ROW =
      Pattern.compile("\\s*\\[\\s*(\".*|-?\\d+\\s*,.*)]\\s*+,?\\s*+$");

  @Override
  public Turn turn() {
    return Turn.TEXT;
  }

  @Override
  public @Nullable RecordReader open(FileStart file, ReadContext context)
      throws IOException, BadRecord {
    TextSample text = file.text();
    List<TextSample.Line> sampled = text.lines();
    String first = sampled.get(0).text();
    boolean array = TextSample.opensJsonArray(first);
    boolean object = JSON_OBJECT.matcher(first).lookingAt();
    ReadOptions options = context.options();
    List<String> list = options.listPath();
    if (object || (array && list.indexOf("*") == 0)) {
      RecordReader document = openDocument(text, context);
      if (document != null) {
        return document;
      }
    }
    if (array || (object && spansLines(sampled))) {
      Frames values = new JsonValues(text.input(), array, text.unread().line);
      return reader(values, array ? "one JSON array" : "JSON values", text, context);
    }
    long jsonLines = sampled.stream().filter(line -> isJsonLine(line.text())).count();
    return object || 2 * jsonLines >= sampled.size()
        ? reader(text.unread(), "JSON Lines", text, context)
        : null;
  }

  @Override
  public RecordDecoder decoder(ReadContext context) {
    return new JsonDecoder(context, /* wholeFile= */ false);
  }

  /** Null unless the text is one graph, or one object too large for a record. */
  private static @Nullable RecordReader openDocument(TextSample text, ReadContext context)
      throws IOException, BadRecord {
    ReadOptions options = context.options();
    String head = text.head();
    FirstObject first = new FirstObject(head, options);
    JsonDecoder json = new JsonDecoder(context, /* wholeFile= */ true);
    JsonValues values = new JsonValues(text.input(), false, text.unread().line);
    if (first.isNodeLink(options)) {
      Matcher links = LINKS.matcher(head);
      String layout = json.learn(links.find() ? head.substring(links.end()) : "");
      return new NodeLinkReader(values, json, context, "node-link JSON" + layout);
    }
    if (text.lines().size() > 1 && !spansLines(text.lines())) {
      return null;
    }
    if (options.listPath().isEmpty()) {
      first.refuseIfOnlyListed();
      return null;
    }
    boolean streams = !first.isWhole || head.stripLeading().startsWith("[");
    return streams
        ? new ListReader(values, json, options, "a list in JSON" + json.learnCutOff(head))
        : null;
  }

  private static RecordReader reader(
      Frames frames, String form, TextSample text, ReadContext context) throws BadRecord {
    String head = text.head();
    JsonDecoder json = new JsonDecoder(context, /* wholeFile= */ true);
    return new JsonReader(frames, json, form + json.learn(head.substring(startOfJson(head))));
  }

  private static boolean isJsonLine(String line) {
    return line.equals("null")
        || JSON_OBJECT.matcher(line).lookingAt()
        || JSON_ROW.matcher(line).matches();
  }

  /** Indented or run-together values, rather than one on each line, some of them broken. */
  private static boolean spansLines(List<TextSample.Line> sampled) {
    String first = sampled.get(0).text().strip();
    if (first.endsWith("}") || sampled.size() == 1) {
      return first.length() == 1 || (sampled.size() == 1 && first.matches("(?s).*}\\s*\\{\".*"));
    }
    return sampled.stream().skip(1).limit(2).noneMatch(line -> line.text().startsWith("{\""))
        || first.length() == 1;
  }

  private static int startOfJson(String text) {
    Matcher start = Pattern.compile("[\\[{]").matcher(text);
    return start.find() ? start.start() : 0;
  }
}
