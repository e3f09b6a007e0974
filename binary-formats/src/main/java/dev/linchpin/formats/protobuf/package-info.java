/**
 * Protobuf records of a topic.
 *
 * <p>Wire parses {@code .proto} text, and Protobuf's library links the descriptors and decodes the
 * values. No message object is built: the values go straight into the row.
 */
@NullMarked
package dev.linchpin.formats.protobuf;

import org.jspecify.annotations.NullMarked;
