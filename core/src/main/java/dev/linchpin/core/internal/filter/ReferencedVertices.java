package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.util.Prefetch;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The vertices that have a reference at them or an interval of their own, with numbers apart from
 * the graph's. Each lists the ends of its references. Reference r has the ends 2r and 2r + 1.
 */
final class ReferencedVertices extends VertexIds {
  private final IntArrayList firstEnds = new IntArrayList();
  private final IntArrayList perhapsUnused = new IntArrayList();
  private final Int2LongOpenHashMap untils = new Int2LongOpenHashMap(0);
  private int[] vertexAt = {};
  private int[] nextEnd = {};
  private int[] previousEnd = {};

  ReferencedVertices() {
    untils.defaultReturnValue(NO_TIME);
  }

  /** Reads what a change at the vertex will, for {@link Prefetch}. */
  int prefetchVertex(int vertex) {
    return vertex == NONE ? 0 : ref(vertex) + firstEnds.getInt(vertex);
  }

  /** The same for a reference's ends. */
  int prefetchEnds(int reference) {
    return vertexAt[2 * reference] + nextEnd[2 * reference] + previousEnd[2 * reference];
  }

  /** The number of an id of another store, or {@code NONE}. */
  int find(IdStore from, int ref) {
    return directory().find(from, ref).location();
  }

  /** The number of an id of another store, which lasts at least until {@link #dropUnused}. */
  int number(IdStore from, int ref) {
    VertexDirectory.Found found = directory().findOrAdd(from, ref, VertexLocations.newVertex(0));
    if (found.location() >= 0) {
      return found.location();
    }
    int vertex = add(found.ref());
    if (vertex == firstEnds.size()) {
      firstEnds.add(NONE);
    }
    perhapsUnused.add(vertex);
    return vertex;
  }

  /** When the vertex's own intervals end; {@code NO_TIME} if it has none. */
  long until(int vertex) {
    return untils.get(vertex);
  }

  boolean hasUntils() {
    return !untils.isEmpty();
  }

  void setUntil(int vertex, long until) {
    if (until == NO_TIME) {
      untils.remove(vertex);
      perhapsUnused.add(vertex);
    } else {
      untils.put(vertex, until);
    }
  }

  /** Any reference at the vertex, or {@code NONE}. */
  int anyReference(int vertex) {
    return firstEnds.getInt(vertex) >> 1;
  }

  void forEachReference(int vertex, IntConsumer action) {
    for (int end = firstEnds.getInt(vertex); end != NONE; end = nextEnd[end]) {
      action.accept(end >> 1);
    }
  }

  int vertexAt(int end) {
    return vertexAt[end];
  }

  void grow(int references) {
    vertexAt = Arrays.copyOf(vertexAt, Math.multiplyExact(2, references));
    nextEnd = Arrays.copyOf(nextEnd, vertexAt.length);
    previousEnd = Arrays.copyOf(previousEnd, vertexAt.length);
  }

  void attach(int end, int vertex) {
    int next = firstEnds.set(vertex, end);
    vertexAt[end] = vertex;
    nextEnd[end] = next;
    previousEnd[end] = NONE;
    if (next != NONE) {
      previousEnd[next] = end;
    }
  }

  void detach(int end) {
    int next = nextEnd[end];
    int previous = previousEnd[end];
    if (next != NONE) {
      previousEnd[next] = previous;
    }
    if (previous != NONE) {
      nextEnd[previous] = next;
    } else {
      firstEnds.set(vertexAt[end], next);
      perhapsUnused.add(vertexAt[end]);
    }
  }

  /** Forgets the vertices that nothing needs any more, and names each while it still has its id. */
  void dropUnused(IntConsumer going) {
    for (int i = 0; i < perhapsUnused.size(); i++) {
      int vertex = perhapsUnused.getInt(i);
      if (isPresent(vertex) && firstEnds.getInt(vertex) == NONE && !untils.containsKey(vertex)) {
        going.accept(vertex);
        remove(vertex);
      }
    }
    Scratch.clear(perhapsUnused);
  }

  long bytes() {
    return estimatedBytes() + 5L * firstEnds.size() + 24L * untils.size() + 12L * vertexAt.length;
  }
}
