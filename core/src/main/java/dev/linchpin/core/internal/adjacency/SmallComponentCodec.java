package dev.linchpin.core.internal.adjacency;

import dev.linchpin.core.internal.spi.util.BinaryWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/** The part of a snapshot that comes from packed components, or goes to them. */
public interface SmallComponentCodec {
  /** Appends the ref of every packed vertex to those of the numbered ones. */
  void listRefs(IntArrayList refs);

  /** Writes their edges, in the same order. */
  void writeEdges(BinaryWriter out);

  /**
   * Packs the components that are small enough, which moves their vertices in the directory.
   *
   * @param refs the vertices, by position
   * @param edges between positions, sorted by source
   * @param copies for each edge, or empty if the graph has no parallel edges
   * @param barred the positions whose components may not be packed; it is changed
   */
  void pack(int[] refs, EdgeList edges, IntArrayList copies, BitSet barred);
}
