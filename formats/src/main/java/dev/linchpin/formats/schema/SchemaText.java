package dev.linchpin.formats.schema;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.ServiceLoader;

/**
 * A schema as it is written. As a source, it is that of every record, and none is framed.
 *
 * @param type as a registry names it, such as {@code AVRO}
 * @param references the schemas that it uses, by their names, each after those that it uses itself
 * @param message the name of the records' type, or "" if each record says it, or there is but one
 */
public record SchemaText(String type, String text, Map<String, String> references, String message)
    implements SchemaSource {

  /** Reads and checks the {@code FILE} or {@code FILE#MESSAGE} of {@code --schema}. */
  public static SchemaText load(String given) throws InputException {
    int mark = Files.exists(Path.of(given)) ? -1 : given.lastIndexOf('#');
    Path file = Path.of(mark < 0 ? given : given.substring(0, mark));
    String place = "--schema " + file;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(Limits.SCHEMA_BYTES + 1);
      BadRecord.rejectIf(content.length > Limits.SCHEMA_BYTES, Limits.SCHEMA_TOO_LONG);
      for (SchemaLanguage language : languages()) {
        SchemaText schema = language.read(file, content, mark < 0 ? "" : given.substring(mark + 1));
        if (schema != null) {
          var unused = schema.compile();
          return schema;
        }
      }
      throw new BadRecord("this is no Avro schema, .proto file or Protobuf descriptor set");
    } catch (BadRecord bad) {
      throw new InputException(place, bad.reason());
    } catch (IOException e) {
      throw new InputException(place, Files.exists(file) ? "cannot be read" : "no such file");
    }
  }

  /** Fails if it is not valid, or of a type that is not installed. */
  public BinarySchema compile() throws BadRecord {
    for (SchemaLanguage language : languages()) {
      if (language.type().equals(type)) {
        return language.compile(this);
      }
    }
    throw new BadRecord("schemas of the type %q are not read", type);
  }

  private static ServiceLoader<SchemaLanguage> languages() {
    return ServiceLoader.load(SchemaLanguage.class, SchemaLanguage.class.getClassLoader());
  }
}
