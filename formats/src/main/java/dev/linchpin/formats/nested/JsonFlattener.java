package dev.linchpin.formats.nested;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.row.Row;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lays a JSON value out as a {@link FlatRecord}. */
public final class JsonFlattener {
  public static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          // Python writes NaN, mostly in fields that are not read.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.DEPTH)
                  .maxNameLength(Limits.ID_BYTES)
                  .maxNumberLength(Limits.ID_BYTES)
                  .build())
          .build();

  private static final Pattern WHOLE_NUMBER = Pattern.compile("(-?\\d+)\\.0+");

  private final FlatRecord record;
  // What the parser reads.
  private String text = "";
  private boolean positional;
  private boolean inDocument;

  public JsonFlattener(FlatRecord record) {
    this.record = record;
  }

  /** Reads the object or array at the current token of a parser of this text. */
  public void read(JsonParser parser, String source) throws IOException, BadRecord {
    text = source;
    inDocument = false;
    FieldPath top = record.begin();
    positional = parser.currentToken() == JsonToken.START_ARRAY && !top.expanded;
    readContainer(parser, top, !top.expanded);
  }

  /** Reads a text that holds one object or array, or returns false if it is {@code null}. */
  public boolean readWhole(String json) throws BadRecord {
    try (JsonParser parser = FACTORY.createParser(json)) {
      JsonToken token = parser.nextToken();
      if (token != null && token.isStructStart()) {
        read(parser, json);
      } else if (token != JsonToken.VALUE_NULL) {
        throw new BadRecord("the record is not a JSON object");
      }
      if (parser.nextToken() != null) {
        throw new BadRecord("the record holds more than one JSON value");
      }
      return token != JsonToken.VALUE_NULL;
    } catch (IOException e) {
      throw invalid(e);
    }
  }

  /** Reads as much of a text's first object or array as is there, and tells whether that is all. */
  public boolean readStart(String json) {
    try (JsonParser parser = FACTORY.createParser(json)) {
      parser.nextToken();
      read(parser, json);
      return true;
    } catch (IOException | BadRecord cutOff) {
      return false;
    }
  }

  public boolean isPositional() {
    return positional;
  }

  /** What a parser's failure means for the record. */
  public static BadRecord invalid(IOException e) {
    String detail =
        e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.toString();
    if (e instanceof StreamConstraintsException) {
      return new BadRecord(
          detail.contains("nesting")
              ? Limits.TOO_DEEP
              : "a JSON name or number is longer than 4 KiB");
    }
    // The rest of the message quotes the record.
    String cause = detail.split(": | ?[('\"]", 2)[0];
    return new BadRecord("not valid JSON: %s", Excerpts.oneLine(Excerpts.cut(cause, 100)));
  }

  /** Appends the fields of a document that MongoDB's connector wrote into a string. */
  void unfold(int column) throws BadRecord {
    if (record.row.isText(column) && record.row.text(column).startsWith("{")) {
      try (JsonParser parser = FACTORY.createParser(record.row.text(column))) {
        parser.nextToken();
        inDocument = true;
        readContainer(parser, record.field(column), false);
      } catch (IOException e) {
        throw invalid(e);
      }
    }
  }

  private void readContainer(JsonParser parser, FieldPath parent, boolean top)
      throws IOException, BadRecord {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      readMembers(parser, parser.nextFieldName(), parent, top);
      return;
    }
    int index = 0;
    for (JsonToken token; (token = parser.nextToken()) != JsonToken.END_ARRAY; index++) {
      if (parent.hasElement(index)) {
        readValue(parser, token, parent, Integer.toString(index), top);
      } else {
        parser.skipChildren();
      }
    }
  }

  private void readMembers(JsonParser parser, @Nullable String first, FieldPath parent, boolean top)
      throws IOException, BadRecord {
    for (String name = first; name != null; name = parser.nextFieldName()) {
      readValue(parser, parser.nextToken(), parent, name, top && name.equals("schema"));
    }
  }

  /** A document gives a value its type by a wrapper, such as {@code {"$oid": "..."}}. */
  private void readInDocument(JsonParser parser, FieldPath parent, String name)
      throws IOException, BadRecord {
    JsonStreamContext outside = parser.getParsingContext().getParent();
    String first = parser.nextFieldName();
    if (first == null || !first.startsWith("$") || first.equals("$ref")) {
      FieldPath field = record.child(parent, name, true);
      record.addContainer(field, false);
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
      JsonParser parser, JsonToken token, FieldPath parent, String name, boolean opaque)
      throws IOException, BadRecord {
    if (inDocument && token == JsonToken.START_OBJECT && !parent.isTooLong()) {
      readInDocument(parser, parent, name);
      return;
    }
    FieldPath field = record.child(parent, name, token.isStructStart());
    switch (token) {
      case VALUE_STRING -> record.at(field).addText(parser.getText());
      case VALUE_NUMBER_INT -> {
        // Ids keep their exact digits, however many.
        if (parser.getTextLength() <= Row.MAX_DIGITS) {
          record.at(field).addNumber(parser.getLongValue());
        } else {
          record.at(field).addNumeral(parser.getText());
        }
      }
      case VALUE_NUMBER_FLOAT -> record.at(field).addNumeral(withoutZeroFraction(parser.getText()));
      case VALUE_NULL -> record.at(field).addNull();
      case VALUE_TRUE, VALUE_FALSE -> record.addBoolean(field, token == JsonToken.VALUE_TRUE);
      default -> {
        record.addContainer(field, token == JsonToken.START_ARRAY);
        if (opaque && !positional && token == JsonToken.START_OBJECT) {
          int start = (int) parser.currentTokenLocation().getCharOffset();
          int end = (int) parser.skipChildren().currentLocation().getCharOffset();
          record.schema.read(text.substring(start, end));
        } else if (opaque || field.isTooLong()) {
          parser.skipChildren();
        } else {
          readContainer(parser, field, false);
        }
      }
    }
  }

  /** A number such as 7.0 as 7, which is the same id. */
  public static String withoutZeroFraction(String number) {
    return number.endsWith("0") && WHOLE_NUMBER.matcher(number).matches()
        ? number.substring(0, number.indexOf('.'))
        : number;
  }
}
