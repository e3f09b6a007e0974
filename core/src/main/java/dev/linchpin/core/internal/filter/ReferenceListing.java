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
 * The references and their vertices by number, and their stored form. Valid until the next window.
 *
 * <pre>
 * the count of vertices; each one's id and until
 * the count of references; each one's ends by position, weight (with FOREST), until, and source's part
 * </pre>
 */
public final class ReferenceListing {
  private final EdgeReferences references;
  private final ReferencedVertices vertices;
  private final ReferenceSource source;

  private final BitSet unused;
  // Of the vertices that are being written, and otherwise NONE.
  private final int[] positions;

  ReferenceListing(ReferenceSource source) {
    this.source = source;
    references = source.references;
    vertices = references.vertices;
    unused = references.unused();
    positions = Scratch.filled(vertices.limit(), NONE);
  }

  public int vertexLimit() {
    return vertices.limit();
  }

  public int referenceLimit() {
    return references.limit();
  }

  public IntStream vertices() {
    return IntStream.range(0, vertexLimit()).filter(vertices::isPresent);
  }

  public IntStream references() {
    return IntStream.range(0, referenceLimit()).filter(reference -> !unused.get(reference));
  }

  /** The store of the vertices' ids. */
  public IdStore ids() {
    return vertices.ids();
  }

  /** A vertex's id in that store. */
  public int ref(int vertex) {
    return vertices.ref(vertex);
  }

  /** The vertex at a reference's end 0 or 1. */
  public int end(int reference, int which) {
    return vertices.vertexAt(2 * reference + which);
  }

  /** The {@link IdStore#fingerprint} of a reference's edge id, if the graph has edge ids. */
  public OptionalLong edgeIdFingerprint(int reference, long seed) {
    return source instanceof EdgeIds named
        ? OptionalLong.of(named.fingerprint(reference, seed))
        : OptionalLong.empty();
  }

  /** The time by which a reference expires, or {@code NO_TIME}. */
  public long time(int reference) {
    return source.timeOf(reference);
  }

  /** When a reference's interval ends, or {@code NO_TIME}. */
  public long until(int reference) {
    return references.until(reference);
  }

  /** Gives the edge ids, if the graph has those. */
  public void list(GraphRows rows) {
    if (source instanceof EdgeIds named) {
      references()
          .forEach(
              reference ->
                  rows.edgeId(
                      named.idOf(reference),
                      ids(),
                      ref(end(reference, 0)),
                      ref(end(reference, 1)),
                      new PlainEdge(1, references.weight(reference), time(reference)),
                      until(reference)));
    }
  }

  /** Writes all there is. */
  public void write(BinaryWriter out) {
    write(IntArrayList.toList(vertices()), IntArrayList.toList(references()), out);
  }

  /** Writes some vertices and references. Any other end is added to the list, and has no until. */
  public void write(IntArrayList someVertices, IntArrayList someReferences, BinaryWriter out) {
    int own = someVertices.size();
    for (int position = 0; position < own; position++) {
      positions[someVertices.getInt(position)] = position;
    }
    for (int i = 0; i < 2 * someReferences.size(); i++) {
      int end = end(someReferences.getInt(i / 2), i % 2);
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
    out.writeUnsigned(someReferences.size());
    for (int i = 0; i < someReferences.size(); i++) {
      int reference = someReferences.getInt(i);
      out.writeUnsigned(positions[end(reference, 0)]);
      out.writeUnsigned(positions[end(reference, 1)]);
      if (source.options.weighted()) {
        out.writeDouble(references.weight(reference));
      }
      out.writeOptional(until(reference), NO_TIME);
      source.write(reference, out);
    }
    someVertices.forEach((int vertex) -> positions[vertex] = NONE);
  }

  static void read(BinaryReader in, ReferenceSource source) {
    EdgeReferences references = source.references;
    IdStore id = new IdStore();
    IntArrayList numbers = new IntArrayList();
    for (int left = in.readCount(); left > 0; left--) {
      id.clear();
      int vertex = references.vertices.number(id, id.read(/* tagged= */ true, in));
      numbers.add(vertex);
      long until = in.readOptional(NO_TIME);
      if (until != NO_TIME) {
        references.vertices.setUntil(vertex, until);
      }
    }
    IntArrayList read = new IntArrayList();
    for (int left = in.readCount(); left > 0; left--) {
      int from = numbers.getInt(in.readBelow(numbers.size()));
      int to = numbers.getInt(in.readBelow(numbers.size()));
      int reference =
          references.addWithoutCopy(
              references.edge(from, to), source.options.weighted() ? in.readDouble() : 1);
      references.setUntil(reference, in.readOptional(NO_TIME));
      source.read(reference, in);
      read.add(reference);
    }
    read.forEach((int reference) -> source.afterReading(reference));
    references.vertices.dropUnused(vertex -> {});
  }
}
