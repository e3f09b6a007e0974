package dev.linchpin.core.internal.search;

import static dev.linchpin.core.internal.lineage.Partition.NONE;

import dev.linchpin.core.internal.graph.Adjacency;
import dev.linchpin.core.internal.graph.Graph;
import dev.linchpin.core.internal.lineage.Partition;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/** The components for one question. Where no analysis keeps them, each is searched on first use. */
public final class ComponentLists {
  private final Graph graph;
  private final Partition groups;

  /** Only reads the graph and the components that are kept. */
  public ComponentLists(Graph graph, @Nullable Partition kept) {
    this.graph = graph;
    groups = kept == null ? new Partition() : kept;
    groups.grow(graph.vertices().limit());
  }

  /** A number that stands for the vertex's component. */
  public int labelOf(int vertex) {
    if (groups.groupOf(vertex) == NONE) {
      search(vertex);
    }
    return groups.groupOf(vertex);
  }

  /** The vertices of a vertex's component. */
  public int[] around(int vertex) {
    int[] members = new int[sizeAround(vertex)];
    for (int i = 0, v = groups.first(labelOf(vertex)); v != NONE; v = groups.next(v)) {
      members[i++] = v;
    }
    return members;
  }

  int sizeAround(int vertex) {
    return groups.size(labelOf(vertex));
  }

  private void search(int start) {
    int group = groups.newGroup();
    Adjacency links = graph.links();
    // Each vertex is moved once, so the list of the moved is the search's queue.
    IntArrayList queue = groups.moved();
    int next = queue.size();
    groups.move(start, group);
    for (; next < queue.size(); next++) {
      int vertex = queue.getInt(next);
      for (int i = 0; i < links.degree(vertex); i++) {
        groups.move(links.neighbor(vertex, i), group);
      }
    }
  }
}
