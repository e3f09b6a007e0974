package dev.linchpin.core.internal.algorithm.twoedge;

import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The cyclic blocks, each listed under its head, so that a tree can be walked downwards. The lists
 * lag behind the forest until a block is {@link #add}ed anew, and so tell how it was.
 */
final class CyclicBlocks {
  // A block's fields lie side by side.
  private static final int BLOCK = 4;
  private static final int HEAD = 0;
  private static final int NEXT = 1;
  private static final int PREVIOUS = 2;
  private static final int TOP = 3;

  private final Graph graph;
  private final BlockForest forest;
  private final IntArrayList withTop = new IntArrayList();
  private int[] firsts = {};
  private int[] blocks = {};

  CyclicBlocks(Graph graph, BlockForest forest) {
    this.graph = graph;
    this.forest = forest;
  }

  void grow() {
    firsts = Scratch.grow(firsts, graph.vertices().capacity(), NONE);
    blocks = Scratch.grow(blocks, BLOCK * forest.members().labelCapacity(), NONE);
  }

  /** Lists the blocks as the forest has them now. */
  void rebuild() {
    Arrays.fill(firsts, NONE);
    Arrays.fill(blocks, NONE);
    grow();
    for (int block = 0; block < forest.members().labelLimit(); block++) {
      if (isCyclic(block)) {
        add(block);
      }
    }
  }

  /** Whether the forest now has this label, which may be {@code NONE}, as a cyclic block. */
  boolean isCyclic(int block) {
    int size = block == NONE ? 0 : forest.members().size(block);
    return size > 1
        || (size == 1 && graph.isDoubled(forest.head(block), forest.members().first(block)));
  }

  /** The vertex that a block is listed under, or {@code NONE}. */
  int listedHead(int block) {
    return block == NONE ? NONE : blocks[BLOCK * block + HEAD];
  }

  /** A block that is listed under the vertex, or {@code NONE}. */
  int first(int vertex) {
    return firsts[vertex];
  }

  int next(int block) {
    return blocks[BLOCK * block + NEXT];
  }

  /** Lists a block under the head that it has now. */
  void add(int block) {
    int head = forest.head(block);
    blocks[BLOCK * block + HEAD] = head;
    blocks[BLOCK * block + NEXT] = firsts[head];
    blocks[BLOCK * block + PREVIOUS] = NONE;
    if (firsts[head] != NONE) {
      blocks[BLOCK * firsts[head] + PREVIOUS] = block;
    }
    firsts[head] = block;
  }

  void remove(int block) {
    int next = next(block);
    int previous = blocks[BLOCK * block + PREVIOUS];
    if (previous == NONE) {
      firsts[listedHead(block)] = next;
    } else {
      blocks[BLOCK * previous + NEXT] = next;
    }
    if (next != NONE) {
      blocks[BLOCK * next + PREVIOUS] = previous;
    }
    blocks[BLOCK * block + HEAD] = NONE;
  }

  /** The top of the vertex's tree in the forest of now. No block is climbed twice in a window. */
  int topOf(int vertex) {
    int from = withTop.size();
    int top = vertex;
    for (int block = forest.parent(top); isCyclic(block); block = forest.parent(top)) {
      if (blocks[BLOCK * block + TOP] != NONE) {
        top = blocks[BLOCK * block + TOP];
        break;
      }
      withTop.add(block);
      top = forest.head(block);
    }
    for (int i = from; i < withTop.size(); i++) {
      blocks[BLOCK * withTop.getInt(i) + TOP] = top;
    }
    return top;
  }

  void forgetTops() {
    for (int i = 0; i < withTop.size(); i++) {
      blocks[BLOCK * withTop.getInt(i) + TOP] = NONE;
    }
    Scratch.clear(withTop);
  }

  long estimatedBytes() {
    return 4L * (firsts.length + (long) blocks.length);
  }
}
