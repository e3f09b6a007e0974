package dev.linchpin.report;

import dev.linchpin.core.internal.spi.batch.IdStore;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The block-cut forest at one moment, built in linear time. Its nodes are the vertices and then the
 * blocks; a vertex is linked to each of its blocks, and a bridge links its two ends. Each tree is
 * rooted at its centroid, so the weight of a node is what losing its parent link would cut off. Of
 * two sides that are equally large, the one with the smallest vertex id is not cut off.
 */
final class BlockCutForest {
  static final int ROOT = -1;
  private static final int UNSEEN = -2;

  final int vertices;
  final long[] blockIds;
  final IntArrayList roots = new IntArrayList();

  /** The nodes that exist, parents before their children. */
  final IntArrayList order = new IntArrayList();

  final int[] parent;

  /** The number of vertices at and below each node. */
  final int[] weight;

  private final List<String> names;
  private final IntSet hubs;
  private final int[] firstLink;
  private final int[] links;

  private interface LinkVisitor {
    void visit(int node, int other);
  }

  BlockCutForest(ReplayedGraph structure) {
    names = structure.names;
    hubs = structure.hubs.keySet();
    vertices = names.size();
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
      if (parent[vertex] == UNSEEN
          && (degree(vertex) > 0 || structure.assigned.get(vertex) || isHub(vertex))) {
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
    int half = ROOT;
    for (int i = from; i < order.size(); i++) {
      int node = order.getInt(i);
      centroid = 2L * weight[node] > weight[start] ? node : centroid;
      half = 2L * weight[node] == weight[start] && hangsByBridge(node) ? node : half;
    }
    // Both ends of a bridge that halves the tree are centroids; the root is on the side that stays.
    if (half != ROOT && smallestVertex(half) == smallestVertex(start)) {
      centroid = half;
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

  boolean exists(int node) {
    return parent[node] != UNSEEN;
  }

  boolean isBlock(int node) {
    return node >= vertices;
  }

  boolean isCutVertex(int node) {
    return !isBlock(node) && degree(node) > 1;
  }

  boolean isHub(int node) {
    return degree(node) == 0 && hubs.contains(node);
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

  int[] children(int node) {
    return neighbours(node).filter(other -> parent[other] == node).toArray();
  }

  private IntStream neighbours(int node) {
    return Arrays.stream(links, firstLink[node], firstLink[node + 1]);
  }

  /** How many vertices the loss of this one would part from the largest piece that is left. */
  int cutOff(int vertex) {
    int largest =
        parent[vertex] == ROOT ? neighbours(vertex).map(n -> weight[n]).max().orElse(0) : 0;
    return weight[vertex] - 1 - largest;
  }

  /** The child whose side the loss of a root would not cut off. */
  int stayingChild(int root) {
    int largest = weight[root] - 1 - cutOff(root);
    int[] tied = Arrays.stream(children(root)).filter(child -> weight[child] == largest).toArray();
    int node = tied.length == 1 ? tied[0] : smallestVertex(tied);
    while (parent[node] != root) {
      node = parent[node];
    }
    return node;
  }

  /** The order of ids in events: numbers by value, then texts by their UTF-16 code units. */
  static int compareIds(String a, String b) {
    if (IdStore.isNumber(a) != IdStore.isNumber(b)) {
      return IdStore.isNumber(a) ? -1 : 1;
    }
    return IdStore.isNumber(a)
        ? Long.compare(Long.parseLong(a), Long.parseLong(b))
        : a.compareTo(b);
  }

  /** The vertex with the smallest id at or below these nodes. */
  private int smallestVertex(int... tops) {
    int smallest = ROOT;
    IntArrayList stack = new IntArrayList(tops);
    while (!stack.isEmpty()) {
      int node = stack.popInt();
      if (!isBlock(node)
          && (smallest == ROOT || compareIds(names.get(node), names.get(smallest)) < 0)) {
        smallest = node;
      }
      stack.addElements(stack.size(), children(node));
    }
    return smallest;
  }
}
