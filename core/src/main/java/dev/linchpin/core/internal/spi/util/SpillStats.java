package dev.linchpin.core.internal.spi.util;

/**
 * What of a graph is spilled.
 *
 * @param components those that one record holds count as one
 * @param bytes the length of their records
 * @param loads how many components have been loaded since the graph was made or read
 * @param spills how many have been spilled since then
 * @param rounds how often some were
 */
public record SpillStats(
    int vertices, int components, long bytes, long loads, long spills, long rounds) {
  /** Of a graph that has never been spilled. */
  public static final SpillStats NONE = new SpillStats(0, 0, 0, 0, 0, 0);
}
