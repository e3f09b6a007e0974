package dev.linchpin.benchmarks.baseline;

import dev.linchpin.core.Summary;

/** What the baselines and the library must agree on. A block has three or more vertices. */
public record Counts(
    long edges, int components, int largestComponent, int blocks, int bridges, int cutVertices) {
  /** The library's counts, with the vertices that it has not yet seen as lone ones. */
  public static Counts of(Summary summary, int vertices) {
    return new Counts(
        summary.edges(),
        summary.components() + vertices - summary.vertices(),
        Math.max(1, summary.largestComponent()),
        summary.blocks(),
        summary.bridges(),
        summary.cutVertices());
  }
}
