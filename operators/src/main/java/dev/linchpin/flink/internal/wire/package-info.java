/**
 * Explicit serializers, so that no type falls back to Kryo. Saved state names these classes: do not
 * rename the serializers or their snapshots. A {@code RecordCodec} gives most records their bytes.
 */
@NullMarked
package dev.linchpin.flink.internal.wire;

import org.jspecify.annotations.NullMarked;
