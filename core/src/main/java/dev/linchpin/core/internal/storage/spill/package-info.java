/**
 * Components that have left the heap, and their way out and back.
 *
 * <p>No analysis looks beyond a component, so the graph on the heap is an ordinary one that lacks
 * some. What leaves together is a <em>unit</em>: a component with its ids and edge references. A
 * spilled unit is one numbered <em>record</em>, and an index leads to it from a hash of each of its
 * ids.
 *
 * <p>Say the records {@code 0: a b} and {@code 1: c d} are spilled, and a window adds {@code b c}.
 * The index gives both numbers, the graph loads both records without an event, and the window is
 * then applied as ever. The store is only read, so replaying the window after a restore does the
 * same. When the heap is next full, {@code a b c d} is written over record 0, the entries of {@code
 * c} and {@code d} are changed, and number 1 is free. The graph is built anew from the units that
 * stay, and must be saved whole with the next checkpoint.
 */
@NullMarked
package dev.linchpin.core.internal.storage.spill;

import org.jspecify.annotations.NullMarked;
