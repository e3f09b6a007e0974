package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.Role;
import it.unimi.dsi.fastutil.HashCommon;

/** 64 bits that stand for some of a row's values, so that many rows can be remembered. */
public final class RowHash {
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

  private RowHash() {}

  public static long ofEdge(Row row, Layout layout) {
    return of(row, layout, Role.GRAPH, Role.SOURCE, Role.TARGET);
  }

  public static long ofReverse(Row row, Layout layout) {
    return of(row, layout, Role.GRAPH, Role.TARGET, Role.SOURCE);
  }

  /** The same for both directions, where the graph has one edge for them. */
  static long ofLink(Row row, Layout layout, ReadOptions options) {
    long edge = ofEdge(row, layout);
    return options.directed || !options.idSpaces.isEmpty()
        ? edge
        : Math.min(edge, ofReverse(row, layout));
  }

  public static long of(String text) {
    return with(1, text);
  }

  private static long of(Row row, Layout layout, Role... roles) {
    long hash = 1;
    for (Role role : roles) {
      for (int column : layout.parts(role)) {
        hash = with(hash, row.text(column));
      }
    }
    return hash;
  }

  /** Of what a hash stands for, and then a text. */
  public static long with(long start, String text) {
    long hash = Long.rotateLeft((start + text.length()) * MULTIPLIER, 29);
    for (int i = 0; i < text.length(); i++) {
      hash = Long.rotateLeft((hash + text.charAt(i)) * MULTIPLIER, 29);
    }
    return HashCommon.murmurHash3(hash);
  }
}
