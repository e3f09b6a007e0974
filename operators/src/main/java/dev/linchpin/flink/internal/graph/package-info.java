/**
 * The operator that holds the graphs. {@code CachingOperator} keeps those in use on the heap, in a
 * {@code GraphCache}, and writes them to keyed state at a checkpoint or when they are evicted.
 * {@code GraphOperator} applies each window that is due, and emits its events.
 */
@NullMarked
package dev.linchpin.flink.internal.graph;

import org.jspecify.annotations.NullMarked;
