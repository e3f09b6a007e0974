/**
 * What flows into the keyed operator and out of it. Changes travel in chunks, one graph to a chunk,
 * because a Flink record costs about as much as ten changes.
 */
@NullMarked
package dev.linchpin.flink.internal;

import org.jspecify.annotations.NullMarked;
