package dev.linchpin.core.internal.algorithm.search;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;

import dev.linchpin.core.internal.groups.PartitionView;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntUnaryOperator;

/**
 * Finds how many vertices the loss of each bridge and cut vertex cuts off, from the sizes of the
 * block-cut forest's subtrees. It takes time linear in the vertices that it is given, and reads no
 * edge. A vertex is known by its index among those, and a block by that of its first member.
 */
public final class WeakSpotSearch {
  private final ComponentView view;
  private final PartitionView members;
  private final int[] given;
  private final IntUnaryOperator indexOf;
  // The blocks that each vertex heads, as linked lists.
  private final int[] firstChild;
  private final int[] nextSibling;
  // The vertices at and below a vertex, below a block's head, and in a vertex's component.
  private final int[] belowVertex;
  private final int[] belowBlock;
  private final int[] inComponent;

  /** The vertices are those of whole components of a view that has blocks. */
  public WeakSpotSearch(ComponentView view, int[] given) {
    this.view = view;
    members = view.blocks();
    this.given = given;
    indexOf = index(given, view.vertexLimit());
    firstChild = Scratch.filled(given.length, NONE);
    belowVertex = new int[given.length];
    inComponent = new int[given.length];
    nextSibling = new int[given.length];
    belowBlock = new int[given.length];
    countSubtrees();
  }

  /** Offers a ranking every bridge and cut vertex. */
  public void offerAll(WeakSpotRanking ranking) {
    for (int at = 0; at < given.length; at++) {
      int vertex = given[at];
      int block = members.groupOf(vertex);
      if (view.isBridge(block)) {
        int[] sides = {belowBlock[at], inComponent[at] - belowBlock[at]};
        ranking.offer(view.ref(vertex), view.ref(view.head(block)), sides);
      }
      if (view.isCutVertex(vertex)) {
        ranking.offer(view.ref(vertex), view.ref(vertex), sidesAround(at).toIntArray());
      }
    }
  }

  /** A table as long as the graph would cost a small component too much. */
  private static IntUnaryOperator index(int[] given, int limit) {
    if (given.length < limit / 16) {
      Int2IntOpenHashMap indexes = new Int2IntOpenHashMap(given.length);
      for (int at = 0; at < given.length; at++) {
        indexes.put(given[at], at);
      }
      return indexes;
    }
    int[] indexes = new int[limit];
    for (int at = 0; at < given.length; at++) {
      indexes[given[at]] = at;
    }
    return vertex -> indexes[vertex];
  }

  private void countSubtrees() {
    for (int at = 0; at < given.length; at++) {
      int block = members.groupOf(given[at]);
      if (block != NONE && members.first(block) == given[at]) {
        nextSibling[at] = firstChild[headOf(block)];
        firstChild[headOf(block)] = at;
      }
    }
    int[] topDown = topDown();
    for (int i = topDown.length - 1; i >= 0; i--) {
      int at = topDown[i];
      int block = members.groupOf(given[at]);
      belowVertex[at]++;
      if (block != NONE) {
        belowBlock[indexOf.applyAsInt(members.first(block))] += belowVertex[at];
        belowVertex[headOf(block)] += belowVertex[at];
      }
    }
    for (int at : topDown) {
      int block = members.groupOf(given[at]);
      inComponent[at] = block == NONE ? belowVertex[at] : inComponent[headOf(block)];
    }
  }

  private int[] topDown() {
    int[] order = new int[given.length];
    int size = 0;
    for (int at = 0; at < order.length; at++) {
      if (members.groupOf(given[at]) == NONE) {
        order[size++] = at;
      }
    }
    for (int i = 0; i < size; i++) {
      for (int block = firstChild[order[i]]; block != NONE; block = nextSibling[block]) {
        for (int v = given[block]; v != NONE; v = members.next(v)) {
          order[size++] = indexOf.applyAsInt(v);
        }
      }
    }
    return order;
  }

  private int headOf(int block) {
    return indexOf.applyAsInt(view.head(block));
  }

  private IntArrayList sidesAround(int cutVertex) {
    IntArrayList sides = new IntArrayList();
    for (int block = firstChild[cutVertex]; block != NONE; block = nextSibling[block]) {
      sides.add(belowBlock[block]);
    }
    if (members.groupOf(given[cutVertex]) != NONE) {
      sides.add(inComponent[cutVertex] - belowVertex[cutVertex]);
    }
    return sides;
  }
}
