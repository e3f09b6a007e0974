package dev.linchpin.core.internal.adjacency;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.List;

/**
 * The vertices that have more neighbours than the limit, and their edges, which lie in rows that no
 * structure reads. It stands between netting and the structures: of a window's net changes it takes
 * those that stay hidden, and adds the edges that vanish or come back.
 *
 * <p>A change takes constant time, and a vertex that crosses the limit as much as its edges. Copies
 * and times are kept by an edge's key, so they stay where they are. 4 bytes a vertex, and from the
 * first hub on a second set of rows.
 */
public final class HubFilter {
  private final GraphStore graph;
  private final GraphOptions options;
  private final EdgeRows visible;
  private final EdgeRows hidden;
  // Those that may have crossed the limit in this window, and then those that have.
  private final IntArrayList crossed = new IntArrayList();
  private final IntArrayList perhapsIsolated = new IntArrayList();
  private IntOpenHashSet hubs = new IntOpenHashSet(0);
  private int[] neighbors = {};
  private boolean hasRows;
  private long hiddenEdges;

  HubFilter(GraphStore graph, GraphOptions options, EdgeRows visible) {
    this.graph = graph;
    this.options = options;
    this.visible = visible;
    hidden = EdgeRows.empty(options);
  }

  /** Whether the vertex has more neighbours than the limit. */
  public boolean contains(int vertex) {
    return hubs.contains(vertex);
  }

  /** All hubs, in no order. */
  public int[] all() {
    return hubs.toIntArray();
  }

  /** The vertices that became hubs in the open window, or ceased to be, in no order. */
  public int[] crossed() {
    return crossed.toIntArray();
  }

  /** How many neighbours a vertex has, the spilled ones too. */
  public int neighbors(int vertex) {
    return neighbors[vertex];
  }

  /** Makes a loaded vertex a hub with so many neighbours, whichever are on the heap. */
  public void restore(int hub, int neighborCount) {
    hasRows = true;
    grow(graph.vertices().capacity());
    hubs.add(hub);
    neighbors[hub] = neighborCount;
  }

  /** The edges at a vertex that a hub hides, without their weights. */
  public EdgeList hiddenAt(int vertex) {
    return hubs.isEmpty() ? new EdgeList(false) : hidden.at(vertex);
  }

  /** The rows that have an edge between these vertices, if there is one. */
  EdgeRows rowsOf(int source, int target) {
    return hides(source, target) ? hidden : visible;
  }

  /** The rows that have the edges at some vertex. */
  List<EdgeRows> allRows() {
    return hubs.isEmpty() ? List.of(visible) : List.of(visible, hidden);
  }

  long hiddenEdges() {
    return hiddenEdges;
  }

  boolean hasNeighbors(int vertex) {
    return neighbors[vertex] > 0;
  }

  /** Among these are all that have lost their last neighbour in the open window. */
  IntArrayList perhapsIsolated() {
    return perhapsIsolated;
  }

  void grow(int capacity) {
    if (capacity > neighbors.length) {
      neighbors = Arrays.copyOf(neighbors, capacity);
    }
    if (hasRows) {
      hidden.grow(capacity);
    }
  }

  /** Turns the net changes, and the new weights that are planned, into those that are seen. */
  void filter(EdgeList inserted, EdgeList deleted, List<EdgeList> planned) {
    count(inserted, deleted);
    if (hubs.isEmpty() && crossed.isEmpty()) {
      return;
    }
    hasRows = true;
    hidden.grow(neighbors.length);
    deleted.removeIf(i -> hides(deleted.source(i), deleted.target(i)) && unhide(deleted, i));
    crossed.removeIf((int vertex) -> !(isOver(vertex) ? hubs.add(vertex) : hubs.remove(vertex)));
    hideEdgesOfNewHubs(deleted);
    inserted.removeIf(i -> hides(inserted.source(i), inserted.target(i)) && hide(inserted, i));
    for (EdgeList weights : planned) {
      weights.removeIf(i -> reweighIfHidden(weights, i));
    }
    showEdgesOfFormerHubs(inserted);
  }

  void close() {
    Scratch.clear(crossed);
    Scratch.clear(perhapsIsolated);
  }

  void renumber(Numbering numbering, Workers workers) {
    int[] before = neighbors;
    neighbors = new int[before.length];
    for (int vertex = 0; vertex < numbering.count(); vertex++) {
      neighbors[vertex] = before[numbering.before(vertex)];
    }
    hubs = IntOpenHashSet.toSet(hubs.intStream().map(numbering::after));
    if (hasRows) {
      hidden.renumber(numbering, workers);
    }
  }

  long estimatedBytes() {
    return 4L * neighbors.length + 8L * hubs.size() + hidden.estimatedBytes(hiddenEdges);
  }

  private boolean hides(int source, int target) {
    return !hubs.isEmpty() && (hubs.contains(source) || hubs.contains(target));
  }

  private boolean isOver(int vertex) {
    return neighbors[vertex] > options.maxDegree();
  }

  /** Opposite edges make one neighbour. The rows are still as they were before the window. */
  private void count(EdgeList inserted, EdgeList deleted) {
    LongSet coming = options.directed() ? keysOf(inserted) : LongSet.of();
    LongSet going = options.directed() ? keysOf(deleted) : LongSet.of();
    for (int i = 0; i < inserted.size(); i++) {
      int u = inserted.source(i);
      int v = inserted.target(i);
      if (!wasOpposed(u, v) && (u < v || !coming.contains(EdgeList.key(v, u)))) {
        count(u, 1);
        count(v, 1);
      }
    }
    for (int i = 0; i < deleted.size(); i++) {
      int u = deleted.source(i);
      int v = deleted.target(i);
      long opposite = EdgeList.key(v, u);
      if (wasOpposed(u, v) ? u < v && going.contains(opposite) : !coming.contains(opposite)) {
        count(u, -1);
        count(v, -1);
      }
    }
  }

  private void count(int vertex, int change) {
    boolean wasOver = isOver(vertex);
    neighbors[vertex] += change;
    if (isOver(vertex) != wasOver) {
      crossed.add(vertex);
    }
    if (neighbors[vertex] == 0 && options.dropIsolated()) {
      perhapsIsolated.add(vertex);
    }
  }

  private boolean wasOpposed(int u, int v) {
    return options.directed() && rowsOf(u, v).contains(v, u);
  }

  private LongSet keysOf(EdgeList edges) {
    LongSet keys = new LongOpenHashSet(edges.size());
    for (int i = 0; i < edges.size(); i++) {
      keys.add(graph.key(edges.source(i), edges.target(i)));
    }
    return keys;
  }

  private void hideEdgesOfNewHubs(EdgeList deleted) {
    LongSet going = crossed.isEmpty() ? LongSet.of() : keysOf(deleted);
    for (int hub : crossed()) {
      EdgeList edges = isOver(hub) ? visible.at(hub) : new EdgeList(false);
      for (int i = 0; i < edges.size(); i++) {
        int source = edges.source(i);
        int target = edges.target(i);
        if (!going.contains(graph.key(source, target)) && !hidden.contains(source, target)) {
          deleted.add(source, target, visible.successors().weight(source, target));
          hide(deleted, deleted.size() - 1);
        }
      }
    }
  }

  private void showEdgesOfFormerHubs(EdgeList inserted) {
    for (int vertex : crossed()) {
      EdgeList edges = isOver(vertex) ? new EdgeList(false) : hidden.at(vertex);
      for (int i = 0; i < edges.size(); i++) {
        int source = edges.source(i);
        int target = edges.target(i);
        if (!hides(source, target)) {
          inserted.add(source, target, hidden.successors().weight(source, target));
          unhide(edges, i);
        }
      }
    }
  }

  private boolean hide(EdgeList edges, int index) {
    hidden.add(edges.source(index), edges.target(index), edges.weight(index));
    hiddenEdges++;
    return true;
  }

  private boolean unhide(EdgeList edges, int index) {
    hidden.remove(edges.source(index), edges.target(index));
    hiddenEdges--;
    return true;
  }

  private boolean reweighIfHidden(EdgeList weights, int index) {
    boolean isHidden = hidden.contains(weights.source(index), weights.target(index));
    if (isHidden) {
      hidden.setWeight(weights.source(index), weights.target(index), weights.weight(index));
    }
    return isHidden;
  }
}
