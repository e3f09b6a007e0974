/**
 * The messages to the keyed operators. Changes travel in chunks, which a {@code ChunkBuilder}
 * gathers, since a Flink record costs about as much as ten changes. Stored questions name {@code
 * QuestionKind}, so it stays here.
 */
@NullMarked
package dev.linchpin.flink.internal;

import org.jspecify.annotations.NullMarked;
