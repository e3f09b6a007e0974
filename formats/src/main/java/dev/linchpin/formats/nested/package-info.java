/**
 * Records whose fields have names and may nest, in whatever format they came. A format lays each
 * out as a {@link dev.linchpin.formats.nested.FlatRecord}, and {@link
 * dev.linchpin.formats.nested.NestedDecoder} finds the edge in it, also inside the change data
 * capture (CDC) envelopes of Debezium, Maxwell and Canal.
 */
@NullMarked
package dev.linchpin.formats.nested;

import org.jspecify.annotations.NullMarked;
