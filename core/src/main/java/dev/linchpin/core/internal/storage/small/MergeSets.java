package dev.linchpin.core.internal.storage.small;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * What a window's additions tie together. A <em>part</em> is a new vertex, or a record that the
 * window names; the new vertices come first. A cluster is known by one of its parts, its root.
 */
final class MergeSets {
  // The size of a cluster that has an edge to a vertex of the graph.
  private static final int LARGE = 1 << 29;

  private final WindowEndpoints ends;
  private final SmallRecords records;
  private final int mostVertices;
  private final int freshCount;
  private final IntArrayList addresses = new IntArrayList();
  private final int[] sourceParts;
  private final int[] targetParts;
  // By part: a union-find, and each root's size and lists.
  private final int[] parents;
  private final int[] sizes;
  private final int[] nextParts;
  private final int[] firstChanges;
  private final int[] nextChanges;

  MergeSets(WindowEndpoints ends, SmallRecords records, int mostVertices) {
    this.ends = ends;
    this.records = records;
    this.mostVertices = mostVertices;
    freshCount = ends.newVertices().size();
    int changes = ends.changes().size();
    prefetchRecords(changes);
    sourceParts = new int[changes];
    targetParts = new int[changes];
    for (int i = 0; i < changes; i++) {
      sourceParts[i] = partAt(ends.sources().location(i));
      targetParts[i] = partAt(ends.targets().location(i));
    }
    parents = new int[freshCount + addresses.size()];
    sizes = new int[parents.length];
    nextParts = new int[parents.length];
    firstChanges = new int[parents.length];
    nextChanges = new int[changes];
    tie(changes);
    list(changes);
  }

  int parts() {
    return parents.length;
  }

  boolean isFresh(int part) {
    return part < freshCount;
  }

  /** Of a part that is a record. */
  int address(int part) {
    return addresses.getInt(part - freshCount);
  }

  /** Whether the part's cluster is too large to be packed. */
  boolean isLarge(int part) {
    return sizes[parents[part]] > mostVertices;
  }

  /** The cluster's part after this one, starting from its root; {@code NONE} after the last. */
  int nextPart(int part) {
    return nextParts[part];
  }

  /** The first change within a small cluster; {@code NONE} if there is none, or this is no root. */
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
    return freshCount + mark;
  }

  private void tie(int changes) {
    for (int part = 0; part < parents.length; part++) {
      parents[part] = part;
      sizes[part] = isFresh(part) ? 1 : records.size(address(part));
    }
    for (int i = 0; i < changes; i++) {
      if (sourceParts[i] == targetParts[i] || ends.changes().op(i) != Op.ADD) {
        continue;
      }
      if (sourceParts[i] == NONE || targetParts[i] == NONE) {
        sizes[root(Math.max(sourceParts[i], targetParts[i]))] = LARGE;
        continue;
      }
      int one = root(sourceParts[i]);
      int other = root(targetParts[i]);
      if (one != other) {
        int larger = sizes[one] >= sizes[other] ? one : other;
        sizes[larger] = Math.min(LARGE, sizes[one] + sizes[other]);
        parents[one ^ other ^ larger] = larger;
      }
    }
  }

  /** A removal between two clusters is in neither, since no such edge exists. */
  private void list(int changes) {
    Arrays.fill(nextParts, NONE);
    Arrays.fill(firstChanges, NONE);
    for (int part = 0; part < parents.length; part++) {
      int root = root(part);
      parents[part] = root;
      if (root != part) {
        nextParts[part] = nextParts[root];
        nextParts[root] = part;
      }
    }
    for (int i = changes - 1; i >= 0; i--) {
      if (sourceParts[i] != NONE && targetParts[i] != NONE) {
        int root = parents[sourceParts[i]];
        if (root == parents[targetParts[i]] && !isLarge(root)) {
          nextChanges[i] = firstChanges[root];
          firstChanges[root] = i;
        }
      }
    }
  }

  private int root(int part) {
    int at = part;
    for (; parents[at] != at; at = parents[at]) {
      parents[at] = parents[parents[at]];
    }
    return at;
  }
}
