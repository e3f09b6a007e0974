package dev.linchpin.core.internal.adjacency;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * Lists a graph's vertices so that neighbours lie close together. It goes a few steps at a time,
 * and the graph may change in between: the order is then a little worse, but never wrong.
 *
 * <p>A breadth-first search takes a region of vertices, and the next region starts on the frontier
 * of the latest that has one. A plain search of either kind would give long thin bands instead.
 */
public final class LocalityOrder {
  private static final int REGION = 64;

  private final VertexIds vertices;
  private final Adjacency successors;
  private final Adjacency predecessors;
  private final IntArrayList order;
  private final IntArrayList frontier = new IntArrayList();
  private final BitSet listed;
  private int scanned;
  private int regionEnd;
  private int nextSeed;

  /** Has listed no vertex yet. */
  public LocalityOrder(Graph graph) {
    vertices = graph.vertices();
    successors = graph.successors();
    predecessors = graph.predecessors();
    order = new IntArrayList(vertices.capacity());
    listed = new BitSet(vertices.capacity());
  }

  /** Scans up to so many more vertices, and tells whether that was all. */
  public boolean advance(long steps) {
    for (long left = steps; left > 0; left--) {
      if (scanned == order.size() && !startRegion()) {
        return true;
      }
      int vertex = order.getInt(scanned++);
      scan(successors, vertex);
      if (predecessors != successors) {
        scan(predecessors, vertex);
      }
    }
    return false;
  }

  /** The numbers that put the vertices in this order. */
  public Numbering numbering() {
    return new Numbering(order.elements(), order.size(), vertices);
  }

  private boolean startRegion() {
    while (!frontier.isEmpty() && listed.get(frontier.topInt())) {
      frontier.popInt();
    }
    if (frontier.isEmpty()) {
      nextSeed = listed.nextClearBit(nextSeed);
      if (nextSeed >= vertices.limit()) {
        return false;
      }
    }
    regionEnd = order.size() + REGION;
    list(frontier.isEmpty() ? nextSeed : frontier.popInt());
    return true;
  }

  private void scan(Adjacency rows, int vertex) {
    int[] row = rows.row(vertex);
    int offset = rows.offset(vertex);
    for (int i = 0, degree = rows.degree(vertex); i < degree; i++) {
      if (!listed.get(row[offset + i])) {
        if (order.size() < regionEnd) {
          list(row[offset + i]);
        } else {
          frontier.add(row[offset + i]);
        }
      }
    }
  }

  private void list(int vertex) {
    listed.set(vertex);
    order.add(vertex);
  }
}
