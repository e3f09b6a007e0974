package dev.linchpin.formats.json;

import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.JsonFlattener;
import dev.linchpin.formats.nested.RecordShape;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.text.Frames;
import dev.linchpin.formats.text.TextSample;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** JSON records, plain or captured: on lines, in an array, spanning lines or in a document. */
public final class JsonFormat {
  private static final Pattern JSON_OBJECT = Pattern.compile("\\s*\\{\\s*([\"'}]|$)");
  private static final Pattern JSON_ROW =
      Pattern.compile("\\s*(null|\\[\\s*(\".*|-?\\d+\\s*,.*)]\\s*+,?\\s*+)");
  private static final Pattern LINKS = Pattern.compile("\"(links|edges)\"\\s*:\\s*\\[(?=\\s*\\{)");

  private JsonFormat() {}

  /** Null if the text is no JSON. */
  public static @Nullable RecordReader open(TextSample text, ReadContext context)
      throws IOException, BadRecord {
    List<String> lines = text.lines.stream().map(TextSample.Line::text).toList();
    boolean array = TextSample.opensJsonArray(lines.get(0));
    boolean object = JSON_OBJECT.matcher(lines.get(0)).lookingAt();
    var isJson = JSON_ROW.asMatchPredicate().or(line -> JSON_OBJECT.matcher(line).lookingAt());
    long jsonLines = lines.stream().filter(isJson).count();
    if (!array && !object && 2 * jsonLines < lines.size()) {
      return null;
    }
    String head = text.head();
    JsonDecoder json = new JsonDecoder(context, /* wholeFile= */ true);
    JsonValues values = new JsonValues(text.input, array, text.unread.line);
    ReadOptions options = context.options();
    boolean listed = !options.listPath().isEmpty();
    boolean multiline = object && isMultiline(lines);
    boolean streams = array && options.listPath().indexOf("*") == 0;
    if (object) {
      FlatRecord first = new FlatRecord();
      boolean isLarge =
          !new JsonFlattener(first).readStart(head) && (multiline || lines.size() == 1);
      RecordShape shape = new RecordShape(first.fields().stream().distinct().toList(), options);
      if (!listed && !shape.isEdgeOrChange() && hasNodesOrLinks(first, options)) {
        Matcher links = LINKS.matcher(head);
        String form =
            "node-link JSON" + json.learn(links.find() ? head.substring(links.end()) : "");
        return reader(form, values, new NodeLinkReader(values, json, context));
      }
      // It would be refused for its size, where the paths into it are what the user needs.
      if (isLarge && !listed && !shape.isEdgeOrChange() && shape.noEnds().reason().contains("*.")) {
        throw shape.noEnds();
      }
      streams = isLarge && listed;
    }
    if (streams) {
      String form = "a list in JSON" + json.learnFromList(head);
      return reader(form, values, new ListReader(values, json, options));
    }
    Frames frames = array || multiline ? values : text.unread;
    String form = array ? "one JSON array" : multiline ? "JSON values" : "JSON Lines";
    String records = head.substring(Math.max(0, StringUtils.indexOfAny(head, "[{")));
    return reader(form + json.learn(records), frames, handler -> next(frames, json, handler));
  }

  private static RecordReader reader(String description, Frames frames, RecordReader.Step step) {
    return new RecordReader(description, step, () -> frames.line, frames::excerpt);
  }

  private static boolean next(Frames frames, JsonDecoder json, ChangeHandler handler)
      throws IOException, BadRecord {
    while (frames.next()) {
      if (json.decode(frames, handler)) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is a graph as NetworkX and D3 write it, unless a path leads elsewhere. */
  private static boolean hasNodesOrLinks(FlatRecord object, ReadOptions options) {
    List<String> paths = object.fields().stream().map(field -> field.path).toList();
    return !paths.contains(options.fields.getOrDefault(Role.SOURCE, "").replaceFirst("\\..*", ""))
        && (paths.stream().anyMatch(path -> path.matches("(nodes|links|edges)\\.0\\..*"))
            || (paths.contains("nodes")
                && NodeLinkReader.LINKS.stream().anyMatch(paths::contains)));
  }

  /** Indented or run-together values, rather than one on each line, some of them broken. */
  private static boolean isMultiline(List<String> lines) {
    String first = lines.get(0).strip();
    if (first.length() == 1 || lines.size() == 1) {
      return first.length() == 1 || first.matches("(?s).*}\\s*\\{\".*");
    }
    return !first.endsWith("}")
        && lines.stream().skip(1).limit(2).noneMatch(line -> line.startsWith("{\""));
  }
}
