package dev.linchpin.core.internal.algorithm.search;

import static dev.linchpin.core.internal.groups.Partition.NONE;

import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.spi.util.Prefetch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The components for one question. Where no analysis keeps them, each is searched on first use. */
public final class ComponentLists {
  private static final int PREFETCH_BATCH = 32;

  private final Adjacency links;
  private final @Nullable Partition kept;
  private final List<IntArrayList> searched = new ArrayList<>();
  private final BitSet seen = new BitSet();
  private final int[] labels;

  /** Only reads the graph and the components that are kept. */
  public ComponentLists(Graph graph, @Nullable Partition kept) {
    links = graph.links();
    this.kept = kept;
    labels = new int[kept == null ? graph.vertices().limit() : 0];
  }

  /** A number that stands for the vertex's component. */
  public int labelOf(int vertex) {
    if (kept != null) {
      return kept.groupOf(vertex);
    }
    if (!seen.get(vertex)) {
      search(vertex);
    }
    return labels[vertex];
  }

  /** The vertices of a vertex's component. */
  public int[] around(int vertex) {
    int label = labelOf(vertex);
    if (kept == null) {
      return searched.get(label).toIntArray();
    }
    int[] members = new int[kept.size(label)];
    for (int i = 0, v = kept.first(label); v != NONE; v = kept.next(v)) {
      members[i++] = v;
    }
    return members;
  }

  /** The size of a vertex's component. */
  public int sizeAround(int vertex) {
    int label = labelOf(vertex);
    return kept == null ? searched.get(label).size() : kept.size(label);
  }

  private void search(int start) {
    IntArrayList queue = IntArrayList.of(start);
    seen.set(start);
    for (int next = 0; next < queue.size(); next++) {
      if (next % PREFETCH_BATCH == 0) {
        prefetch(queue, next);
      }
      int vertex = queue.getInt(next);
      int[] row = links.row(vertex);
      labels[vertex] = searched.size();
      for (int at = links.offset(vertex), end = at + links.degree(vertex); at < end; at++) {
        if (!seen.get(row[at])) {
          seen.set(row[at]);
          queue.add(row[at]);
        }
      }
    }
    searched.add(queue);
  }

  private void prefetch(IntArrayList queue, int from) {
    int sum = 0;
    for (int i = from; i < Math.min(queue.size(), from + PREFETCH_BATCH); i++) {
      sum += links.prefetch(queue.getInt(i));
    }
    Prefetch.keep(sum);
  }
}
