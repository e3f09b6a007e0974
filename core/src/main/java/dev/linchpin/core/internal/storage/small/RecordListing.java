package dev.linchpin.core.internal.storage.small;

import static dev.linchpin.core.internal.storage.small.VertexMasks.first;
import static dev.linchpin.core.internal.storage.small.VertexMasks.withoutFirst;

import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.analysis.GroupSink;
import dev.linchpin.core.internal.analysis.Tracker;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** The packed components by index, for work on each alone. Valid until the graph changes. */
public final class RecordListing {
  private final SmallComponents packed;
  // Ascending.
  private final IntArrayList addresses = new IntArrayList();
  private final SmallGraph small;
  private int inSmall = -1;

  /** Takes a pass over them. */
  public RecordListing(SmallComponents packed) {
    this.packed = packed;
    small = new SmallGraph(packed.options());
    packed.records().forEach(addresses::add);
  }

  /** How many there are. */
  public int count() {
    return addresses.size();
  }

  /** The index of the one at a packed place; negative if none is there. */
  public int indexAt(int location) {
    return Arrays.binarySearch(addresses.elements(), 0, count(), VertexLocations.indexOf(location));
  }

  /** The vertices of one. */
  public int size(int index) {
    return packed.records().size(addresses.getInt(index));
  }

  /** Appends the refs of its vertices. */
  public void listRefs(int index, IntArrayList refs) {
    packed.records().listRefs(addresses.getInt(index), refs);
  }

  /** Writes its edges as a snapshot does, given its first vertex's position, and counts them. */
  public int writeEdges(int index, int position, BinaryWriter out) {
    read(index);
    StoredRecords.writeEdges(small, position, out);
    return small.edgeCount();
  }

  /** Names a tracker's groups in it, by the positions of their vertices. */
  public void listGroups(int index, int position, Tracker tracker, GroupSink sink) {
    read(index);
    boolean ofBlocks = tracker.equals(packed.blocks());
    MaskGroups groups =
        ofBlocks
            ? small.blocks
            : tracker.equals(packed.twoEdge()) ? small.twoEdge : small.components;
    for (int group = 0; group < groups.count; group++) {
      int members = groups.vertices[group];
      int other = first(ofBlocks ? withoutFirst(members) : members);
      sink.group(position + first(members), position + other, groups.ids[group]);
    }
  }

  private void read(int index) {
    if (inSmall != index) {
      inSmall = index;
      small.clear();
      packed.records().read(addresses.getInt(index), small);
    }
  }
}
