package dev.linchpin.benchmarks.baseline;

import java.util.Arrays;

/**
 * Components, blocks, bridges and cut vertices from scratch, in one iterative depth-first search
 * (Hopcroft and Tarjan 1973).
 *
 * <p>It is built to be hard to beat. It allocates nothing while it runs. Its only random read for
 * an edge is the neighbour's discovery number: low points and row positions live on the stack. It
 * stacks vertices, not edges, and needs no test for the parent edge, since a bridge is a block that
 * closes with one member.
 */
public final class HopcroftTarjan {
  // A frame: the vertex, its discovery number, low point, and the position and end of its row.
  private static final int FRAME = 5;

  private final int[] discovery;
  private final int[] frames;
  private final int[] open;
  private final int[] parentBlock;
  private final boolean[] cut;
  private int time;
  private int blocks;
  private int bridges;
  private int cutVertices;

  /** Allocates everything, so that no run pays for that. */
  public HopcroftTarjan(int vertices) {
    discovery = new int[vertices];
    frames = new int[FRAME * vertices];
    open = new int[vertices];
    parentBlock = new int[vertices];
    cut = new boolean[vertices];
  }

  /** Searches the whole graph. */
  public Counts run(FlatGraph graph) {
    Arrays.fill(discovery, 0);
    Arrays.fill(cut, false);
    time = 0;
    blocks = 0;
    bridges = 0;
    cutVertices = 0;
    int components = 0;
    int largest = 0;
    for (int root = 0; root < discovery.length; root++) {
      if (discovery[root] == 0) {
        int before = time;
        search(root, graph.starts(), graph.neighbors());
        components++;
        largest = Math.max(largest, time - before);
      }
    }
    long edges = graph.neighbors().length / 2;
    return new Counts(edges, components, largest, blocks, bridges, cutVertices);
  }

  private void search(int root, int[] starts, int[] neighbors) {
    int top = 0;
    int opened = 0;
    int rootBlocks = 0;
    int vertex = root;
    int number = ++time;
    int low = number;
    int at = starts[root];
    int end = starts[root + 1];
    discovery[root] = number;
    while (true) {
      while (at < end) {
        int next = neighbors[at++];
        int seen = discovery[next];
        if (seen != 0) {
          low = Math.min(low, seen);
          continue;
        }
        frames[top] = vertex;
        frames[top + 1] = number;
        frames[top + 2] = low;
        frames[top + 3] = at;
        frames[top + 4] = end;
        top += FRAME;
        vertex = next;
        number = ++time;
        low = number;
        at = starts[next];
        end = starts[next + 1];
        discovery[next] = number;
        open[opened++] = next;
      }
      if (top == 0) {
        return;
      }
      top -= FRAME;
      int child = vertex;
      vertex = frames[top];
      number = frames[top + 1];
      if (low >= number) {
        opened = closeBlock(child, opened);
        if ((top > 0 || ++rootBlocks > 1) && !cut[vertex]) {
          cut[vertex] = true;
          cutVertices++;
        }
      }
      low = Math.min(low, frames[top + 2]);
      at = frames[top + 3];
      end = frames[top + 4];
    }
  }

  private int closeBlock(int firstMember, int opened) {
    int block = blocks + bridges;
    int left = opened;
    do {
      parentBlock[open[--left]] = block;
    } while (open[left] != firstMember);
    if (opened - left == 1) {
      bridges++;
    } else {
      blocks++;
    }
    return left;
  }
}
