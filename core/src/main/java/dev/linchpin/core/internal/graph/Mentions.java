package dev.linchpin.core.internal.graph;

import static dev.linchpin.core.internal.graph.VertexIds.NONE;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.core.internal.change.IdColumn;
import dev.linchpin.core.internal.util.Scratch;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.internal.util.Workers;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;

/**
 * A window's mentions of edges, over vertex numbers: first its changes, in order, then the edges
 * that it removes without naming them. The mentions of one edge are chained in order.
 */
final class Mentions {
  private static final int CHANGES_WORTH_THREADS = 2048;
  private static final int BULK = 50_000;

  private final VertexIds vertices;
  private final boolean directed;
  private final Workers workers;
  private final Tuning tuning;
  private int[] sources = {};
  private int[] targets = {};
  private int[] nextOfEdge = {};
  private boolean[] firstOfEdge = {};
  private int size;

  Mentions(VertexIds vertices, boolean directed, Workers workers, Tuning tuning) {
    this.vertices = vertices;
    this.directed = directed;
    this.workers = workers;
    this.tuning = tuning;
  }

  int size() {
    return size;
  }

  /** {@code NONE} for a vertex that neither existed nor is added. */
  int source(int mention) {
    return sources[mention];
  }

  int target(int mention) {
    return targets[mention];
  }

  /** False too for a mention that is no edge: a vertex change, a loop, or an unknown end. */
  boolean isFirstOfEdge(int mention) {
    return firstOfEdge[mention];
  }

  int nextOfEdge(int mention) {
    return nextOfEdge[mention];
  }

  long key(int mention) {
    int source = sources[mention];
    int target = targets[mention];
    return directed ? EdgeList.key(source, target) : EdgeList.linkKey(source, target);
  }

  /** Numbers the changes' vertices, creating those that some change adds. */
  void resolve(ChangeColumns changes, IntArrayList created) {
    size = changes.size();
    sources = Scratch.reuse(sources, size);
    targets = Scratch.reuse(targets, size);
    lookUp(changes);
    if (size >= BULK && size > vertices.count() / 2) {
      createInIdOrder(changes, created);
      lookUp(changes);
    }
    for (int i = 0; i < size; i++) {
      if (sources[i] == NONE || targets[i] == NONE) {
        boolean adds = adds(changes.op(i));
        sources[i] = find(changes.sources(), i, adds, created);
        targets[i] = find(changes.targets(), i, adds, created);
      }
    }
  }

  void append(int source, int target) {
    if (size == Math.min(sources.length, targets.length)) {
      sources = Arrays.copyOf(sources, 2 * size + 2);
      targets = Arrays.copyOf(targets, 2 * size + 2);
    }
    sources[size] = source;
    targets[size++] = target;
  }

  void chain() {
    nextOfEdge = Scratch.reuse(nextOfEdge, size);
    if (firstOfEdge.length < size) {
      firstOfEdge = new boolean[nextOfEdge.length];
    }
    for (int i = 0; i < size; i++) {
      firstOfEdge[i] = sources[i] != targets[i] && sources[i] != NONE && targets[i] != NONE;
    }
    Arrays.fill(nextOfEdge, 0, size, NONE);
    if (size > 1) {
      int parts = size > tuning.grain(2 * CHANGES_WORTH_THREADS) ? workers.threads() : 1;
      workers.forEach(parts, part -> chainPart(part, parts));
    }
  }

  void release() {
    if (sources.length > Scratch.KEPT) {
      sources = new int[0];
      targets = new int[0];
      nextOfEdge = new int[0];
      firstOfEdge = new boolean[0];
    }
  }

  static boolean adds(Op op) {
    return op == Op.ADD || op == Op.ADD_VERTEX;
  }

  private void lookUp(ChangeColumns changes) {
    workers.forEachRange(
        size,
        tuning.grain(2 * CHANGES_WORTH_THREADS),
        (worker, from, to) -> {
          vertices.findAll(changes.sources(), from, to, sources);
          vertices.findAll(changes.targets(), from, to, targets);
        });
  }

  /** Near ids are often near in the graph, so a bulk load gives them near numbers. */
  private void createInIdOrder(ChangeColumns changes, IntArrayList created) {
    LongOpenHashSet unknown = new LongOpenHashSet();
    for (int i = 0; i < size; i++) {
      if (adds(changes.op(i))) {
        if (sources[i] == NONE && changes.sources().text(i) == null) {
          unknown.add(changes.sources().number(i));
        }
        if (targets[i] == NONE && changes.targets().text(i) == null) {
          unknown.add(changes.targets().number(i));
        }
      }
    }
    long[] ids = unknown.toLongArray();
    LongArrays.radixSort(ids);
    for (long id : ids) {
      created.add(vertices.add(id));
    }
  }

  private int find(IdColumn ids, int index, boolean create, IntArrayList created) {
    int vertex = vertices.find(ids, index);
    if (vertex == NONE && create) {
      vertex = vertices.add(ids, index);
      created.add(vertex);
    }
    return vertex;
  }

  /** Chains the edges whose hash falls to this part, through a table of their latest mentions. */
  private void chainPart(int part, int parts) {
    int[] own = new int[size + 1];
    int count = 0;
    for (int i = 0; i < size; i++) {
      int owner = (int) ((((key(i) * 0xD6E8FEB86659FD93L) >>> 48) * parts) >>> 16);
      own[count] = i;
      count += ((owner ^ part) - 1) >>> 31;
    }
    int[] latest = new int[HashCommon.arraySize(count, count > Scratch.KEPT ? 0.6f : 0.3f)];
    int mask = latest.length - 1;
    for (int k = 0; k < count; k++) {
      int mention = own[k];
      if (firstOfEdge[mention]) {
        long key = key(mention);
        int slot = (int) HashCommon.mix(key) & mask;
        while (latest[slot] != 0 && key(latest[slot] - 1) != key) {
          slot = (slot + 1) & mask;
        }
        if (latest[slot] != 0) {
          nextOfEdge[latest[slot] - 1] = mention;
          firstOfEdge[mention] = false;
        }
        latest[slot] = mention + 1;
      }
    }
  }
}
