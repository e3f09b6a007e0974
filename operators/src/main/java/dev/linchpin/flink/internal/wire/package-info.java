/**
 * Explicit serializers, so that no type falls back to Kryo. Saved state names these classes: do not
 * rename them.
 */
@NullMarked
package dev.linchpin.flink.internal.wire;

import org.jspecify.annotations.NullMarked;
