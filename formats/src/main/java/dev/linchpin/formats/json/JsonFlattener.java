package dev.linchpin.formats.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.row.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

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

  /** Of the record, if it is in a Kafka Connect envelope. */
  final ConnectSchema schema = new ConnectSchema();

  private final BitSet strings = new BitSet();
  private boolean inDocument;
  private Field root = new Field("", true);
  private int knownPaths;

  /** Reads the object or array at the parser's current token. */
  void read(JsonParser parser) throws IOException, BadRecord {
    row.clear();
    fields.clear();
    strings.clear();
    schema.clear();
    inDocument = false;
    if (knownPaths > MAX_KNOWN_PATHS) {
      root = new Field("", true);
      knownPaths = 0;
    }
    positional = parser.currentToken() == JsonToken.START_ARRAY;
    readContainer(parser, root, true);
  }

  /** Whether the value was written in quotes. */
  boolean isString(int column) {
    return column >= 0 && strings.get(column);
  }

  /** Appends the fields of a document that MongoDB's connector wrote into a string. */
  void unfold(int column) throws IOException, BadRecord {
    if (isString(column) && row.text(column).startsWith("{")) {
      try (JsonParser parser = FACTORY.createParser(row.text(column))) {
        parser.nextToken();
        inDocument = true;
        readContainer(parser, fields.get(column), false);
      }
    }
  }

  private void readContainer(JsonParser parser, Field parent, boolean top)
      throws IOException, BadRecord {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      readMembers(parser, parser.nextFieldName(), parent, top);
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

  private void readMembers(JsonParser parser, @Nullable String first, Field parent, boolean top)
      throws IOException, BadRecord {
    for (String name = first; name != null; name = parser.nextFieldName()) {
      readValue(parser, parser.nextToken(), parent, name, top && name.equals("schema"));
    }
  }

  /** A document gives a value its type by a wrapper, such as {@code {"$oid": "..."}}. */
  private void readInDocument(JsonParser parser, Field parent, String name)
      throws IOException, BadRecord {
    JsonStreamContext outside = parser.getParsingContext().getParent();
    String first = parser.nextFieldName();
    if (first == null || !first.startsWith("$") || first.equals("$ref")) {
      Field field = child(parent, name, true);
      fields.add(field);
      row.addUnusable("{...}");
      readMembers(parser, first, field, false);
      return;
    }
    JsonToken token;
    do {
      token = parser.nextToken();
    } while (token == JsonToken.START_OBJECT || token == JsonToken.FIELD_NAME);
    readValue(parser, token.isStructEnd() ? JsonToken.VALUE_NULL : token, parent, name, true);
    while (parser.getParsingContext().getNestingDepth() > outside.getNestingDepth()) {
      parser.nextToken();
    }
  }

  private void readValue(
      JsonParser parser, JsonToken token, Field parent, String name, boolean opaque)
      throws IOException, BadRecord {
    if (fields.size() == MAX_FIELDS) {
      throw new BadRecord("the record has more than " + MAX_FIELDS + " fields");
    }
    if (inDocument && token == JsonToken.START_OBJECT && parent.path.length() < MAX_PATH) {
      readInDocument(parser, parent, name);
      return;
    }
    Field field = child(parent, name, token.isStructStart());
    fields.add(field);
    switch (token) {
      case VALUE_STRING -> {
        strings.set(row.size());
        row.addText(parser.getText());
      }
      case VALUE_NUMBER_INT -> {
        // Ids keep their exact digits, however many.
        if (parser.getTextLength() <= 18) {
          row.addNumber(parser.getLongValue());
        } else {
          row.addText(parser.getText());
        }
      }
      case VALUE_NUMBER_FLOAT -> row.addText(withoutZeroFraction(parser.getText()));
      case VALUE_NULL -> row.addNull();
      case VALUE_TRUE, VALUE_FALSE -> row.addUnusable(parser.getText());
      default -> {
        row.addUnusable(token == JsonToken.START_OBJECT ? "{...}" : "[...]");
        if (opaque && !positional && token == JsonToken.START_OBJECT) {
          schema.read(parser);
        } else if (opaque || field.path.length() >= MAX_PATH) {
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
