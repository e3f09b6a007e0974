package dev.linchpin.core;

/** What a change does. */
public enum Op {
  /** The edge exists, and so do its ends. A self-loop adds the vertex alone. */
  ADD,
  /** The edge is gone; its ends stay. Removing an absent edge does nothing. */
  REMOVE,
  /** The source vertex exists. */
  ADD_VERTEX,
  /** The source vertex is gone, with its edges. */
  REMOVE_VERTEX
}
