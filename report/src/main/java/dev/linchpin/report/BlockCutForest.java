package dev.linchpin.report;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The block-cut forest at one moment, built in linear time. Its nodes are the vertices and then the
 * blocks; a vertex is linked to each of its blocks, and a bridge links its two ends. Each tree is
 * rooted at its centroid, so the weight of a node is what losing its parent link would cut off.
 */
final class BlockCutForest {
  static final int ROOT = -1;
  private static final int UNSEEN = -2;

  final int vertices;
  final long[] blockIds;
  final IntArrayList roots = new IntArrayList();

  /** The nodes that exist, parents before their children. */
  final IntArrayList order = new IntArrayList();

  private final int[] firstLink;
  private final int[] links;
  private final int[] parent;
  private final int[] weight;

  private interface LinkVisitor {
    void visit(int node, int other);
  }

  BlockCutForest(ReplayedGraph structure) {
    vertices = structure.names.size();
    blockIds = structure.blocks.keySet().toLongArray();
    Arrays.sort(blockIds);
    int nodes = vertices + blockIds.length;
    firstLink = new int[nodes + 1];
    forEachLink(
        structure,
        (node, other) -> {
          firstLink[node]++;
          firstLink[other]++;
        });
    Arrays.parallelPrefix(firstLink, Integer::sum);
    links = new int[firstLink[nodes]];
    forEachLink(
        structure,
        (node, other) -> {
          links[--firstLink[node]] = other;
          links[--firstLink[other]] = node;
        });
    parent = new int[nodes];
    weight = new int[nodes];
    Arrays.fill(parent, UNSEEN);
    for (int vertex = 0; vertex < vertices; vertex++) {
      if (parent[vertex] == UNSEEN && (degree(vertex) > 0 || structure.assigned.get(vertex))) {
        roots.add(growAroundCentroid(vertex));
      }
    }
  }

  private void forEachLink(ReplayedGraph structure, LinkVisitor visitor) {
    for (int i = 0; i < blockIds.length; i++) {
      int block = vertices + i;
      structure.blocks.get(blockIds[i]).forEach((int member) -> visitor.visit(block, member));
    }
    structure.bridges.forEach((long ends) -> visitor.visit((int) (ends >>> 32), (int) ends));
  }

  private int growAroundCentroid(int start) {
    int from = order.size();
    grow(start);
    int centroid = start;
    for (int i = from; i < order.size(); i++) {
      int node = order.getInt(i);
      centroid = 2L * weight[node] > weight[start] ? node : centroid;
    }
    if (centroid != start) {
      for (int i = from; i < order.size(); i++) {
        parent[order.getInt(i)] = UNSEEN;
      }
      order.size(from);
      grow(centroid);
    }
    return centroid;
  }

  private void grow(int root) {
    int from = order.size();
    order.add(root);
    parent[root] = ROOT;
    for (int i = from; i < order.size(); i++) {
      int node = order.getInt(i);
      weight[node] = isBlock(node) ? 0 : 1;
      for (int link = firstLink[node]; link < firstLink[node + 1]; link++) {
        if (parent[links[link]] == UNSEEN) {
          parent[links[link]] = node;
          order.add(links[link]);
        }
      }
    }
    for (int i = order.size() - 1; i > from; i--) {
      weight[parent[order.getInt(i)]] += weight[order.getInt(i)];
    }
  }

  int size() {
    return parent.length;
  }

  boolean exists(int node) {
    return parent[node] != UNSEEN;
  }

  boolean isBlock(int node) {
    return node >= vertices;
  }

  boolean isCutVertex(int node) {
    return !isBlock(node) && degree(node) > 1;
  }

  /** Whether this is a vertex of one block and nothing else. */
  boolean isInnerVertex(int node) {
    return !isBlock(node) && degree(node) == 1 && isBlock(links[firstLink[node]]);
  }

  boolean hangsByBridge(int node) {
    return !isBlock(node) && parent[node] != ROOT && !isBlock(parent[node]);
  }

  /** For a block, its number of vertices. */
  int degree(int node) {
    return firstLink[node + 1] - firstLink[node];
  }

  int parent(int node) {
    return parent[node];
  }

  /** The number of vertices at and below a node. */
  int weight(int node) {
    return weight[node];
  }

  int[] children(int node) {
    return Arrays.stream(links, firstLink[node], firstLink[node + 1])
        .filter(other -> parent[other] == node)
        .toArray();
  }

  /** How many vertices the loss of this one would part from the largest piece that is left. */
  int cutOff(int vertex) {
    int largest = 0;
    if (parent[vertex] == ROOT) {
      for (int link = firstLink[vertex]; link < firstLink[vertex + 1]; link++) {
        largest = Math.max(largest, weight[links[link]]);
      }
    }
    return weight[vertex] - 1 - largest;
  }
}
