/**
 * Avro, in container files and in a topic's records.
 *
 * <p>Avro's library parses the schemas. Its own readers of records and files are not used: they
 * allocate what a length field says, and take a cut-off file for a whole one.
 */
@NullMarked
package dev.linchpin.formats.avro;

import org.jspecify.annotations.NullMarked;
