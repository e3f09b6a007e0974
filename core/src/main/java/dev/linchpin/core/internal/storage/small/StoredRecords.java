package dev.linchpin.core.internal.storage.small;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.storage.small.VertexMasks.first;
import static dev.linchpin.core.internal.storage.small.VertexMasks.withoutFirst;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.SmallComponentCodec;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import dev.linchpin.core.internal.util.DisjointSets;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * Records to and from a snapshot, which knows nothing of them. A restore packs small components
 * straight from their edges, so it needs little more heap than the graph did.
 */
final class StoredRecords implements SmallComponentCodec {
  // With so many edges a vertex, records would save too little heap to be worth finding.
  private static final int DENSE = 4;

  private final SmallComponents packed;
  private final SmallRecords records;
  private final int mostVertices;
  private final boolean takesWindows;

  StoredRecords(SmallComponents packed, int mostVertices, boolean takesWindows) {
    this.takesWindows = takesWindows;
    this.packed = packed;
    this.records = packed.records();
    this.mostVertices = mostVertices;
  }

  @Override
  public void listRefs(IntArrayList refs) {
    records.forEach(address -> records.listRefs(address, refs));
  }

  @Override
  public void writeEdges(BinaryWriter out) {
    packed.forEach((small, position) -> writeEdges(small, position, out));
  }

  static void writeEdges(SmallGraph small, int position, BinaryWriter out) {
    for (int vertex = 0; vertex < small.size; vertex++) {
      out.writeUnsigned(VertexMasks.size(small.listedTargets(vertex)));
      for (int left = small.listedTargets(vertex); left != 0; left = withoutFirst(left)) {
        out.writeUnsigned((long) position + first(left));
        if (small.countsCopies()) {
          out.writeUnsigned(small.copies(vertex, first(left)));
        }
      }
    }
  }

  @Override
  public void pack(int[] refs, EdgeList edges, IntArrayList copies, BitSet barred) {
    if (mostVertices == 0 || (!takesWindows && edges.size() > (long) DENSE * refs.length)) {
      return;
    }
    DisjointSets trees = new DisjointSets(refs.length);
    int[] starts = new int[refs.length + 1];
    for (int i = 0; i < edges.size(); i++) {
      int source = edges.source(i);
      int target = edges.target(i);
      starts[source + 1]++;
      // Two trees that are barred anyway need not be joined, and their bits stay in the cache.
      if (!barred.get(source) || !barred.get(target)) {
        trees.join(source, target);
        if (trees.size(source) > mostVertices) {
          barred.set(source);
          barred.set(target);
        }
      }
    }
    int[] next = Scratch.filled(refs.length, NONE);
    for (int position = 0; position < refs.length; position++) {
      int root = trees.find(position);
      if (root != position) {
        next[position] = next[root];
        next[root] = position;
        if (barred.get(position)) {
          barred.set(root);
        }
      }
    }

    for (int position = 0; position < refs.length; position++) {
      starts[position + 1] += starts[position];
    }
    SmallGraph small = new SmallGraph(packed.options());
    for (int root = 0; root < refs.length; root++) {
      if (barred.get(root) || trees.find(root) != root) {
        continue;
      }
      small.clear();
      for (int position = root; position != NONE; position = next[position]) {
        small.append(refs[position], 0);
      }
      for (int position = root, source = 0; position != NONE; position = next[position], source++) {
        for (int i = starts[position]; i < starts[position + 1]; i++) {
          // The checksum has not been read yet, and no count may leave the record in pieces.
          int count = copies.isEmpty() ? 1 : Math.max(1, copies.getInt(i));
          small.setCopies(source, small.numberOf(refs[edges.target(i)]), count);
        }
      }
      put(small);
    }
  }

  private void put(SmallGraph small) {
    small.present = VertexMasks.upTo(small.size);
    small.sort(packed.graph().vertices().directory().ids());
    small.findLinks();
    small.findGroups();
    packed.count(small, 1);
    records.announce(records.write(small, 0));
  }
}
