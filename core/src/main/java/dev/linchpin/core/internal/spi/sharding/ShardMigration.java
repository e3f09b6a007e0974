package dev.linchpin.core.internal.spi.sharding;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.GraphRows;
import dev.linchpin.core.internal.adjacency.GraphStore;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.filter.ReferenceListing;
import dev.linchpin.core.internal.runtime.GraphRuntime;
import dev.linchpin.core.internal.runtime.WindowPipeline;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.EdgeState;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.storage.spill.ComponentSpiller;
import dev.linchpin.core.internal.util.Tuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Takes apart a graph that was saved with no shards: its edges and intervals go to the shards, and
 * its ids to the merge task. The shards' certificates have its groups, so the ids fit them.
 */
public final class ShardMigration {

  private static final int INTERVALS_AT_ONCE = 1024;

  private final GraphRuntime whole;
  private final VertexIds vertices;
  private final IdStore ids;
  private final ShardLayout layout;

  /** Loads the spilled components of a graph that {@link #sourceGraphs} made. */
  public ShardMigration(ManagedGraph graph, ShardLayout layout) {
    ComponentSpiller spiller = graph.view().spiller();
    spiller.loadAll();
    this.whole = spiller.heap();
    this.vertices = whole.graph().vertices();
    this.ids = vertices.directory().ids();
    this.layout = layout;
  }

  /** Makes graphs with no small components, so that every vertex has a number. */
  public static StoredGraph.Factory<ManagedGraph> sourceGraphs(Options options, Workers workers) {
    Tuning numbered = new Tuning(Tuning.Rebuild.WHEN_CHEAPER, false);
    DynamicGraph.Builder builder =
        DynamicGraph.builder().options(options).workers(workers).tuning(numbered);
    return storage -> new ManagedGraph(builder.build(), storage);
  }

  /** Gives the edges and the vertices that have none, a bounded number at a time. */
  public void listChanges(Consumer<ChangeColumns> out) {
    EdgeState.Finder noIntervals = (store, source, target) -> null;
    GraphRows lone = new GraphRows(whole.options(), /* withVertices= */ true, noIntervals, out);
    for (int vertex = 0; vertex < vertices.limit(); vertex++) {
      if (vertices.isPresent(vertex) && whole.graph().successors().degree(vertex) == 0) {
        lone.vertex(ids, vertices.ref(vertex));
      }
    }
    lone.flush();
    GraphRows edges = new GraphRows(whole.options(), /* withVertices= */ false, noIntervals, out);
    edges.addAll(whole.graph());
    edges.flush();
  }

  /**
   * Gives a shard's intervals in pieces, for {@link ShardGraph#addIntervals} once it has its edges.
   */
  public void listIntervals(int shard, Consumer<byte[]> pieces) {
    if (whole.resolver().isEmpty()) {
      return;
    }
    ReferenceListing all = whole.resolver().listing();
    IntStream held =
        all.vertices()
            .filter(v -> layout.shardsOf(all.ids(), all.ref(v)).anyMatch(each -> each == shard));
    IntStream references =
        all.references()
            .filter(
                reference ->
                    layout.homeOf(
                            all.ids(),
                            all.ref(all.end(reference, 0)),
                            all.ref(all.end(reference, 1)))
                        == shard);
    inPieces(
        held,
        some ->
            pieces.accept(BinaryWriter.toBytes(out -> all.write(some, new IntArrayList(), out))));
    inPieces(
        references,
        some ->
            pieces.accept(BinaryWriter.toBytes(out -> all.write(new IntArrayList(), some, out))));
  }

  /** Writes the vertices and the ids of all groups, for {@link #fillMergeGraph}. */
  public void writeIds(OutputStream stream) {
    BinaryWriter out = new BinaryWriter(stream);
    int[] positions = new int[vertices.limit()];
    out.writeUnsigned(vertices.count());
    for (int vertex = 0, position = 0; vertex < positions.length; vertex++) {
      if (vertices.isPresent(vertex)) {
        positions[vertex] = position++;
        ids.write(vertices.ref(vertex), /* tagged= */ true, out);
      }
    }
    whole.trackers().forEach(tracker -> tracker.save(out, vertex -> positions[vertex]));
    out.flush();
  }

  /** Fills the merge task's graph with those ids, and with what all shards first passed on. */
  public static void fillMergeGraph(
      ManagedGraph empty, InputStream ids, List<ChangeColumns> passed) {
    GraphRuntime merge = empty.view().spiller().heap();
    BinaryReader in = new BinaryReader(ids);
    VertexDirectory directory = merge.graph().vertices().directory();
    int[] refs = new int[in.readCount()];
    Arrays.setAll(refs, position -> directory.ids().read(/* tagged= */ true, in));
    directory.index(refs, VertexLocations.newVertex(0));
    Arrays.stream(refs).forEach(merge.graph()::load);
    loadEdges(merge.graph(), passed, merge.options().parallelEdges());
    new WindowPipeline(merge, merge.structures()).build();
    merge.trackers().forEach(tracker -> tracker.restore(in, refs));
  }

  private static void inPieces(IntStream numbers, Consumer<IntArrayList> action) {
    IntArrayList all = IntArrayList.toList(numbers);
    for (int from = 0; from < all.size(); from += INTERVALS_AT_ONCE) {
      action.accept(
          new IntArrayList(all.subList(from, Math.min(all.size(), from + INTERVALS_AT_ONCE))));
    }
  }

  private static void loadEdges(GraphStore graph, List<ChangeColumns> passed, boolean hasCopies) {
    VertexDirectory directory = graph.vertices().directory();
    // The two copies of an edge are two changes.
    LongSet seen = new LongOpenHashSet();
    for (ChangeColumns rows : passed) {
      for (int row = 0; row < rows.size(); row++) {
        int u = directory.find(rows.ids(), rows.sources().ref(row)).location();
        int v = directory.find(rows.ids(), rows.targets().ref(row)).location();
        if (u != v && hasCopies && !seen.add(EdgeList.key(u, v))) {
          graph.setCopies(u, v, 2);
        } else if (u != v) {
          graph.load(u, v, new PlainEdge(1, rows.weight(row), NO_TIME));
        }
      }
    }
  }
}
