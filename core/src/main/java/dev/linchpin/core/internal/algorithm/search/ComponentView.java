package dev.linchpin.core.internal.algorithm.search;

import static dev.linchpin.core.internal.adjacency.VertexIds.NONE;

import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.algorithm.biconnectivity.blockcut.BlockForest;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.groups.GroupTracker;
import dev.linchpin.core.internal.groups.PartitionView;
import dev.linchpin.core.internal.spi.batch.IdStore;

/**
 * What questions read of a component, however it is stored. A view shows one small component, or
 * all the others together, and numbers its vertices in its own way. It is for one thread, and is
 * valid until the graph changes. Unless they list vertices or edges, its methods take constant
 * time.
 */
public interface ComponentView {
  /** The store that the refs belong to. */
  IdStore ids();

  /** The number of a vertex that lies in this view. */
  int vertexOf(VertexDirectory.Found found);

  /** Every vertex number is below this. One that is not in use has no link. */
  int vertexLimit();

  /** The vertex's id, as a ref. */
  int ref(int vertex);

  /** How many neighbours the vertex has, in either direction. */
  int degree(int vertex);

  /** One of them, by an index below the degree. */
  int neighbor(int vertex, int index);

  /** Whether two vertices are neighbours. */
  boolean areLinked(int u, int v);

  /** Whether their link has several copies, and so cannot be a bridge. */
  boolean isDoubled(int u, int v);

  /** How many edges leave the vertex; without directions, its degree. */
  int outDegree(int vertex);

  /** The edge from one vertex to another, even if a hub hides it. */
  PlainEdge edge(int source, int target);

  /** The edges that leave the vertex or enter it, those that hubs hide included. */
  EdgeList edgesAt(int vertex);

  /** False if two vertices are known to lie in different components. */
  boolean mayBeConnected(int u, int v);

  /** The size of the vertex's component. Where no analysis keeps it, it takes a search. */
  int componentSize(int vertex);

  /** The vertices of the vertex's component. */
  int[] componentAround(int vertex);

  /** The groups of an analysis that is run. */
  PartitionView groups(AnalysisDefinition<GroupTracker> analysis);

  /** The id that events give to one of those groups. */
  long idOf(AnalysisDefinition<GroupTracker> analysis, int group);

  /** Whether the methods on blocks and cut vertices may be called. */
  boolean hasBlocks();

  /** The members of each block and bridge, as in a {@link BlockForest}. */
  PartitionView blocks();

  /** The block's vertex that is nearest the root, and is none of its members. */
  int head(int block);

  /** Whether the vertex's loss would split its component. */
  boolean isCutVertex(int vertex);

  /** How many bridges are counted at this vertex. Each is counted at one of its ends. */
  int bridgesAt(int vertex);

  /** The one block or bridge that has two different vertices, or {@code NONE}. */
  int commonBlock(int u, int v);

  /** Whether the block is a single link with a single copy; false of {@code NONE}. */
  default boolean isBridge(int block) {
    return block != NONE
        && blocks().size(block) == 1
        && !isDoubled(head(block), blocks().first(block));
  }

  /** The vertex's id, as users see it. */
  default String name(int vertex) {
    return ids().name(ref(vertex));
  }

  /** Of two vertices, the one whose id comes first. */
  default int firstById(int u, int v) {
    return ids().compare(ref(u), ref(v)) < 0 ? u : v;
  }
}
