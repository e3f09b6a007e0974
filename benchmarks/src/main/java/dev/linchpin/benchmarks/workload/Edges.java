package dev.linchpin.benchmarks.workload;

/** An edge packed in a long. */
public final class Edges {
  private Edges() {}

  /** An edge with its direction. */
  public static long arc(int source, int target) {
    return (long) source << 32 | target;
  }

  /** The same value for both orders of the ends. */
  static long link(int u, int v) {
    return arc(Math.min(u, v), Math.max(u, v));
  }

  static long of(int source, int target, boolean directed) {
    return directed ? arc(source, target) : link(source, target);
  }

  /** The first end. */
  public static int source(long edge) {
    return (int) (edge >>> 32);
  }

  /** The second end. */
  public static int target(long edge) {
    return (int) edge;
  }

  /** A weight from 1 to a million that looks random, and is always the same for one edge. */
  public static double weight(long edge) {
    long mixed = (edge ^ (edge >>> 29)) * 0x9E3779B97F4A7C15L;
    return 1 + (((mixed ^ (mixed >>> 32)) * 0xBF58476D1CE4E5B9L) >>> 1) % 1_000_000;
  }
}
