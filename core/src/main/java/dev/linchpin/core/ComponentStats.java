package dev.linchpin.core;

/**
 * The counts of one connected component. Those of biconnectivity are zero unless it is run.
 *
 * @param id the id that events use
 * @param edges distinct edges; in a directed graph, opposite edges count as two
 */
public record ComponentStats(long id, int size, long edges, int bridges, int cutVertices) {}
