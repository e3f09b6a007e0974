package dev.linchpin.core;

/** The structure behind {@link Analysis#BICONNECTIVITY}. Every engine gives the same events. */
public enum BlockEngine {
  /** Ear orders or path searches, whichever does less counted work on the graph as it is. */
  AUTO,
  /** A reference engine: walks the fundamental cycle of every changed edge, in parallel. */
  CYCLE_WALKS,
  /** Keeps an order that proves each block biconnected: fastest on social graphs. */
  EAR_ORDER,
  /** Looks for two disjoint paths around each removed edge: fastest on roads and grids. */
  PATH_SEARCH
}
