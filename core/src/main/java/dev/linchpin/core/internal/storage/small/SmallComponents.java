package dev.linchpin.core.internal.storage.small;

import static dev.linchpin.core.internal.storage.small.VertexMasks.withoutFirst;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.Engine;
import dev.linchpin.core.internal.adjacency.GraphRows;
import dev.linchpin.core.internal.adjacency.GraphStore;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockTracker;
import dev.linchpin.core.internal.algorithm.search.ComponentView;
import dev.linchpin.core.internal.analysis.Tracker;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.groups.PartitionTracker;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.util.Tuning;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A graph's small components. A window costs as much as the vertices of those that it touches.
 *
 * <p>A record has no weights, times or strongly connected components, so a graph that needs any of
 * those has none. Nor does one whose engine was named.
 */
public final class SmallComponents {
  private static final Set<Analysis> IN_A_RECORD =
      Set.of(Analysis.COMPONENTS, Analysis.BICONNECTIVITY, Analysis.TWO_EDGE);

  final GraphStore graph;
  final GraphOptions options;
  final VertexDirectory directory;
  final PartitionTracker[] trackers;
  final SmallRecords records;
  final int mostVertices;
  long edgeCount;

  /** None yet. The trackers count and report them, along with their own groups. */
  public SmallComponents(
      GraphStore graph, GraphOptions options, List<Tracker> trackers, Tuning tuning) {
    this.graph = graph;
    this.options = options;

    directory = graph.vertices().directory();
    records = new SmallRecords(directory);
    boolean hasRecords =
        IN_A_RECORD.containsAll(options.analyses())
            && !options.expiry()
            && options.given().get(GraphOptions.ENGINE) == Engine.AUTO
            && options.given().get(GraphOptions.BLOCK_ENGINE) == BlockEngine.AUTO;
    // A record that is no larger than this cannot hold a hub.
    mostVertices =
        hasRecords ? (int) Math.min(tuning.smallComponentLimit(), options.maxDegree() + 1L) : 0;
    this.trackers = (hasRecords ? trackers : List.<Tracker>of()).toArray(PartitionTracker[]::new);
    for (PartitionTracker tracker : this.trackers) {
      tracker.include(new RecordGroups(this, tracker.kind()));
    }
  }

  /** Starts a window; null if it is all the graph's. */
  public @Nullable SmallComponentUpdate open(WindowEndpoints ends) {
    return mostVertices == 0 || ends.areAllNumbered() ? null : new SmallComponentUpdate(this, ends);
  }

  /** Whether a component of so many vertices is small enough. */
  public boolean takes(int vertices) {
    return vertices <= mostVertices;
  }

  /** Their distinct edges. */
  public long edgeCount() {
    return edgeCount;
  }

  /** The component at a {@link VertexLocations#small} location. */
  public ComponentView at(int location) {
    SmallGraph small = records.load(VertexLocations.indexOf(location), new SmallGraph(options));
    return new SmallComponentView(small, directory.ids());
  }

  /** Shows each component. A view is valid only during its call. */
  public void forEachView(Consumer<ComponentView> action) {
    forEach((small, position) -> action.accept(new SmallComponentView(small, directory.ids())));
  }

  /** Gives their vertices and edges. */
  public void list(GraphRows rows) {
    forEach(
        (small, position) -> {
          for (int vertex = 0; vertex < small.size; vertex++) {
            rows.vertex(directory.ids(), small.refs[vertex]);
            for (int left = small.listedTargets(vertex); left != 0; left = withoutFirst(left)) {
              int target = VertexMasks.first(left);
              PlainEdge edge = PlainEdge.bare(small.copies(vertex, target));
              rows.edge(directory.ids(), small.refs[vertex], small.refs[target], edge);
            }
          }
        });
  }

  /** Their part of the snapshot of a graph that takes windows, or is only loaded to be asked. */
  public StoredRecords stored(boolean takesWindows) {
    return new StoredRecords(this, takesWindows);
  }

  public long estimatedBytes() {
    return records.bytes();
  }

  /** Shows each record as it is read, with the position of its first vertex in a snapshot. */
  void forEach(ObjIntConsumer<SmallGraph> action) {
    SmallGraph small = new SmallGraph(options);
    int[] position = {graph.vertices().count()};
    records.forEach(
        address -> {
          action.accept(records.load(address, small), position[0]);
          position[0] += small.size;
        });
  }

  /** Finds a graph's separators, and adds it to the counts, or with a sign of -1 takes it off. */
  void count(SmallGraph small, int sign) {
    edgeCount += (long) sign * small.edgeCount();
    for (PartitionTracker tracker : trackers) {
      MaskGroups groups = small.groups(tracker.kind());
      if (tracker instanceof BlockTracker blocks) {
        small.findSeparators();
        blocks.countSmall(
            sign * groups.count,
            sign * small.bridgeCount,
            sign * VertexMasks.size(small.cutVertices));
      } else if (tracker instanceof GroupTracker partition) {
        for (int i = 0; i < groups.count; i++) {
          partition.countSmall(sign > 0 ? 0 : groups.size(i), sign > 0 ? groups.size(i) : 0);
        }
      }
    }
  }
}
