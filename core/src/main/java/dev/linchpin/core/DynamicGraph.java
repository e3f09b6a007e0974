package dev.linchpin.core;

import static dev.linchpin.core.internal.graph.VertexIds.NONE;

import dev.linchpin.core.internal.Internal;
import dev.linchpin.core.internal.analysis.Events;
import dev.linchpin.core.internal.assembly.Analyses;
import dev.linchpin.core.internal.assembly.Engines;
import dev.linchpin.core.internal.assembly.Renumbering;
import dev.linchpin.core.internal.assembly.Snapshot;
import dev.linchpin.core.internal.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.biconnectivity.blockcut.BlockTracker;
import dev.linchpin.core.internal.biconnectivity.blockcut.SeparatorSearch;
import dev.linchpin.core.internal.biconnectivity.blockcut.WeakSpots;
import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.core.internal.graph.GraphOptions;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.internal.util.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A graph that keeps its analyses exact while edges and vertices come and go.
 *
 * <pre>{@code
 * try (DynamicGraph graph = DynamicGraph.builder().build()) {
 *   graph.apply(new ChangeBatch().add("ana", "ben").add("ben", "cy"), System.out::println);
 *   graph.isCutVertex("ben"); // true
 * }
 * }</pre>
 *
 * <p>A {@code long} id stands for its decimal digits. Yes-or-no questions take constant time, and
 * are false of an unknown vertex; the others throw {@link NoSuchElementException} for one. A
 * question whose analysis is not run throws {@link IllegalStateException}.
 *
 * <p>Not thread-safe, though many threads may ask questions while none applies a batch.
 */
public final class DynamicGraph implements AutoCloseable {
  // The objects that even an empty graph has.
  private static final long FIXED_BYTES = 4096;

  private final GraphOptions options;
  private final Engines engines;
  private final Renumbering renumbering;
  private final @Nullable Workers ownWorkers;
  private Analyses analyses;
  private long earlierRebuilds;
  private boolean closed;

  // Stays set if a batch fails midway, as when memory runs out.
  private boolean applying;

  private DynamicGraph(Builder builder) {
    options = builder.options();
    Workers workers = builder.workers == null ? new Workers(builder.threads) : builder.workers;
    ownWorkers = builder.workers == null ? workers : null;
    engines = new Engines(builder.engine, builder.blockEngine, workers, builder.tuning);
    renumbering = new Renumbering(builder.tuning);
    analyses = new Analyses(options, engines);
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Applies the batch's changes as if one by one, in order. The batch is left as it is. */
  public void apply(ChangeBatch batch) {
    apply(batch, new Events(null));
  }

  /**
   * Applies a batch and reports the net difference it made. If the listener throws, the batch is
   * still applied whole, and then the exception is thrown on.
   */
  public void apply(ChangeBatch batch, GraphListener listener) {
    apply(batch, new Events(Objects.requireNonNull(listener, "listener")));
  }

  /**
   * Reports the present structure, with its ids, as the events that would build it from nothing.
   */
  public void describe(GraphListener listener) {
    Events events = new Events(listener);
    ready().describe(events);
    events.rethrow();
  }

  public Summary summary() {
    return ready().summary();
  }

  public boolean contains(long vertex) {
    return find(vertex) != NONE;
  }

  public boolean contains(String vertex) {
    return find(vertex) != NONE;
  }

  /** Whether a path joins two vertices, whatever the edges' directions. */
  public boolean connected(long a, long b) {
    return analyses.components().together(find(a), find(b));
  }

  public boolean connected(String a, String b) {
    return analyses.components().together(find(a), find(b));
  }

  /** Whether two vertices share a block, so that a cycle runs through both; or are one vertex. */
  public boolean biconnected(long a, long b) {
    return shareBlock(find(a), find(b));
  }

  public boolean biconnected(String a, String b) {
    return shareBlock(find(a), find(b));
  }

  /** Whether each of two vertices reaches the other. */
  public boolean sameScc(long a, long b) {
    return analyses.sccs().together(find(a), find(b));
  }

  public boolean sameScc(String a, String b) {
    return analyses.sccs().together(find(a), find(b));
  }

  /** Whether an edge joins two vertices, in either direction, and no other path does. */
  public boolean isBridge(long a, long b) {
    return areBridged(find(a), find(b));
  }

  public boolean isBridge(String a, String b) {
    return areBridged(find(a), find(b));
  }

  /** Whether the vertex's loss would split its component. */
  public boolean isCutVertex(long vertex) {
    return cuts(find(vertex));
  }

  public boolean isCutVertex(String vertex) {
    return cuts(find(vertex));
  }

  /** A vertex's component with up to {@code limit} members; listing any takes a pass over all. */
  public Component component(long vertex, int limit) {
    return component(Long.toString(vertex), limit);
  }

  public Component component(String vertex, int limit) {
    return analyses.components().groupOf(known(vertex), notNegative(limit, "limit"));
  }

  /** A vertex's strongly connected component, in the manner of {@link #component(long, int)}. */
  public Component scc(long vertex, int limit) {
    return scc(Long.toString(vertex), limit);
  }

  public Component scc(String vertex, int limit) {
    return analyses.sccs().groupOf(known(vertex), notNegative(limit, "limit"));
  }

  /**
   * The cut vertices and bridges that every path between two vertices crosses, in order from the
   * first. There are none between vertices that are not connected.
   */
  public List<Separator> separators(long a, long b) {
    return separators(Long.toString(a), Long.toString(b));
  }

  public List<Separator> separators(String a, String b) {
    return new SeparatorSearch(analyses.graph(), analyses.blocks().forest())
        .between(known(a), known(b));
  }

  /**
   * The bridges and cut vertices whose loss cuts off the most vertices, worst first; at a tie,
   * bridges first, then by id. Takes a pass over all vertices.
   */
  public List<WeakSpot> weakSpots(int top) {
    return new WeakSpots(analyses.graph(), ready().blocks().forest()).top(notNegative(top, "top"));
  }

  /** Writes the graph and its ids for {@link Builder#restore}, and leaves the stream open. */
  public void writeSnapshot(OutputStream out) throws IOException {
    Snapshot.write(ready(), options, out);
  }

  /** The earliest time of an edge that can expire. */
  @Internal
  public OptionalLong oldestEdgeTime() {
    long time = ready().graph().oldestEdgeTime();
    return time == ChangeColumns.NO_TIME ? OptionalLong.empty() : OptionalLong.of(time);
  }

  /** The heap in use, roughly, in constant time. */
  @Internal
  public long estimatedBytes() {
    return FIXED_BYTES + analyses.estimatedBytes();
  }

  /** How often a structure was rebuilt because that was cheaper than updating it. */
  @Internal
  public long rebuilds() {
    return earlierRebuilds + analyses.rebuilds();
  }

  @Internal
  public void checkInvariants() {
    ready().checkInvariants();
  }

  /** Ends the graph's threads. It takes no more batches, but still answers. */
  @Override
  public void close() {
    closed = true;
    if (ownWorkers != null) {
      ownWorkers.close();
    }
  }

  private void apply(ChangeBatch batch, Events events) {
    ready();
    if (closed) {
      throw new IllegalStateException("the graph is closed");
    }
    if (batch.columns().expireBefore() != ChangeColumns.NO_TIME && !options.expiry()) {
      throw new IllegalStateException("expireBefore needs a graph built with expiry(true)");
    }
    applying = true;
    analyses.apply(batch.columns(), events);
    if (renumbering.isDue(analyses.graph(), batch.size())) {
      renumber();
    }
    applying = false;
    events.rethrow();
  }

  /** The old structures go before the new ones are built, so that the heap never holds both. */
  private void renumber() {
    earlierRebuilds += analyses.rebuilds() + 1;
    Consumer<Analyses> filler = Renumbering.copyInIdOrder(analyses, options);
    analyses = new Analyses(options, engines);
    filler.accept(analyses);
  }

  private Analyses ready() {
    if (applying) {
      throw new IllegalStateException(
          "the graph is in the middle of a batch: a listener used it, or the batch failed");
    }
    return analyses;
  }

  private int find(long vertex) {
    return ready().graph().vertices().find(vertex);
  }

  private int find(String vertex) {
    return ready().graph().vertices().find(vertex);
  }

  private int known(String vertex) {
    int number = find(vertex);
    if (number == NONE) {
      throw new NoSuchElementException("the graph has no vertex '" + vertex + "'");
    }
    return number;
  }

  private boolean shareBlock(int u, int v) {
    BlockForest forest = analyses.blocks().forest();
    if (u == NONE || v == NONE || u == v) {
      return u != NONE && u == v;
    }
    int block = forest.commonBlock(u, v);
    return block != BlockForest.NONE && !forest.isBridge(block);
  }

  private boolean areBridged(int u, int v) {
    BlockTracker blocks = analyses.blocks();
    return u != NONE && v != NONE && u != v && blocks.isBridge(u, v);
  }

  private boolean cuts(int vertex) {
    BlockForest forest = analyses.blocks().forest();
    return vertex != NONE && forest.isCutVertex(vertex);
  }

  private static int notNegative(int value, String name) {
    if (value < 0) {
      throw new IllegalArgumentException(name + " must not be negative, but is " + value);
    }
    return value;
  }

  /** By default: undirected, components and biconnectivity, one thread. */
  public static final class Builder {
    private Set<Analysis> analyses = Set.of(Analysis.COMPONENTS, Analysis.BICONNECTIVITY);
    private boolean directed;
    private boolean parallelEdges;
    private boolean dropIsolated;
    private boolean expiry;
    private Engine engine = Engine.AUTO;
    private BlockEngine blockEngine = BlockEngine.AUTO;
    private int threads = 1;
    private @Nullable Workers workers;
    private Tuning tuning = Tuning.DEFAULT;

    private Builder() {}

    public Builder analyses(Analysis... analyses) {
      this.analyses = Set.copyOf(List.of(analyses));
      return this;
    }

    /** Opposite edges are two. Undirected analyses see one link, of the smaller weight. */
    public Builder directed(boolean directed) {
      this.directed = directed;
      return this;
    }

    /** Every add counts, and a remove takes one copy away. A link of two copies is no bridge. */
    public Builder parallelEdges(boolean parallelEdges) {
      this.parallelEdges = parallelEdges;
      return this;
    }

    /** A vertex with no edge is removed at the end of each batch. */
    public Builder dropIsolated(boolean dropIsolated) {
      this.dropIsolated = dropIsolated;
      return this;
    }

    /** Keeps the time of each edge's latest add, for {@link ChangeBatch#expireBefore}. */
    public Builder expiry(boolean expiry) {
      this.expiry = expiry;
      return this;
    }

    public Builder engine(Engine engine) {
      this.engine = Objects.requireNonNull(engine, "engine");
      return this;
    }

    public Builder blockEngine(BlockEngine blockEngine) {
      this.blockEngine = Objects.requireNonNull(blockEngine, "blockEngine");
      return this;
    }

    /** The threads that share a large batch, the caller's included. */
    public Builder threads(int threads) {
      if (threads < 1) {
        throw new IllegalArgumentException("threads must be at least 1, not " + threads);
      }
      this.threads = threads;
      return this;
    }

    /** Uses a pool that other graphs share, and leaves it open. */
    @Internal
    public Builder workers(Workers workers) {
      this.workers = workers;
      return this;
    }

    @Internal
    public Builder tuning(Tuning tuning) {
      this.tuning = tuning;
      return this;
    }

    public DynamicGraph build() {
      return new DynamicGraph(this);
    }

    /**
     * Builds the graph that a snapshot holds; later batches give the events that the original would
     * have given. Engines and threads may differ from the original's. It may read past the
     * snapshot's end, and leaves the stream open.
     *
     * @throws IllegalArgumentException if another option differs, which it names
     * @throws IOException if the snapshot is damaged, or of a newer format
     */
    public DynamicGraph restore(InputStream snapshot) throws IOException {
      DynamicGraph graph = build();
      try {
        Snapshot.read(snapshot, graph.options, graph.analyses);
        return graph;
      } catch (IOException | RuntimeException e) {
        graph.close();
        throw e;
      }
    }

    private GraphOptions options() {
      if (analyses.isEmpty()) {
        throw new IllegalArgumentException("analyses(...) needs at least one analysis");
      }
      if (analyses.contains(Analysis.SCC) && !directed) {
        throw new IllegalArgumentException("the SCC analysis needs directed(true)");
      }
      return new GraphOptions(analyses, directed, parallelEdges, dropIsolated, expiry);
    }
  }
}
