package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.internal.adjacency.VertexLocations.NONE;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.expiry.Expiry;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.Prefetch;
import dev.linchpin.core.internal.util.Scratch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;

/**
 * The references of all edges, by number, and the plain changes that keep the graph in step with
 * them. An edge is a key of two {@link ReferencedVertices}. The graph gets no time for such an
 * edge, since what expires is the references.
 */
final class EdgeReferences {
  /** No edge has this key. */
  static final long NO_EDGE = -1;

  final ReferencedVertices vertices = new ReferencedVertices();

  private final GraphOptions options;
  private final PairingHeaps heaps =
      new PairingHeaps((a, b) -> Double.compare(weight(a), weight(b)));
  private final Long2IntOpenHashMap lightest = new Long2IntOpenHashMap(0);
  private final Expiry untils = new Expiry();
  private final IntArrayList free = new IntArrayList();
  private ChangeColumns plain = new ChangeColumns();
  // Empty unless an analysis reads them.
  private double[] weights = {};
  private int limit;
  private int capacity;

  EdgeReferences(GraphOptions options) {
    this.options = options;
    lightest.defaultReturnValue(NONE);
  }

  /** A reference's key in an {@link Expiry}, which has no key 0. */
  static long keyOf(int reference) {
    return reference + 1L;
  }

  /** Gives each reference that is older than the limit to a consumer, which must release it. */
  static void takeBefore(Expiry times, long limit, IntConsumer release) {
    times.takeBefore(limit, key -> release.accept((int) (key - 1)));
  }

  long edge(int source, int target) {
    return options.directed() ? EdgeList.key(source, target) : EdgeList.linkKey(source, target);
  }

  /** The edge between two ids of another store; {@link #NO_EDGE} if one has no number. */
  long findEdge(IdStore ids, int sourceRef, int targetRef) {
    int source = vertices.find(ids, sourceRef);
    int target = vertices.find(ids, targetRef);
    return source == NONE || target == NONE ? NO_EDGE : edge(source, target);
  }

  static boolean isLoop(long edge) {
    return EdgeList.sourceOf(edge) == EdgeList.targetOf(edge);
  }

  long edgeOf(int reference) {
    return EdgeList.key(vertices.vertexAt(2 * reference), vertices.vertexAt(2 * reference + 1));
  }

  boolean isReferenced(long edge) {
    return lightest.containsKey(edge);
  }

  /** Reads what the reference's release will, for {@link Prefetch}. */
  int prefetch(int reference) {
    return reference == NONE ? 0 : vertices.prefetchEnds(reference) + heaps.prefetch(reference);
  }

  /** The edge's reference of the least weight, or {@code NONE}. */
  int lightest(long edge) {
    return lightest.get(edge);
  }

  IntArrayList of(long edge) {
    return heaps.list(lightest.get(edge));
  }

  double weight(int reference) {
    return weights.length == 0 ? 1 : weights[reference];
  }

  /** {@code NO_TIME} for a reference that lasts. */
  long until(int reference) {
    return untils.timeOf(keyOf(reference));
  }

  boolean hasUntils() {
    return untils.oldest() != NO_TIME;
  }

  void setUntil(int reference, long until) {
    untils.set(keyOf(reference), until);
  }

  /** Gives each reference that has ended by this time to a consumer, which must release it. */
  void takeEndedBy(long time, IntConsumer release) {
    takeBefore(untils, time + 1, release);
  }

  /** A new reference, and one more copy of its edge. */
  int add(long edge, double weight) {
    int reference = addWithoutCopy(edge, weight);
    addCopy(edge);
    return reference;
  }

  /** A new reference for a copy that the graph has already. */
  int addWithoutCopy(long edge, double weight) {
    int reference = free.isEmpty() ? limit++ : free.popInt();
    if (limit > capacity) {
      capacity = Scratch.larger(capacity, limit);
      heaps.grow(capacity);
      weights = Arrays.copyOf(weights, options.weighted() ? capacity : 0);
      vertices.grow(capacity);
    }
    vertices.attach(2 * reference, EdgeList.sourceOf(edge));
    vertices.attach(2 * reference + 1, EdgeList.targetOf(edge));
    if (weights.length > 0) {
      weights[reference] = weight;
    }
    lightest.put(edge, heaps.add(lightest.get(edge), reference));
    return reference;
  }

  void release(int reference) {
    long edge = edgeOf(reference);
    int rootBefore = lightest.remove(edge);
    int root = heaps.remove(rootBefore, reference);
    vertices.detach(2 * reference);
    vertices.detach(2 * reference + 1);
    setUntil(reference, NO_TIME);
    free.add(reference);
    if (root == NONE || options.parallelEdges()) {
      removeCopy(edge);
    }
    if (root == NONE) {
      return;
    }
    lightest.put(edge, root);
    if (weight(root) != weight(rootBefore)) {
      // Only an add sets a weight.
      addCopy(edge);
      if (options.parallelEdges()) {
        removeCopy(edge);
      }
    }
  }

  /** Of an edge that has a reference. */
  void addCopy(long edge) {
    emit(Op.ADD, edge, options.weighted() ? weight(lightest.get(edge)) : 1);
  }

  void removeCopy(long edge) {
    emit(Op.REMOVE, edge, 1);
  }

  void removeVertex(int vertex) {
    emit(Op.REMOVE_VERTEX, EdgeList.key(vertex, vertex), 1);
  }

  /** Passes a change on as it is, less its id and until. */
  void pass(ChangeColumns changes, int row) {
    plain.append(
        changes.op(row),
        changes.ids(),
        changes.sources().ref(row),
        changes.targets().ref(row),
        changes.weight(row),
        changes.time(row));
  }

  /** The plain changes since the last call. */
  ChangeColumns takePlain() {
    ChangeColumns taken = plain;
    plain = new ChangeColumns();
    return taken;
  }

  /** Every number is below this. */
  int limit() {
    return limit;
  }

  BitSet unused() {
    BitSet unused = new BitSet(limit);
    free.forEach((int reference) -> unused.set(reference));
    return unused;
  }

  long work() {
    return heaps.work;
  }

  long bytes() {
    return vertices.bytes()
        + heaps.bytes()
        + 8L * weights.length
        + 24L * lightest.size()
        + untils.estimatedBytes();
  }

  private void emit(Op op, long edge, double weight) {
    int source = vertices.ref(EdgeList.sourceOf(edge));
    int target = vertices.ref(EdgeList.targetOf(edge));
    plain.append(op, vertices.ids(), source, target, weight, NO_TIME);
  }
}
