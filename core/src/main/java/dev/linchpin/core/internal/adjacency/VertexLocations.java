package dev.linchpin.core.internal.adjacency;

/**
 * Where the vertex with some id is, as an int. A vertex of the {@link Graph} has its number for a
 * location. The others have negative locations.
 */
public final class VertexLocations {
  /** The location of an id that no vertex has. */
  public static final int NONE = -1;

  private VertexLocations() {}

  /** The location of all vertices of the small component at this address, which is below 2^30. */
  public static int small(int address) {
    return -2 - 2 * address;
  }

  /** The location of a window's n-th new vertex, until it is given a lasting one. */
  public static int newVertex(int index) {
    return -3 - 2 * index;
  }

  /** Whether the location is a small component. */
  public static boolean isSmall(int location) {
    return location < 0 && (location & 1) == 0;
  }

  /** The address of a small location, or the index of a new vertex's. */
  public static int indexOf(int location) {
    return (-2 - location) >> 1;
  }
}
