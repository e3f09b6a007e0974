package dev.linchpin.core.internal.algorithm.components.cluster;

/**
 * Every edge is filed in one of 64 slots, so that a set of slots is one word. A level's own number
 * is a slot; each level has a second one for forests that file their tree edges apart.
 */
final class LevelSlots {
  /** Above every level. */
  static final int LEVELS = 32;

  private LevelSlots() {}

  /** The slot of a level's tree edges. */
  static int ofTreeEdges(int level) {
    return LEVELS + level;
  }

  /** The level of either kind of slot. */
  static int levelOf(int slot) {
    return slot & (LEVELS - 1);
  }

  /** A set of slots, as bits, with this one alone. */
  static long only(int slot) {
    return 1L << slot;
  }

  /** The levels from {@code from} up to, but without, {@code to}. */
  static long range(int from, int to) {
    return (1L << to) - (1L << from);
  }

  /** The lowest level whose clusters may have this many vertices. */
  static int levelFor(int size) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(size - 1);
  }
}
