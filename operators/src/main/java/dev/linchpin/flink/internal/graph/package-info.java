/**
 * The keyed operator. It gives each change a window, closes the windows that are due, and keeps the
 * graphs in use on the heap, writing them to keyed state at a checkpoint or when they are evicted.
 *
 * <p>With shards there are three: the {@code ShardRouter}, and that operator twice, for the shards
 * and for their top.
 */
@NullMarked
package dev.linchpin.flink.internal.graph;

import org.jspecify.annotations.NullMarked;
