package dev.linchpin.core.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;
import java.util.SplittableRandom;

/**
 * Estimates, from a sample, how many edges are short in an order of the vertices. The sampled
 * vertices cut the order into stretches, and an edge is short if it stays in one or enters the
 * next.
 */
public final class Locality {
  private static final int LANDMARKS = 256;
  private static final int EDGE_DRAWS = 1024;

  private Locality() {}

  /** How much larger the share of short edges is by id than by number; from -1 to 1. */
  public static double gainOfIdOrder(Graph graph) {
    VertexIds vertices = graph.vertices();
    Adjacency rows = graph.successors();
    SplittableRandom random = new SplittableRandom(graph.edgeCount());
    IntArrayList landmarks = new IntArrayList();
    random.ints(LANDMARKS, 0, vertices.limit()).filter(vertices::isPresent).forEach(landmarks::add);
    EdgeList edges = new EdgeList(false);
    for (int draw = 0; draw < EDGE_DRAWS; draw++) {
      int vertex = random.nextInt(vertices.limit());
      if (rows.degree(vertex) > 0) {
        edges.add(vertex, rows.neighbors(vertex)[random.nextInt(rows.degree(vertex))]);
      }
    }
    int gained =
        countShort(edges, landmarks.toIntArray(), vertices::compare)
            - countShort(edges, landmarks.toIntArray(), Integer::compare);
    return (double) gained / Math.max(edges.size(), EDGE_DRAWS / 2);
  }

  private static int countShort(EdgeList edges, int[] landmarks, IntComparator order) {
    IntArrays.mergeSort(landmarks, order);
    int count = 0;
    for (int i = 0; i < edges.size(); i++) {
      int apart =
          stretch(landmarks, edges.source(i), order) - stretch(landmarks, edges.target(i), order);
      count += Math.abs(apart) <= 1 ? 1 : 0;
    }
    return count;
  }

  private static int stretch(int[] landmarks, int vertex, IntComparator order) {
    int found = IntArrays.binarySearch(landmarks, vertex, order);
    return found < 0 ? ~found : found;
  }
}
