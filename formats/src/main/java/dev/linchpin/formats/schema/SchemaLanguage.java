package dev.linchpin.formats.schema;

import dev.linchpin.formats.reading.BadRecord;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A kind of schema, found through {@code META-INF/services}. */
public interface SchemaLanguage {
  /** The {@code schemaType} that a registry gives. */
  String type();

  /**
   * The schema in a file; null if it is of another language.
   *
   * @param message the type that the user named, or ""
   */
  @Nullable SchemaText read(Path file, byte[] content, String message) throws BadRecord;

  /** Fails if the schema is not valid. */
  BinarySchema compile(SchemaText schema) throws BadRecord;
}
