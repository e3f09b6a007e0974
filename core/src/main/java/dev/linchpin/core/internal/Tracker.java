package dev.linchpin.core.internal;

import dev.linchpin.core.internal.change.BinaryReader;
import dev.linchpin.core.internal.change.BinaryWriter;
import dev.linchpin.core.internal.graph.Delta;
import java.util.function.IntUnaryOperator;

/** Turns what a {@link Structure} changed into events, and keeps the counts and ids they need. */
public interface Tracker {
  /** Runs before the structures see a window, or a restored graph, whose vertices are all new. */
  void open(Delta delta);

  /** Reports the window's net difference. Removed vertices still have their ids. */
  void close(Delta delta, Events events);

  /** Reports the whole present state, as if it had come from nothing. */
  void describe(Events events);

  /** Writes what the graph does not determine; {@code position} renumbers vertices. */
  void save(BinaryWriter out, IntUnaryOperator position);

  /** Reads what {@link #save} wrote, after the restored graph's window was closed. */
  void restore(BinaryReader in);

  long estimatedBytes();
}
