/**
 * A graph in keyed state, format 2: a small header and numbered pages, which hold a snapshot, a log
 * of the windows since, and the windows still open; and its cold components. State holds the graph
 * and its ids, never the structures, so it outlives a change of algorithm. A shard has the links
 * that it has sent in place of ids, and the header of a top ends in its {@code ShardReports}.
 *
 * <p>Format 1 has no cold components, and its header ends before it says whether there are any. So
 * it is read as it is, and each value becomes format 2 when it is next written.
 */
@NullMarked
package dev.linchpin.flink.internal.state;

import org.jspecify.annotations.NullMarked;
