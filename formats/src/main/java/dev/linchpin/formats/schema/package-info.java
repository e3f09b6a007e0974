/**
 * A topic's records that only a schema explains: Confluent's framing, the schema registry, and the
 * file of {@code --schema}. Avro and Protobuf themselves are {@link
 * dev.linchpin.formats.schema.SchemaLanguage}s of another module.
 */
@NullMarked
package dev.linchpin.formats.schema;

import org.jspecify.annotations.NullMarked;
