package dev.linchpin.core.internal.storage.small;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import dev.linchpin.core.internal.util.DisjointSets;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * What a window's additions join into <em>merge sets</em>. A <em>part</em> is a new vertex, or a
 * record that the window names; the new vertices come first. A merge set is known by one of its
 * parts, its root.
 */
final class MergeSets {

  private final WindowEndpoints ends;
  private final SmallRecords records;
  private final int mostVertices;
  private final int newVertexCount;
  private final IntArrayList addresses = new IntArrayList();
  private final int[] sourceParts;
  private final int[] targetParts;
  // Of the parts, and one more element that stands for all large components.
  private final DisjointSets sets;

  // Lists of each root's parts and changes.
  private final int[] nextParts;
  private final int[] firstChanges;
  private final int[] nextChanges;

  MergeSets(WindowEndpoints ends, SmallRecords records, int mostVertices) {
    this.ends = ends;
    this.records = records;
    this.mostVertices = mostVertices;
    newVertexCount = ends.newVertices().size();
    int changes = ends.changes().size();
    prefetchRecords(changes);
    sourceParts = new int[changes];
    targetParts = new int[changes];
    for (int i = 0; i < changes; i++) {
      sourceParts[i] = partAt(ends.sources().location(i));
      targetParts[i] = partAt(ends.targets().location(i));
    }
    nextParts = Scratch.filled(newVertexCount + addresses.size(), NONE);
    firstChanges = Scratch.filled(parts(), NONE);
    sets = new DisjointSets(parts() + 1);
    nextChanges = new int[changes];
    join(changes);
    list(changes);
  }

  int parts() {
    return nextParts.length;
  }

  boolean isNewVertex(int part) {
    return part < newVertexCount;
  }

  /** Of a part that is a record. */
  int address(int part) {
    return addresses.getInt(part - newVertexCount);
  }

  /** Whether the part's merge set is too large for a record. */
  boolean isLarge(int part) {
    return sets.size(part) > mostVertices;
  }

  /**
   * A small merge set's part after this one, starting from its root; {@code NONE} after the last.
   */
  int nextPart(int part) {
    return nextParts[part];
  }

  /**
   * The first change within a small merge set; {@code NONE} if there is none, or this is no root.
   */
  int firstChange(int root) {
    return firstChanges[root];
  }

  int nextChange(int change) {
    return nextChanges[change];
  }

  private void prefetchRecords(int changes) {
    for (int i = 0; i < changes; i++) {
      int source = ends.sources().location(i);
      int target = ends.targets().location(i);
      if (VertexLocations.isSmall(source)) {
        addresses.add(VertexLocations.indexOf(source));
      }
      if (target != source && VertexLocations.isSmall(target)) {
        addresses.add(VertexLocations.indexOf(target));
      }
    }
    records.prefetch(addresses);
    addresses.clear();
  }

  /** A record's mark is its index among the addresses, if it is there; so none needs clearing. */
  private int partAt(int location) {
    if (location >= NONE) {
      return NONE;
    }
    int index = VertexLocations.indexOf(location);
    if (!VertexLocations.isSmall(location)) {
      return index;
    }
    int mark = records.mark(index);
    if (mark >= addresses.size() || addresses.getInt(mark) != index) {
      mark = addresses.size();
      records.setMark(index, mark);
      addresses.add(index);
    }
    return newVertexCount + mark;
  }

  private void join(int changes) {
    int large = parts();
    sets.setSize(large, mostVertices + 1);
    for (int part = newVertexCount; part < large; part++) {
      sets.setSize(part, records.size(address(part)));
    }
    for (int i = 0; i < changes; i++) {
      if (sourceParts[i] != targetParts[i] && ends.changes().op(i) == Op.ADD) {
        sets.join(
            sourceParts[i] == NONE ? large : sourceParts[i],
            targetParts[i] == NONE ? large : targetParts[i]);
      }
    }
  }

  /** A removal between two merge sets is in neither, since no such edge exists. */
  private void list(int changes) {
    for (int part = 0; part < parts(); part++) {
      int root = sets.find(part);
      if (root != part && !isLarge(root)) {
        nextParts[part] = nextParts[root];
        nextParts[root] = part;
      }
    }
    for (int i = changes - 1; i >= 0; i--) {
      if (sourceParts[i] != NONE && targetParts[i] != NONE) {
        int root = sets.find(sourceParts[i]);
        if (root == sets.find(targetParts[i]) && !isLarge(root)) {
          nextChanges[i] = firstChanges[root];
          firstChanges[root] = i;
        }
      }
    }
  }
}
