package dev.linchpin.core.internal.spi.sharding;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.Graph;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.analysis.Witnesses;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;

/**
 * Keeps the links that have been sent a superset of the structures' {@link Witnesses}, and makes
 * the changes that say so. Among a window's changes, a link's removals come before its adds.
 *
 * <p>A link that is no witness any more stays until a sweep comes by, since it may be one again
 * soon. Each link that is sent pays for a few vertices of the sweep. So a window costs constant
 * amortized time for each witness that changed, and for each edge that it deleted or reweighed.
 * About 30 bytes a vertex.
 */
public final class Certificate implements Structure {
  private static final int SWEPT_FOR_A_LINK = 2;

  final Graph graph;
  private final GraphOptions options;
  private final VertexIds vertices;
  final SentLinks sent;
  private final List<Witnesses> witnesses;
  private ChangeColumns changes = new ChangeColumns();
  private long toSweep;
  private int sweptUpTo;

  /** Follows these witnesses, of structures that are yet to be built. */
  Certificate(Graph graph, GraphOptions options, SentLinks sent, List<Witnesses> witnesses) {
    this.graph = graph;
    this.options = options;
    this.vertices = graph.vertices();
    this.sent = sent;
    this.witnesses = witnesses;
  }

  /** The changes that the last window or build passes on. */
  ChangeColumns changes() {
    return changes;
  }

  /** Waits for the deletions. */
  @Override
  public void insert(Delta delta) {}

  @Override
  public void delete(Delta delta) {
    begin();
    EdgeList changed = withdrawChanged(delta);
    sweep();
    for (int i = 0; i < changed.size(); i++) {
      if (isWitness(changed.source(i), changed.target(i))) {
        send(changed.source(i), changed.target(i));
      }
    }
    witnesses.forEach(each -> each.listNew(delta, this::send));
    if (!options.dropIsolated()) {
      IntSet removed = new IntOpenHashSet(delta.removedVertices());
      removed.forEach((int vertex) -> append(Op.REMOVE_VERTEX, vertex));
      delta.revivedVertices().forEach((int vertex) -> append(Op.ADD_VERTEX, vertex));
      delta
          .addedVertices()
          .intStream()
          .filter(vertex -> !removed.contains(vertex))
          .forEach(this::sendIfLone);
    }
  }

  /** Passes on every witness that has not been sent. */
  @Override
  public void rebuild() {
    begin();
    Delta nothing = Delta.empty(options.directed(), options.weighted());
    witnesses.forEach(each -> each.listNew(nothing, this::send));
    toSweep = 0;
  }

  /** Adds the vertices that have no edge to the changes of a first build. */
  void sendLoneVertices() {
    for (int vertex = 0; vertex < vertices.limit(); vertex++) {
      sendIfLone(vertex);
    }
  }

  @Override
  public long rebuilds() {
    return 0;
  }

  @Override
  public long estimatedBytes() {
    return sent.estimatedBytes();
  }

  private void begin() {
    changes = new ChangeColumns();
    sent.grow();
  }

  /** Takes back each sent link whose edges have changed, and returns those that still exist. */
  private EdgeList withdrawChanged(Delta delta) {
    EdgeList remaining = new EdgeList(/* weighted= */ false);
    Witnesses.Links withdraw =
        (u, v) -> {
          if (sent.withdraw(u, v, changes)
              && (graph.successors().contains(u, v) || graph.successors().contains(v, u))) {
            remaining.add(u, v);
          }
        };
    Delta.Changes edges = delta.edges();
    for (EdgeList list : List.of(edges.deleted(), edges.lighter(), edges.heavier())) {
      forEach(list, withdraw);
    }
    if (options.directed()) {
      forEach(edges.inserted(), withdraw);
    }
    delta
        .redoubled()
        .forEach((long link) -> withdraw.add(EdgeList.sourceOf(link), EdgeList.targetOf(link)));
    return remaining;
  }

  private void sweep() {
    Adjacency rows = sent.rows();
    for (long left = Math.min(toSweep, vertices.limit()); left > 0; left--) {
      int vertex = sweptUpTo;
      sweptUpTo = (vertex + 1) % vertices.limit();
      // From the end, since a removal moves the last neighbour.
      for (int i = rows.degree(vertex) - 1; i >= 0; i--) {
        int neighbor = rows.neighbor(vertex, i);
        if (neighbor > vertex && !isWitness(vertex, neighbor)) {
          sent.withdraw(vertex, neighbor, changes);
        }
      }
    }
    toSweep = 0;
  }

  boolean isWitness(int u, int v) {
    for (Witnesses each : witnesses) {
      if (each.include(u, v)) {
        return true;
      }
    }
    return false;
  }

  private void send(int u, int v) {
    toSweep += sent.send(u, v, changes) ? SWEPT_FOR_A_LINK : 0;
  }

  private void sendIfLone(int vertex) {
    if (vertices.isPresent(vertex) && sent.rows().degree(vertex) == 0) {
      append(Op.ADD_VERTEX, vertex);
    }
  }

  private void append(Op op, int vertex) {
    int ref = vertices.ref(vertex);
    changes.append(op, vertices.directory().ids(), ref, ref, 1, NO_TIME);
  }

  private static void forEach(EdgeList edges, Witnesses.Links action) {
    for (int i = 0; i < edges.size(); i++) {
      action.add(edges.source(i), edges.target(i));
    }
  }
}
