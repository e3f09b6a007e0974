package dev.linchpin.core;

/** What a graph keeps up to date and reports on. */
public enum Analysis {
  /** Connected components. */
  COMPONENTS,
  /** Bridges, cut vertices and blocks. */
  BICONNECTIVITY,
  /** Strongly connected components; needs a directed graph. */
  SCC,
  /** The minimum spanning forest. */
  FOREST,
  /** 2-edge-connected components: what is left connected without the bridges. */
  TWO_EDGE
}
