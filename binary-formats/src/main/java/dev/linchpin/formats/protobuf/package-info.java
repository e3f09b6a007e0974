/**
 * Protobuf records of a topic.
 *
 * <p>Wire parses {@code .proto} text, and Protobuf's library links the descriptors and parses the
 * records. Wire's own linker is not used: it fails on a missing import that only an option needs.
 */
@NullMarked
package dev.linchpin.formats.protobuf;

import org.jspecify.annotations.NullMarked;
