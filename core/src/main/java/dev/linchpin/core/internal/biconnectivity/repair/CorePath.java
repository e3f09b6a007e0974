package dev.linchpin.core.internal.biconnectivity.repair;

import static dev.linchpin.core.internal.biconnectivity.blockcut.BlockForest.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.IntPredicate;

/** A short path within a block's core, found breadth first from both ends. */
final class CorePath {
  private static final class Side {
    final Int2IntOpenHashMap parents = new Int2IntOpenHashMap();
    final IntArrayList queue = new IntArrayList();
    int scanned;

    Side(int start) {
      reach(start, NONE);
    }

    void reach(int vertex, int parent) {
      parents.put(vertex, parent);
      queue.add(vertex);
    }

    void addWayBack(int vertex, IntArrayList path) {
      for (int at = vertex; at != NONE; at = parents.get(at)) {
        path.add(at);
      }
    }
  }

  private CorePath() {}

  /** Its vertices in order, or none if there is no path or so many vertices have been reached. */
  static IntArrayList find(BlockRows rows, IntPredicate inCore, int from, int to, long limit) {
    Side forward = new Side(from);
    Side backward = new Side(to);
    IntArrayList path = new IntArrayList();
    while (true) {
      Side side = forward.queue.size() <= backward.queue.size() ? forward : backward;
      Side other = side == forward ? backward : forward;
      if (side.scanned == side.queue.size() || side.queue.size() > limit) {
        return path;
      }
      int vertex = side.queue.getInt(side.scanned++);
      int[] row = rows.neighbors(vertex);
      for (int i = rows.degree(vertex) - 1; i >= 0; i--) {
        if (other.parents.containsKey(row[i])) {
          forward.addWayBack(side == forward ? vertex : row[i], path);
          IntArrays.reverse(path.elements(), 0, path.size());
          backward.addWayBack(side == forward ? row[i] : vertex, path);
          return path;
        }
        if (inCore.test(row[i]) && !side.parents.containsKey(row[i])) {
          side.reach(row[i], vertex);
        }
      }
    }
  }
}
