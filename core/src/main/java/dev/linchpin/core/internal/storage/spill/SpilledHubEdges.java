package dev.linchpin.core.internal.storage.spill;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.GraphStore;
import dev.linchpin.core.internal.adjacency.HubFilter;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import dev.linchpin.core.internal.runtime.GraphRuntime;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * For each hub, the spilled records that have an edge to it. A hub never leaves the heap, and its
 * hidden edges leave with their other ends, so that it ties no components together. Those records
 * must be back before the hub is removed or falls to the limit.
 */
final class SpilledHubEdges {
  private static final int HUB_BYTES = 200;

  private final Map<String, IntSet> recordsByHub = new HashMap<>();
  private long entries;
  private long nameBytes;

  void add(String hub, int record) {
    nameBytes += recordsByHub.containsKey(hub) ? 0 : hub.length();
    entries +=
        recordsByHub.computeIfAbsent(hub, unused -> new IntOpenHashSet(1)).add(record) ? 1 : 0;
  }

  void remove(String hub, int record) {
    IntSet records = recordsByHub.get(hub);
    if (records != null && records.remove(record)) {
      entries--;
      if (records.isEmpty()) {
        recordsByHub.remove(hub);
        nameBytes -= hub.length();
      }
    }
  }

  /** The records at the hubs that a window removes. */
  IntSet ofRemoved(ChangeColumns changes) {
    IntSet records = new IntOpenHashSet(0);
    for (int row = 0; row < changes.size() && entries > 0; row++) {
      records.addAll(ofRemoved(changes, row));
    }
    return records;
  }

  /**
   * A table's vertex goes with its last row, but the edge references see only the rows on the heap.
   */
  ChangeColumns withoutRemovalsOfHubs(ChangeColumns plain) {
    if (ofRemoved(plain).isEmpty()) {
      return plain;
    }
    ChangeColumns rest = new ChangeColumns();
    for (int row = 0; row < plain.size(); row++) {
      if (ofRemoved(plain, row).isEmpty()) {
        rest.append(plain, row);
      }
    }
    rest.setExpireBefore(plain.expireBefore());
    return rest;
  }

  /** The records at the hubs that would fall to the limit if a window took all that it might. */
  IntSet ofFalling(ChangeColumns plain, GraphRuntime heap) {
    GraphStore graph = heap.graph();
    HubFilter hubs = graph.hubs();
    IntSet records = new IntOpenHashSet(0);
    if (hubs == null || entries == 0) {
      return records;
    }
    Int2IntOpenHashMap losses = new Int2IntOpenHashMap(0);
    IntConsumer lose = vertex -> losses.addTo(vertex, 1);
    VertexDirectory directory = graph.vertices().directory();
    for (int row = 0; row < plain.size(); row++) {
      Op op = plain.op(row);
      // An add with an old time makes its edge expire.
      if (!WindowEndpoints.adds(op) || plain.time(row) < plain.expireBefore()) {
        int source = directory.find(plain.ids(), plain.sources().ref(row)).location();
        lose.accept(source);
        lose.accept(directory.find(plain.ids(), plain.targets().ref(row)).location());
        if (op == Op.REMOVE_VERTEX && source >= 0) {
          EdgeList hidden = hubs.hiddenAt(source);
          IntStream.range(0, 2 * hidden.size()).map(hidden::end).forEach(lose);
        }
      }
    }
    graph.forEachOlder(
        plain.expireBefore(),
        edge -> {
          lose.accept(EdgeList.sourceOf(edge));
          lose.accept(EdgeList.targetOf(edge));
        });
    for (int vertex : losses.keySet().toIntArray()) {
      if (hubs.contains(vertex)
          && hubs.neighbors(vertex) - losses.get(vertex) <= heap.options().maxDegree()) {
        records.addAll(of(graph.vertices().name(vertex)));
      }
    }
    return records;
  }

  long heapBytes() {
    return (long) HUB_BYTES * recordsByHub.size() + nameBytes + 8 * entries;
  }

  void write(BinaryWriter out) {
    out.writeUnsigned(recordsByHub.size());
    recordsByHub.forEach(
        (hub, records) -> {
          out.writeText(hub);
          SpillRecords.writeNumbers(records, out);
        });
  }

  void read(BinaryReader in) {
    for (int left = in.readCount(); left > 0; left--) {
      String hub = in.readText();
      IntSet records = new IntOpenHashSet(SpillRecords.readNumbers(in));
      recordsByHub.put(hub, records);
      nameBytes += hub.length();
      entries += records.size();
    }
  }

  private IntSet ofRemoved(ChangeColumns changes, int row) {
    return changes.op(row) == Op.REMOVE_VERTEX ? of(changes.sources().name(row)) : IntSet.of();
  }

  private IntSet of(String hub) {
    return recordsByHub.getOrDefault(hub, IntSet.of());
  }
}
