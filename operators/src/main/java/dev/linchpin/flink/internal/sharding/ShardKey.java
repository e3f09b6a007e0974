package dev.linchpin.flink.internal.sharding;

import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/**
 * One shard of one graph. Saved state is found by its {@link #text}, so that never changes.
 *
 * <p>Flink would hash a few keys unevenly. So the key groups are cut into as many ranges as there
 * are shards, and a salt puts each shard into a range of its own.
 */
public record ShardKey(String graph, int shard) {
  /** Reads a {@link #text}. */
  public static ShardKey of(String text) {
    int salt = text.lastIndexOf('/');
    int shard = text.lastIndexOf('/', salt - 1);
    return new ShardKey(text.substring(0, shard), Integer.parseInt(text, shard + 1, salt, 10));
  }

  /** The key: the graph, the shard and the salt, with slashes between them. */
  public String text(int shards, int keyGroups) {
    int range = Math.floorMod(graph.hashCode() + (long) shard, shards);
    for (int salt = 0; ; salt++) {
      String text = graph + "/" + shard + "/" + salt;
      int group = KeyGroupRangeAssignment.assignToKeyGroup(text, keyGroups);
      if (shards <= keyGroups
          ? group * shards / keyGroups == range
          : group == range * keyGroups / shards) {
        return text;
      }
    }
  }

  /** For a message. */
  @Override
  public String toString() {
    return "shard %d of graph '%s'".formatted(shard, graph);
  }
}
