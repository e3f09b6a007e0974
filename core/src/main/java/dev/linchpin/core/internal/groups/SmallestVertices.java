package dev.linchpin.core.internal.groups;

/**
 * Names the groups of now by their smallest vertices, which decide ties and the order of fresh ids.
 * Groups are known by their index among the touched, and names are pairs of vertices.
 */
public interface SmallestVertices {
  /** Takes time in proportion to the group's size. */
  long pairOf(int group);
}
