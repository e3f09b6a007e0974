package dev.linchpin.report;

import it.unimi.dsi.fastutil.ints.Int2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A graph's vertices, blocks, bridges and hubs, as its events leave them. Vertices are numbered.
 */
final class ReplayedGraph {
  static final int LISTED_HUBS = 20;

  /** What a vertex costs beyond its name, here and in a {@link BlockCutForest}. */
  private static final int VERTEX_BYTES = 130;

  private static final int BLOCK_BYTES = 150;

  record Hub(int vertex, long since) {}

  final List<String> names = new ArrayList<>();
  final BitSet assigned = new BitSet();
  final Long2ObjectOpenHashMap<IntSet> blocks = new Long2ObjectOpenHashMap<>();

  /** The two ends' numbers, the smaller in the high half. */
  final LongSet bridges = new LongOpenHashSet();

  /** The vertices whose edges {@code --max-degree} hides, and the window since which it does. */
  final Int2LongMap hubs = new Int2LongLinkedOpenHashMap();

  boolean sawHub;

  private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
  private long nameBytes;

  void apply(Event event) {
    sawHub |= event.isOfHub();
    switch (event.type) {
      case "component.assigned", "scc.assigned", "two_edge.assigned" ->
          assigned.set(number(event.vertex), event.id != Event.NONE);
      case "block.joined" ->
          blocks.computeIfAbsent(event.id, id -> new IntOpenHashSet(3)).add(number(event.vertex));
      case "block.left" -> {
        IntSet members = blocks.get(event.id);
        if (members != null && members.remove(number(event.vertex)) && members.isEmpty()) {
          blocks.remove(event.id);
        }
      }
      case "bridge.added" -> bridges.add(edge(event));
      case "bridge.removed" -> bridges.remove(edge(event));
      case "hub.added" -> hubs.put(number(event.vertex), event.window);
      case "hub.removed" -> hubs.remove(number(event.vertex));
      default -> {}
    }
  }

  /** Whether no event that shapes the forest seems to be missing. */
  boolean agreesWith(Event closed) {
    return closed.count("blocks") == blocks.size() && closed.count("bridges") == bridges.size();
  }

  List<Hub> newestHubs() {
    TopK<Hub> newest = new TopK<>(LISTED_HUBS);
    hubs.forEach((vertex, since) -> newest.add(since, new Hub(vertex, since)));
    return newest.items;
  }

  long estimatedBytes() {
    return nameBytes + (long) VERTEX_BYTES * names.size() + (long) BLOCK_BYTES * blocks.size();
  }

  private long edge(Event event) {
    int source = number(event.vertex);
    int target = number(event.target);
    return (long) Math.min(source, target) << 32 | Math.max(source, target);
  }

  private int number(String name) {
    int number = numbers.getOrDefault(name, -1);
    if (number < 0) {
      number = names.size();
      names.add(name);
      numbers.put(name, number);
      nameBytes += name.length();
    }
    return number;
  }
}
