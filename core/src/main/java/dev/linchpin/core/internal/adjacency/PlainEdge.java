package dev.linchpin.core.internal.adjacency;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;

/**
 * What a graph keeps of an edge.
 *
 * @param copies 0 if there is no such edge
 */
public record PlainEdge(int copies, double weight, long time) {
  /** Stands for no edge. */
  public static final PlainEdge NONE = bare(0);

  /** Looks edges up, wherever their components are kept. */
  @FunctionalInterface
  public interface Finder {
    /** The edge between two ids of a store. */
    PlainEdge find(IdStore ids, int source, int target);
  }

  /** An edge of a graph that keeps no weights and no times. */
  public static PlainEdge bare(int copies) {
    return new PlainEdge(copies, 1, ChangeColumns.NO_TIME);
  }

  /** Writes those of its weight, copies and time that a graph with these options keeps. */
  public void write(GraphOptions options, BinaryWriter out) {
    if (options.weighted()) {
      out.writeDouble(weight);
    }
    if (options.parallelEdges()) {
      out.writeUnsigned(copies);
    }
    if (options.expiry()) {
      out.writeOptional(time, ChangeColumns.NO_TIME);
    }
  }

  /** Reads what {@link #write} wrote. */
  public static PlainEdge read(GraphOptions options, BinaryReader in) {
    double weight = options.weighted() ? in.readDouble() : 1;
    int copies = options.parallelEdges() ? in.readCount() : 1;
    long time = options.expiry() ? in.readOptional(ChangeColumns.NO_TIME) : ChangeColumns.NO_TIME;
    return new PlainEdge(copies, weight, time);
  }
}
