package dev.linchpin.core.internal.groups;

import java.util.Arrays;

/** All vertices divided into numbered parts, as a search of the whole graph finds them. */
public final class StaticPartition {
  private final int[] partOf;

  // Each part's size, then its head.
  private int[] fields = {};
  private int parts;
  private int limit;

  /** Has no part yet. */
  public StaticPartition(int vertexCapacity) {
    partOf = new int[vertexCapacity];
  }

  /** Forgets all parts. Every vertex below the limit must then be {@link #put} somewhere. */
  public void begin(int vertexLimit) {
    limit = vertexLimit;
    parts = 0;
  }

  /** The part may be {@link Partition#NONE}, or one that is yet to be added. */
  public void put(int vertex, int part) {
    partOf[vertex] = part;
  }

  /** Appends a part, with the vertex that it hangs from. */
  public void addPart(int size, int head) {
    if (2 * parts == fields.length) {
      fields = Arrays.copyOf(fields, 2 * Math.min(4 * parts + 1, partOf.length));
    }
    fields[2 * parts] = size;
    fields[2 * parts++ + 1] = head;
  }

  /** The number of parts. */
  public int parts() {
    return parts;
  }

  int head(int part) {
    return fields[2 * part + 1];
  }

  int size(int part) {
    return fields[2 * part];
  }

  int vertexLimit() {
    return limit;
  }

  int partOf(int vertex) {
    return partOf[vertex];
  }
}
