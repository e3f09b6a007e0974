package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.adjacency.GraphRows;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * The holds and their vertices by number, and their stored form. Valid until the next window.
 *
 * <pre>
 * the count of vertices; each one's id and until
 * the count of holds; each one's ends by position, weight (with FOREST), until, and holder's part
 * </pre>
 */
public final class ReferenceListing {
  private final EdgeReferences holds;
  private final ReferencedVertices vertices;
  private final ReferenceSource holders;
  private final boolean weighted;
  private final BitSet unused;
  // Of the vertices that are being written, and otherwise NONE.
  private final int[] positions;

  ReferenceListing(EdgeReferences holds, ReferenceSource holders, boolean weighted) {
    this.holds = holds;
    this.holders = holders;
    this.weighted = weighted;
    vertices = holds.vertices;
    unused = holds.unused();
    positions = Scratch.filled(vertices.limit(), NONE);
  }

  /** Every vertex's number is below this. */
  public int vertexLimit() {
    return vertices.limit();
  }

  /** Every hold's number is below this. */
  public int holdLimit() {
    return holds.limit();
  }

  /** The numbers of the vertices. */
  public IntStream vertices() {
    return IntStream.range(0, vertexLimit()).filter(vertices::isPresent);
  }

  /** The numbers of the holds. */
  public IntStream holds() {
    return IntStream.range(0, holdLimit()).filter(hold -> !unused.get(hold));
  }

  /** The store of the vertices' ids. */
  public IdStore ids() {
    return vertices.ids();
  }

  /** A vertex's id in that store. */
  public int ref(int vertex) {
    return vertices.ref(vertex);
  }

  /** The vertex at a hold's end 0 or 1. */
  public int end(int hold, int which) {
    return vertices.vertexAt(2 * hold + which);
  }

  /** The {@link IdStore#fingerprint} of a hold's edge id, if the graph has edge ids. */
  public OptionalLong edgeIdFingerprint(int hold, long seed) {
    return holders instanceof EdgeIds named
        ? OptionalLong.of(named.fingerprint(hold, seed))
        : OptionalLong.empty();
  }

  /** The time by which a hold expires, or {@code NO_TIME}. */
  public long time(int hold) {
    return holders.timeOf(hold);
  }

  /** When a hold's span ends, or {@code NO_TIME}. */
  public long until(int hold) {
    return holds.until(hold);
  }

  /** Gives the edge ids, if the graph has those. */
  public void list(GraphRows rows) {
    if (holders instanceof EdgeIds named) {
      holds()
          .forEach(
              hold ->
                  rows.edgeId(
                      named.idOf(hold),
                      ids(),
                      ref(end(hold, 0)),
                      ref(end(hold, 1)),
                      new PlainEdge(1, holds.weight(hold), time(hold)),
                      until(hold)));
    }
  }

  /** Writes all there is. */
  public void write(BinaryWriter out) {
    write(IntArrayList.toList(vertices()), IntArrayList.toList(holds()), out);
  }

  /** Writes some vertices and holds. Any other end is added to the list, and has no until. */
  public void write(IntArrayList someVertices, IntArrayList someHolds, BinaryWriter out) {
    int own = someVertices.size();
    for (int position = 0; position < own; position++) {
      positions[someVertices.getInt(position)] = position;
    }
    for (int i = 0; i < 2 * someHolds.size(); i++) {
      int end = end(someHolds.getInt(i / 2), i % 2);
      if (positions[end] == NONE) {
        positions[end] = someVertices.size();
        someVertices.add(end);
      }
    }
    out.writeUnsigned(someVertices.size());
    for (int position = 0; position < someVertices.size(); position++) {
      int vertex = someVertices.getInt(position);
      ids().write(ref(vertex), /* tagged= */ true, out);
      out.writeOptional(position < own ? vertices.until(vertex) : NO_TIME, NO_TIME);
    }
    out.writeUnsigned(someHolds.size());
    for (int i = 0; i < someHolds.size(); i++) {
      int hold = someHolds.getInt(i);
      out.writeUnsigned(positions[end(hold, 0)]);
      out.writeUnsigned(positions[end(hold, 1)]);
      if (weighted) {
        out.writeDouble(holds.weight(hold));
      }
      out.writeOptional(until(hold), NO_TIME);
      holders.write(hold, out);
    }
    someVertices.forEach((int vertex) -> positions[vertex] = NONE);
  }

  static void read(
      BinaryReader in, EdgeReferences holds, ReferenceSource holders, boolean weighted) {
    IdStore id = new IdStore();
    IntArrayList numbers = new IntArrayList();
    for (int left = in.readCount(); left > 0; left--) {
      id.clear();
      int vertex = holds.vertices.number(id, id.read(/* tagged= */ true, in));
      numbers.add(vertex);
      long until = in.readOptional(NO_TIME);
      if (until != NO_TIME) {
        holds.vertices.setUntil(vertex, until);
      }
    }
    IntArrayList read = new IntArrayList();
    for (int left = in.readCount(); left > 0; left--) {
      int source = numbers.getInt(in.readBelow(numbers.size()));
      int target = numbers.getInt(in.readBelow(numbers.size()));
      int hold = holds.adopt(holds.edge(source, target), weighted ? in.readDouble() : 1);
      holds.setUntil(hold, in.readOptional(NO_TIME));
      holders.read(hold, in);
      read.add(hold);
    }
    read.forEach((int hold) -> holders.afterReading(hold));
    holds.vertices.dropUnused();
  }
}
