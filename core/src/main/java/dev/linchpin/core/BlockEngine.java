package dev.linchpin.core;

/** The structure behind {@link Analysis#BICONNECTIVITY}. Every engine gives the same events. */
public enum BlockEngine {
  /** The engine that is fastest on most graphs. */
  AUTO,
  /** Walks the fundamental cycle of every changed edge in a spanning forest, in parallel. */
  CYCLE_WALKS,
  /** Keeps each block's vertices in an order that proves it biconnected, and mends it locally. */
  EAR_ORDER
}
