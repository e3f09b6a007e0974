package dev.linchpin.core.internal.algorithm.msf;

import dev.linchpin.core.internal.adjacency.VertexIds;

/** The total order of links: by weight, then by the smaller id of their ends, then the larger. */
final class LinkOrder {
  private LinkOrder() {}

  /** Compares the link {@code a b} with the link {@code c d}; either end may be named first. */
  static int compare(VertexIds ids, int a, int b, double first, int c, int d, double second) {
    if (first != second) {
      return first < second ? -1 : 1;
    }
    if (a == c) {
      return ids.compare(b, d);
    }
    boolean firstAscends = ids.compare(a, b) < 0;
    boolean secondAscends = ids.compare(c, d) < 0;
    int bySmaller = ids.compare(firstAscends ? a : b, secondAscends ? c : d);
    return bySmaller != 0 ? bySmaller : ids.compare(firstAscends ? b : a, secondAscends ? d : c);
  }
}
