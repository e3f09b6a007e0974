/** How a graph's changes are divided among its shards, and the keys that find those. */
@NullMarked
package dev.linchpin.flink.internal.routing;

import org.jspecify.annotations.NullMarked;
