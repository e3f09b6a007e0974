/** How a graph's changes are divided among its shards, and the keys that find those. */
@NullMarked
package dev.linchpin.flink.internal.sharding;

import org.jspecify.annotations.NullMarked;
