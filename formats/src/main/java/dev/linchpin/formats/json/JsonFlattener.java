package dev.linchpin.formats.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.row.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Turns a JSON value into a row, with a path for each value. Paths are shared between records, so
 * that a record of a known shape is recognised without building any name.
 */
final class JsonFlattener {
  static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.JSON_DEPTH)
                  .maxNameLength(Limits.ID_BYTES)
                  .maxNumberLength(Limits.ID_BYTES)
                  .build())
          .build();

  private static final int MAX_FIELDS = 2000;
  private static final int MAX_ELEMENTS = 16;
  private static final int MAX_PATH = 500;
  private static final int MAX_KNOWN_PATHS = 10_000;
  private static final Pattern WHOLE_NUMBER = Pattern.compile("(-?\\d+)\\.0+");

  /** A field's place in a record, such as {@code friend.id}. Compared by identity. */
  static final class Field {
    final String path;
    final boolean container;
    private final Map<String, Field> scalars = new HashMap<>(4);
    private final Map<String, Field> containers = new HashMap<>(4);

    private Field(String path, boolean container) {
      this.path = path;
      this.container = container;
    }
  }

  final Row row = new Row();
  final List<Field> fields = new ArrayList<>();

  /** Whether the record is an array, whose values go by position. */
  boolean positional;

  private Field root = new Field("", true);
  private int knownPaths;

  /** Reads the object or array at the parser's current token. */
  void read(JsonParser parser) throws IOException, BadRecord {
    row.clear();
    fields.clear();
    if (knownPaths > MAX_KNOWN_PATHS) {
      root = new Field("", true);
      knownPaths = 0;
    }
    positional = parser.currentToken() == JsonToken.START_ARRAY;
    readContainer(parser, root, true);
  }

  private void readContainer(JsonParser parser, Field parent, boolean top)
      throws IOException, BadRecord {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      for (String name; (name = parser.nextFieldName()) != null; ) {
        readValue(parser, parser.nextToken(), parent, name, top && name.equals("schema"));
      }
      return;
    }
    int index = 0;
    for (JsonToken token; (token = parser.nextToken()) != JsonToken.END_ARRAY; index++) {
      if (index < MAX_ELEMENTS) {
        readValue(parser, token, parent, Integer.toString(index), top);
      } else {
        parser.skipChildren();
      }
    }
  }

  private void readValue(
      JsonParser parser, JsonToken token, Field parent, String name, boolean opaque)
      throws IOException, BadRecord {
    if (fields.size() == MAX_FIELDS) {
      throw new BadRecord("the record has more than " + MAX_FIELDS + " fields");
    }
    Field field = child(parent, name, token.isStructStart());
    fields.add(field);
    switch (token) {
      case VALUE_STRING -> row.addText(parser.getText());
      case VALUE_NUMBER_INT -> {
        // Ids keep their exact digits, however many.
        if (parser.getTextLength() <= 18) {
          row.addNumber(parser.getLongValue());
        } else {
          row.addText(parser.getText());
        }
      }
      case VALUE_NUMBER_FLOAT -> row.addText(withoutZeroFraction(parser.getText()));
      case VALUE_NULL -> row.addText("");
      case VALUE_TRUE, VALUE_FALSE -> row.addUnusable(parser.getText());
      default -> {
        row.addUnusable(token == JsonToken.START_OBJECT ? "{...}" : "[...]");
        if (opaque || field.path.length() >= MAX_PATH) {
          parser.skipChildren();
        } else {
          readContainer(parser, field, false);
        }
      }
    }
  }

  private static String withoutZeroFraction(String number) {
    return number.endsWith("0") && WHOLE_NUMBER.matcher(number).matches()
        ? number.substring(0, number.indexOf('.'))
        : number;
  }

  private Field child(Field parent, String name, boolean container) {
    Map<String, Field> known = container ? parent.containers : parent.scalars;
    Field field = known.get(name);
    if (field == null) {
      field = new Field(parent.path.isEmpty() ? name : parent.path + "." + name, container);
      known.put(name, field);
      knownPaths += 1 + field.path.length() / 100;
    }
    return field;
  }
}
