package dev.linchpin.connectors.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.QuestionKind;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Reads a question such as {@code {"id":"q1","question":"connected","vertices":["a","b"]}}. */
public final class QuestionJson {
  /** Of a line or a record. The longest question fits, even if each character is an escape. */
  static final int MOST_BYTES = 1 << 20;

  private static final int LONGEST_EXCERPT = 500;

  /** An answer repeats its question, and one that no topic took would stop the job. */
  private static final int LONGEST_TEXT = 16_384;

  private static final int LONGEST_LIST = 65_536;

  private static final JsonFactory FACTORY = new JsonFactory();

  /** What a question has if it does not say. */
  public record Defaults(String graph, long window, int top, int limit) {
    /** Those of a job, in which a question that names no window waits for this one. */
    public static Defaults waitingFor(long window) {
      return new Defaults(
          EdgeChange.DEFAULT_GRAPH, window, QuestionKind.DEFAULT_TOP, QuestionKind.DEFAULT_LIMIT);
    }
  }

  private QuestionJson() {}

  /** Reads UTF-8, which is not decoded if it is too long. */
  public static Inbound read(byte[] bytes, String location, Defaults defaults) {
    if (bytes.length > MOST_BYTES) {
      String start = new String(bytes, 0, LONGEST_EXCERPT, StandardCharsets.UTF_8);
      return new Inbound.Rejection(
          "not a question: it is over 1,048,576 bytes long", location, start + "...");
    }
    return read(new String(bytes, StandardCharsets.UTF_8), location, defaults);
  }

  /**
   * The question, or its rejection.
   *
   * @param location also the request id of a question that has none
   */
  public static Inbound read(String text, String location, Defaults defaults) {
    String problem;
    try (JsonParser parser = FACTORY.createParser(text)) {
      return new Inbound.Ask(parse(parser, location, defaults));
    } catch (IOException e) {
      problem = "it is not valid JSON";
    } catch (IllegalArgumentException e) {
      problem = e.getMessage();
    }
    String excerpt =
        text.length() > LONGEST_EXCERPT ? text.substring(0, LONGEST_EXCERPT) + "..." : text;
    return new Inbound.Rejection("not a question: " + problem, location, excerpt);
  }

  private static Question parse(JsonParser parser, String defaultId, Defaults defaults)
      throws IOException {
    require(parser.nextToken() == JsonToken.START_OBJECT, "it is not a JSON object");
    String word = "";
    String id = defaultId;
    String graph = defaults.graph();
    String root = null;
    long window = defaults.window();
    int limit = -1;
    List<String> vertices = new ArrayList<>();
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      parser.nextToken();
      switch (field) {
        case "question" -> word = text(parser, field);
        case "id" -> id = text(parser, field);
        case "graph" -> graph = text(parser, field);
        case "root" -> root = text(parser, field);
        case "window" -> window = count(parser, field);
        case "limit", "top" -> limit = (int) Math.min(count(parser, field), Integer.MAX_VALUE);
        case "vertices" -> {
          require(parser.isExpectedStartArrayToken(), "vertices must be a list");
          while (parser.nextToken() != JsonToken.END_ARRAY) {
            vertices.add(text(parser, "a vertex"));
          }
        }
        default ->
            throw new IllegalArgumentException(
                "its fields are question, vertices, root, id, graph, window, limit and top");
      }
    }
    require(parser.nextToken() == null, "there is more after the JSON object");
    require(!word.isEmpty(), "it has no field named question");
    QuestionKind kind = QuestionKind.of(word);
    require(
        vertices.stream().mapToLong(vertex -> vertex.length() + 1L).sum() <= LONGEST_LIST,
        "its vertices are over 65,536 characters long in all");
    int usual = kind.isRanking() ? defaults.top() : defaults.limit();
    return new Question(kind, vertices, limit < 0 ? usual : limit, id, graph, window, root);
  }

  private static String text(JsonParser parser, String what) throws IOException {
    JsonToken token = parser.currentToken();
    require(
        token == JsonToken.VALUE_STRING || token.isNumeric(), what + " must be text or a number");
    require(parser.getTextLength() <= LONGEST_TEXT, what + " is over 16,384 characters long");
    return parser.getText();
  }

  private static long count(JsonParser parser, String field) throws IOException {
    boolean whole = parser.currentToken() == JsonToken.VALUE_NUMBER_INT;
    require(whole && parser.getLongValue() >= 0, field + " must be a whole number, 0 or more");
    return parser.getLongValue();
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }
}
