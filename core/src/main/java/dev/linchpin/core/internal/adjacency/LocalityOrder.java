package dev.linchpin.core.internal.adjacency;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * Lists a graph's vertices so that neighbours lie close together. It goes a few steps at a time,
 * and the graph may change in between: the order is then a little worse, but never wrong.
 *
 * <p>A breadth-first search takes a patch of vertices, and the next patch starts on the rim of the
 * latest that has one. A plain search of either kind would give long thin bands instead.
 */
public final class LocalityOrder {
  private static final int PATCH = 64;

  private final VertexIds vertices;
  private final Adjacency successors;
  private final Adjacency predecessors;
  private final IntArrayList order;
  private final IntArrayList rim = new IntArrayList();
  private final BitSet listed;
  private int scanned;
  private int patchEnd;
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
      if (scanned == order.size() && !startPatch()) {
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

  private boolean startPatch() {
    while (!rim.isEmpty() && listed.get(rim.topInt())) {
      rim.popInt();
    }
    if (rim.isEmpty()) {
      nextSeed = listed.nextClearBit(nextSeed);
      if (nextSeed >= vertices.limit()) {
        return false;
      }
    }
    patchEnd = order.size() + PATCH;
    list(rim.isEmpty() ? nextSeed : rim.popInt());
    return true;
  }

  private void scan(Adjacency rows, int vertex) {
    int[] row = rows.row(vertex);
    int offset = rows.offset(vertex);
    for (int i = 0, degree = rows.degree(vertex); i < degree; i++) {
      if (!listed.get(row[offset + i])) {
        if (order.size() < patchEnd) {
          list(row[offset + i]);
        } else {
          rim.add(row[offset + i]);
        }
      }
    }
  }

  private void list(int vertex) {
    listed.set(vertex);
    order.add(vertex);
  }
}
