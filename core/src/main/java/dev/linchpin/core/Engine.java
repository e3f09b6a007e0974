package dev.linchpin.core;

/** The structure behind {@link Analysis#COMPONENTS}. Every engine gives the same events. */
public enum Engine {
  /** Chooses by counted work, and changes its choice when the graph changes character. */
  AUTO,
  /** Shallow spanning trees: fastest on social graphs, slow on grids and roads. */
  ROOTED_FOREST,
  /** Polylogarithmic amortized time on every graph. */
  CLUSTER_FOREST,
  /** A reference engine: the cluster forest with batch updates that several threads share. */
  BLOCKED_CLUSTER_FOREST
}
