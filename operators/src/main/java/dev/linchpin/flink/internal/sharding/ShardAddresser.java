package dev.linchpin.flink.internal.sharding;

import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.window.ChunkBuilder;
import dev.linchpin.flink.internal.wire.ShardMessage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/** Addresses the router's messages. */
public final class ShardAddresser {
  private static final int MOST_KEYS_KEPT = 1 << 16;

  private final int shards;
  private final int keyGroups;
  private final Consumer<Inbound> out;
  private final Map<ShardKey, String> keys = new HashMap<>();

  /** For an operator with so many key groups. */
  public ShardAddresser(int shards, int keyGroups, Consumer<Inbound> out) {
    this.shards = shards;
    this.keyGroups = keyGroups;
    this.out = out;
  }

  /** Sends a shard the message that is made from its key. */
  public void toShard(String graph, int shard, Function<String, ShardMessage> message) {
    if (keys.size() == MOST_KEYS_KEPT) {
      keys.clear();
    }
    String key =
        keys.computeIfAbsent(new ShardKey(graph, shard), each -> each.text(shards, keyGroups));
    out.accept(message.apply(key));
  }

  /** Sends each part to its shard; one with no change only if {@code toAll}. */
  public void toShards(
      String graph,
      List<byte[]> parts,
      boolean toAll,
      BiFunction<String, byte[], ShardMessage> message) {
    for (int shard = 0; shard < shards; shard++) {
      byte[] part = parts.get(shard);
      if (toAll || part.length > 0) {
        toShard(graph, shard, key -> message.apply(key, part));
      }
    }
  }

  /** Sends a message to the top, by way of its graph's first shard. */
  public void toTop(Inbound message) {
    toShard(message.graph(), 0, key -> new ShardMessage.Relay(key, message));
  }

  /** Tells every subtask of the shards up to which time windows close at the end. */
  public void announceLastTime(long time) {
    ChunkBuilder.announce(time, keyGroups, out);
  }
}
