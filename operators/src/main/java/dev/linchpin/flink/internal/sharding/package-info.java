/**
 * A graph whose edges are spread over several subtasks. The {@code ShardRouter} gives each change
 * its window and its shards. Each shard, in a {@code ShardOperator}, sends on the changes of its
 * certificate: the few edges that decide the results. The {@code ShardMergeOperator} keeps a graph
 * of those, and emits the events. {@code ShardedTopology} joins the three.
 */
@NullMarked
package dev.linchpin.flink.internal.sharding;

import org.jspecify.annotations.NullMarked;
