package dev.linchpin.core.internal.groups;

/** Disjoint groups of vertices, to read. Each has a label and a list; -1 stands for none. */
public interface PartitionView {
  /** Every label is below this. One that is not in use has the size 0. */
  int labelLimit();

  /** The label of the vertex's group. */
  int groupOf(int vertex);

  /** How many vertices the group has. */
  int size(int group);

  /** The vertex that begins the group's list. */
  int first(int group);

  /** The vertex after this one in its group's list. */
  int next(int vertex);
}
