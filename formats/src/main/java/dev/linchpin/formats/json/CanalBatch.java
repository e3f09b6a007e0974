package dev.linchpin.formats.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.linchpin.formats.nested.JsonFlattener;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * Cuts a record of Canal's, which holds all rows that a statement changed, into one for each row.
 */
final class CanalBatch {
  private CanalBatch() {}

  /** The record is a valid JSON object. */
  static List<String> split(String record) throws IOException {
    List<String> data = List.of();
    List<String> old = List.of();
    StringWriter common = new StringWriter();
    try (JsonParser parser = JsonFlattener.FACTORY.createParser(record);
        JsonGenerator out = JsonFlattener.FACTORY.createGenerator(common)) {
      parser.nextToken();
      out.writeStartObject();
      for (String name; (name = parser.nextFieldName()) != null; parser.skipChildren()) {
        JsonToken token = parser.nextToken();
        if (token == JsonToken.START_ARRAY && name.equals("data")) {
          data = elements(parser, record);
        } else if (token == JsonToken.START_ARRAY && name.equals("old")) {
          old = elements(parser, record);
        } else if (token.isScalarValue() && !name.equals("old") && !name.equals("sql")) {
          out.writeFieldName(name);
          out.copyCurrentEvent(parser);
        }
      }
    }
    String rest = common.toString().substring(1);
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < data.size(); i++) {
      rows.add(
          "{\"data\":"
              + data.get(i)
              + ",\"old\":"
              + (i < old.size() ? old.get(i) : "null")
              + ","
              + rest);
    }
    return rows;
  }

  private static List<String> elements(JsonParser parser, String record) throws IOException {
    List<String> elements = new ArrayList<>();
    for (JsonToken token; (token = parser.nextToken()) != JsonToken.END_ARRAY; ) {
      int start = (int) parser.currentTokenLocation().getCharOffset();
      parser.skipChildren();
      int end = (int) parser.currentLocation().getCharOffset();
      elements.add(token == JsonToken.START_OBJECT ? record.substring(start, end) : "null");
    }
    return elements;
  }
}
