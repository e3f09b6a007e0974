/**
 * Avro, in container files and in a topic's records.
 *
 * <p>Avro's library parses the schemas, reads the containers and decodes the values. No record
 * object is built: the values go straight into the row.
 */
@NullMarked
package dev.linchpin.formats.avro;

import org.jspecify.annotations.NullMarked;
