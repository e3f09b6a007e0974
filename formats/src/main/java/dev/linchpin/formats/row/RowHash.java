package dev.linchpin.formats.row;

import dev.linchpin.formats.reading.Role;
import it.unimi.dsi.fastutil.HashCommon;

/** 64 bits that stand for some of a row's values, so that many rows can be remembered. */
public final class RowHash {
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

  private RowHash() {}

  /** Of the graph, the source and the target. */
  public static long ofEdge(Row row, Layout layout) {
    return with(
        with(with(1, row, layout, Role.GRAPH), row, layout, Role.SOURCE), row, layout, Role.TARGET);
  }

  /** Of the same edge in the other direction. */
  public static long ofReverse(Row row, Layout layout) {
    return with(
        with(with(1, row, layout, Role.GRAPH), row, layout, Role.TARGET), row, layout, Role.SOURCE);
  }

  /** Of one text. */
  public static long of(String text) {
    return with(1, text);
  }

  /** Of some bytes. */
  public static long of(byte[] bytes) {
    long hash = bytes.length;
    for (byte each : bytes) {
      hash = step(hash, each);
    }
    return HashCommon.murmurHash3(hash);
  }

  /** Of what a hash stands for, and then a text. */
  public static long with(long start, String text) {
    long hash = step(start, text.length());
    for (int i = 0; i < text.length(); i++) {
      hash = step(hash, text.charAt(i));
    }
    return HashCommon.murmurHash3(hash);
  }

  private static long with(long start, Row row, Layout layout, Role role) {
    int[] parts = layout.parts(role);
    if (parts == null) {
      return with(start, row.text(layout.get(role)));
    }
    long hash = start;
    for (int column : parts) {
      hash = with(hash, row.text(column));
    }
    return hash;
  }

  private static long step(long hash, int value) {
    return Long.rotateLeft((hash + value) * MULTIPLIER, 29);
  }
}
