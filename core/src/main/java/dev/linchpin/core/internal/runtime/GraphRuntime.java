package dev.linchpin.core.internal.runtime;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.adjacency.GraphCodec;
import dev.linchpin.core.internal.adjacency.GraphRows;
import dev.linchpin.core.internal.adjacency.GraphStore;
import dev.linchpin.core.internal.adjacency.Numbering;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import dev.linchpin.core.internal.algorithm.biconnectivity.BiconnectivityAnalysis;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockTracker;
import dev.linchpin.core.internal.algorithm.components.ComponentAnalysis;
import dev.linchpin.core.internal.algorithm.twoedge.TwoEdgeAnalysis;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.analysis.AssemblyContext;
import dev.linchpin.core.internal.analysis.EventEmitter;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.analysis.Tracker;
import dev.linchpin.core.internal.filter.EdgeIdResolver;
import dev.linchpin.core.internal.groups.GroupKind;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Syntax;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.storage.small.SmallComponentUpdate;
import dev.linchpin.core.internal.storage.small.SmallComponents;
import dev.linchpin.core.internal.util.SizeLimits;
import dev.linchpin.core.internal.util.Tuning;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A graph with its structures and trackers, and the order in which a window passes them. */
public final class GraphRuntime implements AssemblyContext {
  private static final int CHANGES_WORTH_THREADS = 256;
  private static final int MOVES_WORTH_THREADS = 512;

  private final GraphOptions options;
  private final Workers workers;
  private final Tuning tuning;
  private final GraphStore graph;
  private final SmallComponents packed;
  private final Renumbering renumbering;
  private final GraphCounts totals = new GraphCounts(this);
  private final Structures structures;
  private final boolean takesWindows;
  private final Set<Analysis> leftOut;
  private final @Nullable ShardGraph shard;
  // Those that see the windows: the structures, but for a bare shard or a graph loaded to be asked.
  private Structures following;
  private final @Nullable Tracker[] trackersByBit = new Tracker[Registry.ALL.size()];
  // In the order of their events, and of their parts of a snapshot.
  private final List<Tracker> trackers = new ArrayList<>();
  // Those, and the unreported ones.
  private final List<Tracker> allTrackers = new ArrayList<>();
  private final EdgeIdResolver resolver;
  private long renumberings;

  /** An empty graph. */
  public GraphRuntime(GraphOptions options, Workers workers, Tuning tuning) {
    this(options, workers, tuning, /* takesWindows= */ true, Set.of());
  }

  GraphRuntime(
      GraphOptions options,
      Workers workers,
      Tuning tuning,
      boolean takesWindows,
      Set<Analysis> leftOut) {
    this.leftOut = leftOut;
    this.takesWindows = takesWindows;
    structures = new Structures(workers);
    following = structures;
    this.options = options;
    this.workers = workers;
    this.tuning = tuning;
    this.graph = new GraphStore(options, workers, tuning);
    resolver = new EdgeIdResolver(options, graph.vertices().directory(), this::findEdge);
    for (AnalysisDefinition<?> definition : Registry.of(options.analyses())) {
      Tracker tracker = definition.assemble(this);
      trackersByBit[definition.snapshotBit()] = tracker;
      trackers.add(tracker);
    }
    allTrackers.addAll(0, trackers);
    // The caller takes the first, and only a pool thread would take the work that it shares.
    allTrackers.sort(Comparator.comparing(tracker -> !tracker.sharesWork()));
    packed =
        new SmallComponents(
            graph,
            options,
            trackerIfRun(ComponentAnalysis.DEFINITION),
            trackerIfRun(BiconnectivityAnalysis.DEFINITION),
            trackerIfRun(TwoEdgeAnalysis.DEFINITION),
            tuning);
    packed.joinTrackers();
    renumbering = new Renumbering(graph, tuning);
    shard = options.given().get(ShardGraph.IS_SHARD) ? new ShardGraph(this) : null;
    if (shard != null) {
      trackers.clear();
      following = new Structures(workers);
    }
  }

  @Override
  public GraphStore graph() {
    return graph;
  }

  @Override
  public GraphOptions options() {
    return options;
  }

  @Override
  public Workers workers() {
    return workers;
  }

  @Override
  public Tuning tuning() {
    return tuning;
  }

  @Override
  public boolean takesWindows() {
    return takesWindows;
  }

  @Override
  public void add(Supplier<Structure> maker) {
    structures.add(maker, /* isDerived= */ false);
  }

  @Override
  public void addDerived(Supplier<Structure> maker) {
    structures.add(maker, /* isDerived= */ true);
  }

  @Override
  public void addUnreported(Tracker tracker) {
    allTrackers.add(tracker);
  }

  @Override
  @SuppressWarnings("unchecked") // The constructor put what this definition made at its bit.
  public <T extends Tracker> T tracker(AnalysisDefinition<T> definition) {
    Tracker tracker = trackersByBit[definition.snapshotBit()];
    if (tracker == null) {
      throw new IllegalStateException(
          "the " + Syntax.word(definition.analysis()) + " analysis is not run on this graph");
    }
    return (T) tracker;
  }

  /** Applies one window: nets it, inserts, deletes, and reports the difference. */
  public void apply(ChangeColumns window, EventEmitter events) {
    apply(graph.find(resolver.resolve(window)), events);
  }

  /** Applies a window that is resolved, and whose ends the graph has just found. */
  public void apply(WindowEndpoints ends, EventEmitter events) {
    SmallComponentUpdate small = packed.open(ends);
    if (small != null && small.unpacksAny()) {
      adopt();
      small.handOverIds();
    }
    Delta delta = graph.open(ends);
    openTrackers(delta, events);
    update(delta);
    if (small != null) {
      small.replay();
    }
    boolean busy = report(delta, events);
    if (small != null) {
      small.close();
    }
    settle(busy);
    Numbering numbering =
        takesWindows && shard == null ? renumbering.after(ends.changes().size()) : null;
    if (numbering != null) {
      renumber(numbering);
    }
  }

  /** Takes in what the graph has admitted, in a window that has no events. */
  public void adopt() {
    Delta adoption = graph.openLoad();
    openTrackers(adoption, EventEmitter.NONE);
    update(adoption);
    close(adoption, EventEmitter.NONE);
  }

  /** The same for a graph that was empty, whose structures are built in one go. */
  public void adoptAll() {
    load(following);
  }

  /** Null unless this graph is a shard of another. */
  public @Nullable ShardGraph shard() {
    return shard;
  }

  /** The earliest time of an edge that can expire, or {@link ChangeColumns#NO_TIME}. */
  public long oldestEdgeTime() {
    return ChangeColumns.earlier(graph.oldestEdgeTime(), resolver.oldestTime());
  }

  /** The small components, which the graph and its structures do not hold. */
  public SmallComponents packed() {
    return packed;
  }

  /** Reports the present state as the events that would build it from nothing. */
  public void describe(EventEmitter events) {
    HubEvents.describe(graph, events);
    trackers.forEach(tracker -> tracker.describe(events));
  }

  /** Gives all vertices, edges and edge ids, and flushes the rows. */
  public void list(GraphRows rows) {
    rows.addAll(graph);
    packed.list(rows);
    resolver.listing().list(rows);
    rows.flush();
  }

  /** Rows for {@link #list}, which know this graph's spans. */
  public GraphRows rows(boolean withVertices, Consumer<ChangeColumns> out) {
    return new GraphRows(options, withVertices, resolver.edges()::between, out);
  }

  /** The counts of the whole graph. */
  public GraphCounts totals() {
    return totals;
  }

  /** How often any structure fell back to a rebuild, or the vertices got new numbers. */
  public long rebuilds() {
    return renumberings + structures.rebuilds();
  }

  /** The heap of the graph, its structures and its trackers, roughly. */
  public long estimatedBytes() {
    long bytes = graph.estimatedBytes() + packed.estimatedBytes() + renumbering.estimatedBytes();
    bytes += resolver.estimatedBytes();
    bytes += structures.estimatedBytes();
    for (Tracker tracker : allTrackers) {
      bytes += tracker.estimatedBytes();
    }
    return bytes;
  }

  /** Those that are reported, in the order of their events. */
  public List<Tracker> trackers() {
    return trackers;
  }

  /** The components, if some analysis keeps them, even unreported. */
  @Nullable Partition keptComponents() {
    for (Tracker tracker : allTrackers) {
      if (tracker instanceof GroupTracker groups && groups.kind().equals(GroupKind.COMPONENT)) {
        return groups.groups();
      }
    }
    return null;
  }

  /** The same for the block-cut forest. */
  @Nullable BlockForest keptForest() {
    for (Tracker tracker : allTrackers) {
      if (tracker instanceof BlockTracker blocks) {
        return blocks.forest();
      }
    }
    return null;
  }

  void requireLinks() {
    if (!options.needsLinks()) {
      throw new IllegalStateException(
          "the question needs an analysis that ignores directions, such as components");
    }
  }

  /** The step that turns edge ids, intervals and rows into plain changes. */
  public EdgeIdResolver resolver() {
    return resolver;
  }

  /** For a snapshot that was made with these options. */
  GraphCodec codec(GraphOptions stored) {
    return new GraphCodec(graph, packed.stored(takesWindows), stored, workers);
  }

  /** Whether the graph was kept with this analysis, but was loaded without it. */
  boolean leavesOut(Analysis analysis) {
    return leftOut.contains(analysis);
  }

  /** The dynamic structures of all analyses. */
  public Structures structures() {
    return structures;
  }

  /** Takes in the edges that were read, if any, and builds these structures to see the windows. */
  void load(Structures from) {
    following = from;
    Delta adoption = graph.openLoad();
    openTrackers(adoption, EventEmitter.NONE);
    graph.applyInsertions();
    graph.applyDeletions();
    following.buildNew(graph.edgeCount() > tuning.grain(CHANGES_WORTH_THREADS));
    close(adoption, EventEmitter.NONE);
  }

  PlainEdge findEdge(IdStore ids, int sourceRef, int targetRef) {
    VertexDirectory directory = graph.vertices().directory();
    return new GraphQueries(this)
        .edge(directory.find(ids, sourceRef), directory.find(ids, targetRef));
  }

  private void renumber(Numbering numbering) {
    renumberings++;
    workers.both(
        /* atOnce= */ true,
        () -> graph.renumber(numbering),
        () -> allTrackers.forEach(tracker -> tracker.renumber(numbering)));
    structures.followRenumbering();
    load(structures);
  }

  <T extends Tracker> @Nullable T trackerIfRun(AnalysisDefinition<T> definition) {
    return options.runs(definition.analysis()) ? tracker(definition) : null;
  }

  private void openTrackers(Delta delta, EventEmitter events) {
    totals.forget();
    for (Tracker tracker : allTrackers) {
      tracker.open(delta, trackers.contains(tracker) ? events : EventEmitter.NONE);
    }
  }

  private void update(Delta delta) {
    // Tables have a key for each edge or vertex, and a load lists all edges in one array.
    long moreEdges = (long) delta.edges().inserted().size() - delta.edges().deleted().size();
    SizeLimits.requireKeys(graph.storedEdges() + packed.edgeCount() + moreEdges);
    SizeLimits.requireKeys(totals.hotVertices());
    boolean inParallel = delta.size() > tuning.grain(CHANGES_WORTH_THREADS);
    graph.applyInsertions();
    following.insert(delta, inParallel);
    graph.applyDeletions();
    workers.both(
        inParallel && options.expiry(),
        () -> following.delete(delta, inParallel),
        graph::applyTimes);
  }

  private void close(Delta delta, EventEmitter events) {
    settle(report(delta, events));
  }

  /** Returns whether the trackers had enough work to share it. */
  private boolean report(Delta delta, EventEmitter events) {
    int busy = 0;
    for (Tracker tracker : allTrackers) {
      busy += tracker.moves() >= tuning.grain(MOVES_WORTH_THREADS) ? 1 : 0;
    }
    forEach(allTrackers, busy > 1, tracker -> tracker.resolve(delta));
    HubEvents.report(graph, events);
    for (Tracker tracker : trackers) {
      tracker.report(delta, events);
    }
    return busy > 1;
  }

  private void settle(boolean inParallel) {
    forEach(allTrackers, inParallel, Tracker::settle);
    graph.close();
  }

  private <T> void forEach(List<T> parts, boolean inParallel, Consumer<T> step) {
    if (inParallel) {
      workers.forEach(parts.size(), i -> step.accept(parts.get(i)));
    } else {
      parts.forEach(step);
    }
  }
}
