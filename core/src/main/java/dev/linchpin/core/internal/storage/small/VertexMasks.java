package dev.linchpin.core.internal.storage.small;

/** Sets of a {@link SmallGraph}'s vertices, as the bits of an int. */
final class VertexMasks {
  private VertexMasks() {}

  static int of(int vertex) {
    return 1 << vertex;
  }

  /** The first so many vertices. */
  static int upTo(int count) {
    return (int) ((1L << count) - 1);
  }

  /** The vertices after this one. */
  static int above(int vertex) {
    return -2 << vertex;
  }

  static boolean has(int set, int vertex) {
    return (set >>> vertex & 1) != 0;
  }

  static int size(int set) {
    return Integer.bitCount(set);
  }

  static int first(int set) {
    return Integer.numberOfTrailingZeros(set);
  }

  static int withoutFirst(int set) {
    return set & (set - 1);
  }

  /** How many of the set's vertices come before this one. */
  static int rank(int set, int vertex) {
    return Integer.bitCount(set & (of(vertex) - 1));
  }

  /** Whether, of two different sets, the first has the first vertex that is not in both. */
  static boolean precedes(int a, int b) {
    return (a & Integer.lowestOneBit(a ^ b)) != 0;
  }

  /** A subset, with each vertex numbered by its {@link #rank} in the whole. */
  static int within(int subset, int whole) {
    if ((whole & (whole + 1)) == 0) {
      return subset;
    }
    int ranks = 0;
    for (int left = subset; left != 0; left = withoutFirst(left)) {
      ranks |= of(rank(whole, first(left)));
    }
    return ranks;
  }

  /** The set with each vertex under its new number. */
  static int renumbered(int set, int[] numbers) {
    int renumbered = 0;
    for (int left = set; left != 0; left = withoutFirst(left)) {
      renumbered |= of(numbers[first(left)]);
    }
    return renumbered;
  }
}
