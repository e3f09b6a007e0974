package dev.linchpin.core.internal.concurrent;

/** The ids of a vertex's groups. An undirected graph has {@link #NONE} for the second. */
record VertexGroups(long component, long scc) {
  static final long NONE = -1;
  static final VertexGroups ABSENT = new VertexGroups(NONE, NONE);

  boolean isAbsent() {
    return component == NONE;
  }
}
