package dev.linchpin.core;

/**
 * The counts of a graph. Those of an analysis that is not run are zero.
 *
 * @param edges distinct edges; in a directed graph, opposite edges count as two
 * @param blocks biconnected groups of three or more vertices
 */
public record Summary(
    int vertices,
    long edges,
    int components,
    int largestComponent,
    int blocks,
    int bridges,
    int cutVertices,
    int sccs,
    int largestScc,
    int forestEdges,
    double forestWeight) {}
