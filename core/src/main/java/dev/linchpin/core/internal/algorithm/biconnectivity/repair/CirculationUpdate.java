package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.algorithm.biconnectivity.repair.TwoPathSearchPool.Budget;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link Circulation} through one half of a window. A new link gets a random tag along a
 * cycle, and a lost link's tag goes round by another path: each costs the search for one path.
 */
final class CirculationUpdate {
  private static final long NO_EXIT = -1;
  private static final int FILTER_BITS = 1 << 16;

  private final Circulation circulation;
  private final BlockForest forest;
  private final TwoPathSearchPool searches;
  private final Budget budget;
  // For each vertex of a piece that has come off a block: where the piece lost a link, and to whom.
  private final Long2LongOpenHashMap exits = new Long2LongOpenHashMap();

  /** If the budget is spent, the circulation is void. */
  CirculationUpdate(
      Circulation circulation, BlockForest forest, TwoPathSearchPool searches, Budget budget) {
    this.circulation = circulation;
    this.forest = forest;
    this.searches = searches;
    this.budget = budget;
    exits.defaultReturnValue(NO_EXIT);
  }

  /** Each link's cycle avoids the later ones, or two links could share all of their cycles. */
  void insert(EdgeList links) {
    circulation.grow();
    // A filter that spares most steps of a search the look-up.
    BitSet ends = new BitSet(FILTER_BITS);
    Long2IntOpenHashMap indexes = new Long2IntOpenHashMap(links.size());
    indexes.defaultReturnValue(NONE);
    for (int i = 0; i < links.size(); i++) {
      ends.set(links.source(i) % FILTER_BITS);
      ends.set(links.target(i) % FILTER_BITS);
      indexes.put(EdgeList.linkKey(links.source(i), links.target(i)), i);
    }
    int[] tags = new int[links.size()];
    Arrays.setAll(tags, i -> circulation.randomTag());
    searches.forEach(
        links.size(),
        budget,
        (search, i) -> {
          IntArrayList cycle =
              path(
                  search,
                  links,
                  i,
                  (from, to) ->
                      !ends.get(to % FILTER_BITS) || indexes.get(EdgeList.linkKey(from, to)) < i);
          if (!cycle.isEmpty()) {
            cycle.add(links.source(i));
            circulation.toggleAlong(cycle, tags[i]);
          }
        });
  }

  /** For links that are gone from blocks; returns a path between the ends of each that has one. */
  int[] @Nullable [] delete(EdgeList links) {
    int[] tags = new int[links.size()];
    Arrays.setAll(tags, i -> circulation.tag(links.source(i), links.target(i)));
    int[] @Nullable [] paths = new int[links.size()][];
    searches.forEach(
        links.size(),
        budget,
        (search, i) -> {
          IntArrayList cycle = path(search, links, i, null);
          if (!cycle.isEmpty()) {
            paths[i] = cycle.toIntArray();
            cycle.add(links.source(i));
            circulation.toggleAlong(cycle, tags[i]);
          }
        });
    for (int i = 0; i < paths.length && !budget.isSpent(); i++) {
      if (paths[i] == null) {
        int u = links.source(i);
        int v = links.target(i);
        circulation.toggle(u, v, tags[i]);
        sendAcrossPieces(forest.commonBlock(u, v), u, v, tags[i]);
      }
    }
    return paths;
  }

  private IntArrayList path(
      TwoPathSearch search, EdgeList links, int index, BlockBfs.@Nullable Passage passage) {
    int u = links.source(index);
    int v = links.target(index);
    return search.onePath(forest.commonBlock(u, v), u, v, passage, budget.left());
  }

  /**
   * The first link that is found lost from a piece stays as an imagined way out of it, which later
   * tags take. Those ways form a forest, and so all that crosses one of them cancels.
   */
  private void sendAcrossPieces(int block, int source, int target, int tag) {
    int from = leavePieces(block, source, tag);
    int to = leavePieces(block, target, tag);
    if (!send(block, from, to, tag) && !budget.isSpent()) {
      IntArrayList piece = searches.own().closedSide();
      int inside = piece.getInt(0);
      long way = EdgeList.key(inside, inside == from ? to : from);
      piece.forEach((int vertex) -> exits.put(EdgeList.key(block, vertex), way));
    }
  }

  private int leavePieces(int block, int vertex, int tag) {
    int at = vertex;
    for (long way; (way = exits.get(EdgeList.key(block, at))) != NO_EXIT; ) {
      send(block, at, EdgeList.sourceOf(way), tag);
      at = EdgeList.targetOf(way);
    }
    return at;
  }

  private boolean send(int block, int from, int to, int tag) {
    if (from == to) {
      return true;
    }
    IntArrayList path = searches.own().onePath(block, from, to, null, budget.left());
    budget.spend(searches.own().work());
    circulation.toggleAlong(path, tag);
    return !path.isEmpty();
  }
}
