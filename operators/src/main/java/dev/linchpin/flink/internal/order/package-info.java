/**
 * Time order: a step before the graph that makes a window of changes in any order leave the graph
 * as if all changes so far had come in the order of their times.
 *
 * <p>Every change with a time leaves a {@code HistoryEntry}, under a hash of its edge or vertex.
 * Most pass on as they are. One that has a later entry against it is dropped, the entries of its
 * edge are replayed in time order, and plain changes that set the edge to the result end the
 * window.
 *
 * <p>Say {@code remove a b} at 10:05 has been applied, and {@code add a b} at 10:00 arrives. The
 * replay ends with no edge, so the window gets {@code remove a b}, {@code add_vertex a} and {@code
 * add_vertex b} in its place.
 *
 * <p>The {@code ReorderLimit} decides, as changes are admitted, what may be forgotten and which
 * changes are too old to be placed.
 */
@NullMarked
package dev.linchpin.flink.internal.order;

import org.jspecify.annotations.NullMarked;
