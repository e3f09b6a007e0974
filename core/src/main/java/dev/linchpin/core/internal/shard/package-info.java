/**
 * One graph as several shards and a <em>top</em>. Each link belongs to one shard, and the top is an
 * ordinary graph of all vertices and of the shards' certificates. It has the whole graph's events.
 */
@NullMarked
package dev.linchpin.core.internal.shard;

import org.jspecify.annotations.NullMarked;
