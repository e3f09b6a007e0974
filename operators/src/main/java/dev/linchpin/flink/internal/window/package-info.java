/**
 * Changes travel to the keyed operator in chunks, one graph to a chunk, because a Flink record
 * costs about as much as ten changes.
 */
@NullMarked
package dev.linchpin.flink.internal.window;

import org.jspecify.annotations.NullMarked;
