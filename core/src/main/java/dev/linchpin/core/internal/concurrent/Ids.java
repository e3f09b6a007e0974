package dev.linchpin.core.internal.concurrent;

/** The ids of a vertex's groups. An undirected graph has {@link #NONE} for the second. */
record Ids(long component, long scc) {
  static final long NONE = -1;
  static final Ids ABSENT = new Ids(NONE, NONE);

  boolean isAbsent() {
    return component == NONE;
  }
}
