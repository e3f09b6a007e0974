package dev.linchpin.formats.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.schema.BinarySchema;
import dev.linchpin.formats.schema.SchemaLanguage;
import dev.linchpin.formats.schema.SchemaText;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Avro's schemas, in their JSON form. */
public final class AvroLanguage implements SchemaLanguage {
  @Override
  public String type() {
    return "AVRO";
  }

  @Override
  public @Nullable SchemaText read(Path file, byte[] content, String message) {
    String text = new String(content, UTF_8).replaceFirst("^\ufeff", "");
    // A descriptor set starts with a line feed too, and then with a length that may be a brace.
    boolean isJson = text.matches("(?s)\\s*+[{\\[][^\\x00-\\x08\\x0e-\\x1f]*+");
    return isJson ? new SchemaText(type(), text, Map.of(), message) : null;
  }

  @Override
  public BinarySchema compile(SchemaText text) throws BadRecord {
    Schema schema = parse(text.text(), text.references());
    if (text.message().isEmpty()) {
      return new AvroSchema(schema);
    }
    for (Schema type : schema.isUnion() ? schema.getTypes() : List.of(schema)) {
      if (List.of(type.getName(), type.getFullName()).contains(text.message())) {
        return new AvroSchema(type);
      }
    }
    throw new BadRecord("it has no record %q", text.message());
  }

  /** As leniently as producers do, since the records are there whatever their schema's faults. */
  private static Schema parse(String text, Map<String, String> references) throws BadRecord {
    try {
      Schema.Parser parser = new Schema.Parser(NameValidator.NO_VALIDATION);
      parser.setValidateDefaults(false);
      references.values().forEach(parser::parse);
      return parser.parse(text);
    } catch (RuntimeException | StackOverflowError e) {
      throw new BadRecord("not a valid Avro schema: " + AvroFlattener.describe(e));
    }
  }
}
