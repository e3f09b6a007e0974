package dev.linchpin.core.internal.storage.small;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.BlockEngine;
import dev.linchpin.core.Engine;
import dev.linchpin.core.internal.adjacency.GraphRows;
import dev.linchpin.core.internal.adjacency.GraphStore;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.SmallComponentCodec;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.adjacency.WindowEndpoints;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockTracker;
import dev.linchpin.core.internal.algorithm.search.ComponentView;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.util.Tuning;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A graph's packed components. A window costs as much as the vertices of those that it touches.
 *
 * <p>A record has no weights, times or strongly connected components, so a graph that needs any of
 * those packs nothing. Nor does one whose engine was named.
 */
public final class SmallComponents {
  private static final Set<Analysis> IN_A_RECORD =
      Set.of(Analysis.COMPONENTS, Analysis.BICONNECTIVITY, Analysis.TWO_EDGE);

  final GraphStore graph;
  final GraphOptions options;
  private final VertexDirectory directory;
  private final @Nullable GroupTracker components;
  private final @Nullable BlockTracker blocks;
  private final @Nullable GroupTracker twoEdge;
  final SmallRecords records;
  private final int mostVertices;
  long edgeCount;

  /** None yet. The trackers count and report them, along with their own groups. */
  public SmallComponents(
      GraphStore graph,
      GraphOptions options,
      @Nullable GroupTracker components,
      @Nullable BlockTracker blocks,
      @Nullable GroupTracker twoEdge,
      Tuning tuning) {
    this.graph = graph;
    this.options = options;
    this.components = components;
    this.blocks = blocks;
    this.twoEdge = twoEdge;
    directory = graph.vertices().directory();
    records = new SmallRecords(directory);
    boolean packs =
        IN_A_RECORD.containsAll(options.analyses())
            && !options.expiry()
            && options.given().get(GraphOptions.ENGINE) == Engine.AUTO
            && options.given().get(GraphOptions.BLOCK_ENGINE) == BlockEngine.AUTO;
    // A record that is no larger than this cannot hold a hub.
    mostVertices =
        packs ? (int) Math.min(tuning.smallComponentLimit(), options.maxDegree() + 1L) : 0;
  }

  /** Starts a window; null if it is all the graph's. */
  public @Nullable SmallComponentUpdate open(WindowEndpoints ends) {
    return mostVertices == 0 || ends.areAllNumbered()
        ? null
        : new SmallComponentUpdate(this, ends, mostVertices);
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
    SmallGraph small = new SmallGraph(options);
    records.read(VertexLocations.indexOf(location), small);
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
            for (int left = small.listedTargets(vertex);
                left != 0;
                left = VertexMasks.withoutFirst(left)) {
              int target = VertexMasks.first(left);
              PlainEdge edge = PlainEdge.bare(small.copies(vertex, target));
              rows.edge(directory.ids(), small.refs[vertex], small.refs[target], edge);
            }
          }
        });
  }

  /** Their part of the snapshot of a graph that takes windows, or is only loaded to be asked. */
  public SmallComponentCodec stored(boolean takesWindows) {
    return new StoredRecords(this, mostVertices, takesWindows);
  }

  /** Makes the trackers' descriptions and snapshots include them. */
  public void joinTrackers() {
    if (components != null) {
      components.include(new RecordGroups.OfPartition(this, components));
    }
    if (blocks != null) {
      blocks.include(new RecordGroups.OfBlocks(this));
    }
    if (twoEdge != null) {
      twoEdge.include(new RecordGroups.OfPartition(this, twoEdge));
    }
  }

  /** The heap in use, roughly. */
  public long estimatedBytes() {
    return records.bytes();
  }

  GraphStore graph() {
    return graph;
  }

  GraphOptions options() {
    return options;
  }

  SmallRecords records() {
    return records;
  }

  @Nullable GroupTracker components() {
    return components;
  }

  @Nullable BlockTracker blocks() {
    return blocks;
  }

  @Nullable GroupTracker twoEdge() {
    return twoEdge;
  }

  /** Shows each record as it is read, with the position of its first vertex in a snapshot. */
  void forEach(ObjIntConsumer<SmallGraph> action) {
    SmallGraph small = new SmallGraph(options);
    int[] position = {graph.vertices().count()};
    records.forEach(
        address -> {
          small.clear();
          records.read(address, small);
          action.accept(small, position[0]);
          position[0] += small.size;
        });
  }

  /** Finds a graph's separators, and adds it to the counts, or with a sign of -1 takes it off. */
  void count(SmallGraph small, int sign) {
    edgeCount += (long) sign * small.edgeCount();
    count(small.components, components, sign);
    count(small.twoEdge, twoEdge, sign);
    if (blocks != null) {
      small.findSeparators();
      blocks.countSmall(
          sign * small.blocks.count,
          sign * small.bridgeCount,
          sign * VertexMasks.size(small.cutVertices));
    }
  }

  private static void count(MaskGroups groups, @Nullable GroupTracker tracker, int sign) {
    for (int i = 0; tracker != null && i < groups.count; i++) {
      int size = VertexMasks.size(groups.vertices[i]);
      tracker.countSmall(sign > 0 ? 0 : size, sign > 0 ? size : 0);
    }
  }
}
