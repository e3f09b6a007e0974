/**
 * A graph in keyed state: a small header and numbered pages. The pages hold a snapshot, a log of
 * the windows since, the windows that are still open, the spilled components, and the history that
 * keeps time order. State holds the graph and its ids, never the structures, so it outlives a
 * change of algorithm.
 *
 * <p>Every value starts with its format. {@code OldFormats} reads those of formats 1 and 2, and a
 * value becomes format 3 when it is next written.
 */
@NullMarked
package dev.linchpin.flink.internal.state;

import org.jspecify.annotations.NullMarked;
