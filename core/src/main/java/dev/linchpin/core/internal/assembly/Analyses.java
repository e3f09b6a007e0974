package dev.linchpin.core.internal.assembly;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.Engine;
import dev.linchpin.core.EventType;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.analysis.Events;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.analysis.Tracker;
import dev.linchpin.core.internal.biconnectivity.blockcut.BlockTracker;
import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.core.internal.graph.Delta;
import dev.linchpin.core.internal.graph.GraphOptions;
import dev.linchpin.core.internal.graph.GraphStore;
import dev.linchpin.core.internal.lineage.GroupKind;
import dev.linchpin.core.internal.lineage.GroupTracker;
import dev.linchpin.core.internal.msf.ForestTracker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A graph with its structures and trackers, and the order in which a window passes them. */
public final class Analyses {
  private static final int CHANGES_WORTH_THREADS = 256;
  private static final int MOVES_WORTH_THREADS = 1024;

  private final GraphStore graph;
  private final Engines engines;
  private final List<Structure> structures = new ArrayList<>();

  // In the order of their events, and of their parts of a snapshot.
  private final List<Tracker> trackers = new ArrayList<>();

  // Those, and any that keeps components which an engine needs for itself and nobody is told of.
  private final List<Tracker> allTrackers = new ArrayList<>();

  private @Nullable GroupTracker components;
  private @Nullable BlockTracker blocks;
  private @Nullable GroupTracker sccs;
  private @Nullable ForestTracker forest;

  public Analyses(GraphOptions options, Engines engines) {
    this.graph = new GraphStore(options, engines.workers(), engines.tuning());
    this.engines = engines;
    boolean componentsFromBlocks =
        options.runs(Analysis.BICONNECTIVITY)
            && engines.repairsBlocks()
            && engines.engine() == Engine.AUTO;
    if (options.runs(Analysis.COMPONENTS)) {
      components = newComponentTracker();
      trackers.add(components);
      if (!componentsFromBlocks) {
        structures.add(engines.components(graph, components.groups()));
      }
    }
    if (options.runs(Analysis.BICONNECTIVITY)) {
      blocks = new BlockTracker(graph, engines.workers());
      trackers.add(blocks);
      if (engines.repairsBlocks()) {
        GroupTracker trees = componentsFromBlocks ? components : null;
        if (trees == null) {
          trees = newComponentTracker();
          allTrackers.add(trees);
        }
        structures.add(engines.blockRepair(graph, blocks.forest(), trees.groups()));
      } else {
        structures.add(engines.cycleWalks(graph, blocks.forest()));
      }
    }
    if (options.runs(Analysis.SCC)) {
      sccs = new GroupTracker(graph.vertices(), GroupKind.SCC, EventType.SCC_ASSIGNED);
      trackers.add(sccs);
      structures.add(engines.sccs(graph, sccs.groups()));
    }
    if (options.runs(Analysis.FOREST)) {
      forest = new ForestTracker(graph);
      trackers.add(forest);
      structures.add(engines.forest(graph, forest));
    }
    allTrackers.addAll(0, trackers);
    // The caller takes the first. Blocks have work to share, and only a pool thread would take it.
    allTrackers.sort(Comparator.comparing(tracker -> !(tracker instanceof BlockTracker)));
  }

  public GraphStore graph() {
    return graph;
  }

  public GroupTracker components() {
    return running(components, Analysis.COMPONENTS);
  }

  public BlockTracker blocks() {
    return running(blocks, Analysis.BICONNECTIVITY);
  }

  public GroupTracker sccs() {
    return running(sccs, Analysis.SCC);
  }

  public void apply(ChangeColumns changes, Events events) {
    Delta delta = graph.open(changes);
    openTrackers(delta);
    graph.applyInsertions();
    forEachStructure(delta, structure -> structure.insert(delta));
    graph.applyDeletions();
    forEachStructure(delta, structure -> structure.delete(delta));
    close(delta, events);
  }

  public void describe(Events events) {
    trackers.forEach(tracker -> tracker.describe(events));
  }

  public Summary summary() {
    return new Summary(
        graph.vertices().count(),
        graph.edgeCount(),
        components == null ? 0 : components.count(),
        components == null ? 0 : components.largest(),
        blocks == null ? 0 : blocks.blocks(),
        blocks == null ? 0 : blocks.bridges(),
        blocks == null ? 0 : blocks.cutVertices(),
        sccs == null ? 0 : sccs.count(),
        sccs == null ? 0 : sccs.largest(),
        forest == null ? 0 : forest.edges(),
        forest == null ? 0 : forest.weight());
  }

  public long rebuilds() {
    long rebuilds = 0;
    for (Structure structure : structures) {
      rebuilds += structure.rebuilds();
    }
    return rebuilds;
  }

  public long estimatedBytes() {
    long bytes = graph.estimatedBytes();
    for (Structure structure : structures) {
      bytes += structure.estimatedBytes();
    }
    for (Tracker tracker : allTrackers) {
      bytes += tracker.estimatedBytes();
    }
    return bytes;
  }

  public void checkInvariants() {
    structures.forEach(Structure::checkInvariants);
  }

  List<Tracker> trackers() {
    return trackers;
  }

  /** Completes the window that a snapshot's graph was read into. */
  void load(Delta everything) {
    openTrackers(everything);
    graph.applyInsertions();
    graph.applyDeletions();
    forEachStructure(everything, Structure::rebuild);
    close(everything, new Events(null));
  }

  private GroupTracker newComponentTracker() {
    return new GroupTracker(graph.vertices(), GroupKind.COMPONENT, EventType.COMPONENT_ASSIGNED);
  }

  private void openTrackers(Delta delta) {
    for (Tracker tracker : allTrackers) {
      tracker.open(delta);
    }
  }

  private void forEachStructure(Delta delta, Consumer<Structure> step) {
    forEach(structures, delta.size() > engines.tuning().grain(CHANGES_WORTH_THREADS), step);
  }

  private void close(Delta delta, Events events) {
    int busy = 0;
    for (Tracker tracker : allTrackers) {
      busy += tracker.moves() >= engines.tuning().grain(MOVES_WORTH_THREADS) ? 1 : 0;
    }
    forEach(allTrackers, busy > 1, tracker -> tracker.resolve(delta));
    for (Tracker tracker : trackers) {
      tracker.report(delta, events);
    }
    forEach(allTrackers, busy > 1, Tracker::settle);
    graph.close();
  }

  private <T> void forEach(List<T> parts, boolean inParallel, Consumer<T> step) {
    if (inParallel) {
      engines.workers().forEach(parts.size(), i -> step.accept(parts.get(i)));
    } else {
      parts.forEach(step);
    }
  }

  private static <T> T running(@Nullable T tracker, Analysis analysis) {
    if (tracker == null) {
      throw new IllegalStateException(
          "the " + analysis.name().toLowerCase(Locale.ROOT) + " analysis is not run on this graph");
    }
    return tracker;
  }
}
