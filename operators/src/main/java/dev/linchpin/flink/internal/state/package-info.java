/**
 * A graph in keyed state, format 1: a small header and numbered pages, which hold a snapshot, a log
 * of the windows since, and the windows still open. State holds the graph and its ids, never the
 * structures, so it outlives a change of algorithm.
 */
@NullMarked
package dev.linchpin.flink.internal.state;

import org.jspecify.annotations.NullMarked;
