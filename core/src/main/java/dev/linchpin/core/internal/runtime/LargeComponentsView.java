package dev.linchpin.core.internal.runtime;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.GraphStore;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.algorithm.search.ComponentLists;
import dev.linchpin.core.internal.algorithm.search.ComponentView;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.groups.Partition;
import dev.linchpin.core.internal.groups.PartitionView;
import dev.linchpin.core.internal.spi.batch.IdStore;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All components but the small ones, as the graph's rows and its trackers have them. */
final class LargeComponentsView implements ComponentView {
  private final GraphRuntime runtime;
  private final GraphStore graph;
  private final @Nullable BlockForest forest;
  private @Nullable ComponentLists components;

  LargeComponentsView(GraphRuntime runtime) {
    this.runtime = runtime;
    graph = runtime.graph();
    forest = runtime.keptForest();
  }

  @Override
  public IdStore ids() {
    return graph.vertices().ids();
  }

  @Override
  public int vertexOf(VertexDirectory.Found found) {
    return found.location();
  }

  @Override
  public int vertexLimit() {
    return graph.vertices().limit();
  }

  @Override
  public int ref(int vertex) {
    return graph.vertices().ref(vertex);
  }

  @Override
  public int degree(int vertex) {
    return graph.links().degree(vertex);
  }

  @Override
  public int neighbor(int vertex, int index) {
    return graph.links().neighbor(vertex, index);
  }

  @Override
  public boolean areLinked(int u, int v) {
    return graph.links().contains(u, v);
  }

  @Override
  public boolean isDoubled(int u, int v) {
    return graph.isDoubled(u, v);
  }

  @Override
  public int outDegree(int vertex) {
    return graph.successors().degree(vertex);
  }

  @Override
  public PlainEdge edge(int source, int target) {
    return graph.edge(source, target);
  }

  @Override
  public EdgeList edgesAt(int vertex) {
    return graph.edgesAt(vertex);
  }

  @Override
  public boolean mayBeConnected(int u, int v) {
    Partition kept = runtime.keptComponents();
    return kept == null || kept.groupOf(u) == kept.groupOf(v);
  }

  @Override
  public int componentSize(int vertex) {
    return components().sizeAround(vertex);
  }

  @Override
  public int[] componentAround(int vertex) {
    return components().around(vertex);
  }

  @Override
  public PartitionView groups(AnalysisDefinition<GroupTracker> analysis) {
    return runtime.tracker(analysis).groups();
  }

  @Override
  public long idOf(AnalysisDefinition<GroupTracker> analysis, int group) {
    return runtime.tracker(analysis).idOf(group);
  }

  @Override
  public boolean hasBlocks() {
    return forest != null;
  }

  @Override
  public PartitionView blocks() {
    return Objects.requireNonNull(forest).members();
  }

  @Override
  public int head(int block) {
    return Objects.requireNonNull(forest).head(block);
  }

  @Override
  public boolean isCutVertex(int vertex) {
    return Objects.requireNonNull(forest).isCutVertex(vertex);
  }

  @Override
  public int bridgesAt(int vertex) {
    int block = Objects.requireNonNull(forest).parent(vertex);
    return block != BlockForest.NONE
            && forest.isBridge(block)
            && !graph.isDoubled(vertex, forest.head(block))
        ? 1
        : 0;
  }

  @Override
  public int commonBlock(int u, int v) {
    return Objects.requireNonNull(forest).commonBlock(u, v);
  }

  ComponentLists components() {
    if (components == null) {
      components = new ComponentLists(graph, runtime.keptComponents());
    }
    return components;
  }
}
