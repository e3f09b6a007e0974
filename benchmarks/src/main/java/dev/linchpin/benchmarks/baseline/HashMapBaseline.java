package dev.linchpin.benchmarks.baseline;

import dev.linchpin.benchmarks.workload.NamedWindow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a user with small components would write: a map of nodes, and a recursive Hopcroft-Tarjan
 * search of each component that a window touches. It keeps no ids and makes no events.
 */
public final class HashMapBaseline {
  private static final class Node {
    final List<Node> neighbors = new ArrayList<>(2);
    int window;
    int number;
    int bridges;
    boolean isCut;
  }

  private final Map<String, Node> nodes = new HashMap<>();
  private int window;
  private int time;
  private int bridges;
  private int cutVertices;

  /** Changes the graph, and brings the counts up to date. */
  public void apply(NamedWindow changes) {
    List<Node> touched = new ArrayList<>();
    for (int i = 0; i < changes.size(); i++) {
      Node u = nodes.computeIfAbsent(changes.source(i), id -> new Node());
      Node v = nodes.computeIfAbsent(changes.target(i), id -> new Node());
      if (changes.removes(i)) {
        u.neighbors.remove(v);
        v.neighbors.remove(u);
      } else if (!u.neighbors.contains(v)) {
        u.neighbors.add(v);
        v.neighbors.add(u);
      }
      touched.add(u);
      touched.add(v);
    }
    window++;
    time = 0;
    for (Node node : touched) {
      if (node.window != window) {
        search(node, null);
      }
    }
  }

  /** The count of bridges. */
  public int bridges() {
    return bridges;
  }

  /** The count of cut vertices. */
  public int cutVertices() {
    return cutVertices;
  }

  /** Returns the node's low point. */
  private int search(Node node, @Nullable Node parent) {
    node.window = window;
    node.number = ++time;
    int low = node.number;
    int blocksBelow = 0;
    int bridgesBelow = 0;
    for (Node next : node.neighbors) {
      if (next.window != window) {
        int reached = search(next, node);
        low = Math.min(low, reached);
        blocksBelow += reached >= node.number ? 1 : 0;
        bridgesBelow += reached > node.number ? 1 : 0;
      } else if (next != parent) {
        low = Math.min(low, next.number);
      }
    }
    boolean isCut = blocksBelow > (parent == null ? 1 : 0);
    cutVertices += (isCut ? 1 : 0) - (node.isCut ? 1 : 0);
    bridges += bridgesBelow - node.bridges;
    node.isCut = isCut;
    node.bridges = bridgesBelow;
    return low;
  }
}
