package dev.linchpin.flink.internal.sharding;

import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.wire.ShardMessage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Addresses the router's messages. */
final class ShardAddresser {
  private static final int MOST_KEYS_KEPT = 1 << 16;

  private final int shards;
  private final int keyGroups;
  private final Consumer<Inbound> out;
  private final Map<ShardKey, String> keys = new HashMap<>();

  ShardAddresser(int shards, int keyGroups, Consumer<Inbound> out) {
    this.shards = shards;
    this.keyGroups = keyGroups;
    this.out = out;
  }

  String keyOf(String graph, int shard) {
    if (keys.size() == MOST_KEYS_KEPT) {
      keys.clear();
    }
    return keys.computeIfAbsent(new ShardKey(graph, shard), each -> each.text(shards, keyGroups));
  }

  void send(Inbound message) {
    out.accept(message);
  }

  /** Sends each shard the message that is made from its key. */
  void toAllShards(String graph, Function<String, ShardMessage> message) {
    IntStream.range(0, shards).forEach(shard -> send(message.apply(keyOf(graph, shard))));
  }

  /** Sends each part that has a change to its shard. */
  void toShards(
      String graph, List<byte[]> parts, BiFunction<String, byte[], ShardMessage> message) {
    for (int shard = 0; shard < shards; shard++) {
      if (parts.get(shard).length > 0) {
        send(message.apply(keyOf(graph, shard), parts.get(shard)));
      }
    }
  }

  /** Sends a message to the merge task, by way of its graph's first shard. */
  void toMerge(Inbound message) {
    send(new ShardMessage.Relay(keyOf(message.graph(), 0), message));
  }
}
