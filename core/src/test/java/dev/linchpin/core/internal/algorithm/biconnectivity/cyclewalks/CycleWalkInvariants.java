package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest.NONE;
import static dev.linchpin.core.testkit.Invariants.require;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.groups.Partition;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;

/** Checks the whole structure by walking every cycle in the plainest way. */
public final class CycleWalkInvariants {
  private final CycleWalkState state;
  private final CycleForest forest;
  private final Adjacency rows;
  private final int limit;
  private final LongOpenHashSet unwalked = new LongOpenHashSet();
  private final int[] depths;
  private final int[] safeness;
  private final Long2IntOpenHashMap baseEdges = new Long2IntOpenHashMap();

  public CycleWalkInvariants(CycleWalks walks) {
    state = walks.state;
    EdgeList unwalkedEdges = walks.unwalked;
    forest = state.forest();
    rows = state.context().graph().links();
    limit = state.context().graph().vertices().limit();
    depths = new int[limit];
    safeness = new int[limit];
    for (int i = 0; i < unwalkedEdges.size(); i++) {
      unwalked.add(EdgeList.linkKey(unwalkedEdges.source(i), unwalkedEdges.target(i)));
    }
  }

  public void check() {
    require(forest.unsupported.isEmpty() && forest.appeared.isEmpty(), "no link is pending");
    int spanned = 0;
    for (int vertex = 0; vertex < limit; vertex++) {
      require(state.marks().get(vertex) == VertexMarks.UNMARKED, "marks are clear");
      spanned += forest.parent(vertex) == NONE ? checkTree(vertex) : 0;
    }
    require(spanned == limit, "every vertex reaches a root by edges of the graph");
    for (int vertex = 0; vertex < limit; vertex++) {
      for (int at = 0; at < rows.degree(vertex); at++) {
        checkEdge(vertex, rows.neighbor(vertex, at));
      }
    }
    checkCounts();
    checkBlocks();
  }

  private int checkTree(int root) {
    Partition components = state.components();
    if (!state.context().graph().vertices().isPresent(root)) {
      return 1;
    }
    IntArrayList tree = IntArrayList.of(root);
    for (int i = 0; i < tree.size(); i++) {
      int vertex = tree.getInt(i);
      require(components.head(components.groupOf(vertex)) == root, "a tree knows its root");
      for (int at = 0; at < rows.degree(vertex); at++) {
        int child = rows.neighbor(vertex, at);
        if (forest.parent(child) == vertex) {
          depths[child] = depths[vertex] + 1;
          tree.add(child);
        }
      }
    }
    require(components.size(components.groupOf(root)) == tree.size(), "a tree knows its size");
    return tree.size();
  }

  private void checkEdge(int u, int v) {
    require(
        state.components().groupOf(u) == state.components().groupOf(v), "no edge joins two trees");
    require(state.blocks().commonBlock(u, v) != NONE, "every edge lies in a block");
    if (u > v || unwalked.contains(EdgeList.linkKey(u, v))) {
      return;
    }
    int deeper = depths[u] >= depths[v] ? u : v;
    int other = u + v - deeper;
    while (forest.parent(deeper) != other && forest.parent(deeper) != forest.parent(other)) {
      safeness[deeper]++;
      int next = forest.parent(deeper);
      deeper = depths[next] >= depths[other] ? next : other;
      other = next + other - deeper;
    }
    if (forest.parent(deeper) != other) {
      baseEdges.addTo(EdgeList.linkKey(deeper, other), 1);
    }
  }

  private void checkCounts() {
    int unlisted = 0;
    for (int vertex = 0; vertex < limit; vertex++) {
      require(forest.safeness[vertex] == safeness[vertex], "safeness counts cycles");
      require(forest.isLinkedToParent(vertex) == (safeness[vertex] > 0), "safe means linked");
      unlisted += safeness[vertex] > 0 ? 1 : 0;
      int child = forest.firstLinkedChild(vertex);
      for (; child != NONE; child = forest.nextLinkedChild(child), unlisted--) {
        require(forest.parent(child) == vertex && safeness[child] > 0, "lists hold safe children");
      }
    }
    require(unlisted == 0, "every safe vertex is listed");
    require(forest.baseEdges.size() == baseEdges.size(), "no base edge is left over");
    for (long pair : baseEdges.keySet().toLongArray()) {
      int weight = forest.baseEdges.weight(EdgeList.sourceOf(pair), EdgeList.targetOf(pair));
      require(weight == baseEdges.get(pair), "a base edge counts cycles");
    }
  }

  private void checkBlocks() {
    BlockForest blocks = state.blocks();
    IntOpenHashSet checked = new IntOpenHashSet();
    for (int vertex = 0; vertex < limit; vertex++) {
      int block = blocks.parent(vertex);
      int parent = forest.parent(vertex);
      require((block == NONE) == (parent == NONE), "only roots have no block");
      require(block == NONE || blocks.contains(block, parent), "a block's head is its top");
      if (block != NONE && checked.add(block)) {
        require(blocks.parent(blocks.head(block)) != block, "a head is no member");
        LinkSearch search = new LinkSearch(forest);
        IntOpenHashSet linked = IntOpenHashSet.of(vertex);
        search.start(vertex);
        for (int next = search.next(); next != NONE; next = search.next()) {
          require(blocks.parent(next) == block, "links stay in their block");
          if (linked.add(next)) {
            search.reached.add(next);
          }
        }
        require(linked.size() == blocks.members().size(block), "a block is linked together");
      }
    }
  }
}
