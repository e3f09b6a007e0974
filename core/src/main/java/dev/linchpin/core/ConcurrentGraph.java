package dev.linchpin.core;

import dev.linchpin.core.internal.concurrent.Combiner;
import dev.linchpin.core.internal.concurrent.Memberships;
import dev.linchpin.core.internal.concurrent.Memberships.Kind;
import java.util.Objects;
import java.util.OptionalLong;

/**
 * A graph that many threads may change and query at once.
 *
 * <pre>{@code
 * ConcurrentGraph follows = ConcurrentGraph.directed();
 * follows.add("ana", "bo");
 * follows.add("bo", "ana");
 * follows.sameScc("ana", "bo"); // true, on every thread, from now on
 * }</pre>
 *
 * <p>Every call is linearizable: it takes effect at one instant between its start and its return.
 * Queries are wait-free. They take no lock and never retry, however long a change runs. Changes
 * wait for each other, and those that overlap in time may be applied as one batch.
 *
 * <p>Changes and vertex ids mean what they do in a {@link ChangeBatch}. The graph starts no threads
 * and needs no closing.
 */
public final class ConcurrentGraph {
  private final boolean directed;
  private final Memberships memberships = new Memberships();
  private final Combiner writer;

  private ConcurrentGraph(boolean directed, Analysis... analyses) {
    this.directed = directed;
    DynamicGraph graph =
        DynamicGraph.builder().directed(directed).analyses(analyses).threads(1).build();
    writer = new Combiner(batch -> memberships.update(listener -> graph.apply(batch, listener)));
  }

  /** An empty directed graph, which keeps components and strongly connected components. */
  public static ConcurrentGraph directed() {
    return new ConcurrentGraph(true, Analysis.COMPONENTS, Analysis.SCC);
  }

  /** An empty undirected graph, which keeps components. */
  public static ConcurrentGraph undirected() {
    return new ConcurrentGraph(false, Analysis.COMPONENTS);
  }

  /** Adds an edge, and its ends if they are new. */
  public void add(long source, long target) {
    writer.submit(batch -> batch.add(source, target));
  }

  /** Adds an edge, and its ends if they are new. */
  public void add(String source, String target) {
    requireIds(source, target);
    writer.submit(batch -> batch.add(source, target));
  }

  /** Removes an edge, if it exists. Its ends stay. */
  public void remove(long source, long target) {
    writer.submit(batch -> batch.remove(source, target));
  }

  /** Removes an edge, if it exists. Its ends stay. */
  public void remove(String source, String target) {
    requireIds(source, target);
    writer.submit(batch -> batch.remove(source, target));
  }

  /** Adds a vertex with no edge, unless it exists. */
  public void addVertex(long vertex) {
    writer.submit(batch -> batch.addVertex(vertex));
  }

  /** Adds a vertex with no edge, unless it exists. */
  public void addVertex(String vertex) {
    requireIds(vertex, vertex);
    writer.submit(batch -> batch.addVertex(vertex));
  }

  /** Removes a vertex and its edges. */
  public void removeVertex(long vertex) {
    writer.submit(batch -> batch.removeVertex(vertex));
  }

  /** Removes a vertex and its edges. */
  public void removeVertex(String vertex) {
    requireIds(vertex, vertex);
    writer.submit(batch -> batch.removeVertex(vertex));
  }

  /**
   * Applies many changes at one instant, which is also the fastest way to load a graph.
   *
   * @throws IllegalArgumentException if the batch expires edges or gives them ids
   */
  public void apply(ChangeBatch changes) {
    writer.submitAll(changes);
  }

  /** Whether the graph has this vertex. */
  public boolean contains(long vertex) {
    return memberships.idOf(Kind.COMPONENT, vertex).isPresent();
  }

  /** Whether the graph has this vertex. */
  public boolean contains(String vertex) {
    return memberships.idOf(Kind.COMPONENT, Memberships.key(vertex)).isPresent();
  }

  /** Whether a path joins two vertices, whatever its edges' directions; false if one is absent. */
  public boolean connected(long u, long v) {
    return memberships.together(Kind.COMPONENT, u, v);
  }

  /** Whether a path joins two vertices, whatever its edges' directions; false if one is absent. */
  public boolean connected(String u, String v) {
    return memberships.together(Kind.COMPONENT, Memberships.key(u), Memberships.key(v));
  }

  /** Whether each of two vertices of a directed graph reaches the other; false if one is absent. */
  public boolean sameScc(long u, long v) {
    return memberships.together(scc(), u, v);
  }

  /** Whether each of two vertices of a directed graph reaches the other; false if one is absent. */
  public boolean sameScc(String u, String v) {
    return memberships.together(scc(), Memberships.key(u), Memberships.key(v));
  }

  /**
   * The id of a vertex's component; empty if the vertex is absent. A component keeps its id while
   * it is untouched, and through a merge or a split if it is the larger part. Which numbers are
   * given out depends on how overlapping changes were batched.
   */
  public OptionalLong componentId(long vertex) {
    return memberships.idOf(Kind.COMPONENT, vertex);
  }

  /** See {@link #componentId(long)}. */
  public OptionalLong componentId(String vertex) {
    return memberships.idOf(Kind.COMPONENT, Memberships.key(vertex));
  }

  /** Like {@link #componentId(long)}, for the strongly connected components of a directed graph. */
  public OptionalLong sccId(long vertex) {
    return memberships.idOf(scc(), vertex);
  }

  /** See {@link #sccId(long)}. */
  public OptionalLong sccId(String vertex) {
    return memberships.idOf(scc(), Memberships.key(vertex));
  }

  private Kind scc() {
    if (!directed) {
      throw new IllegalStateException(
          "strongly connected components need ConcurrentGraph.directed()");
    }
    return Kind.SCC;
  }

  /** Checked on the caller's thread, since another thread may apply the change. */
  private static void requireIds(String source, String target) {
    Objects.requireNonNull(source, "a vertex id is null");
    Objects.requireNonNull(target, "a vertex id is null");
  }
}
