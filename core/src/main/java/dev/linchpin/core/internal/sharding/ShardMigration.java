package dev.linchpin.core.internal.sharding;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.adjacency.Adjacency;
import dev.linchpin.core.internal.adjacency.EdgeList;
import dev.linchpin.core.internal.adjacency.GraphStore;
import dev.linchpin.core.internal.adjacency.PlainEdge;
import dev.linchpin.core.internal.adjacency.VertexDirectory;
import dev.linchpin.core.internal.adjacency.VertexIds;
import dev.linchpin.core.internal.adjacency.VertexLocations;
import dev.linchpin.core.internal.filter.ReferenceListing;
import dev.linchpin.core.internal.runtime.GraphRuntime;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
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
 * A graph with no shards, taken apart: its edges and spans for the shards, and its ids for the top.
 * The shards' certificates have its groups, so the ids fit the top. Nothing here is ever stored.
 */
public final class ShardMigration {
  /** The graph must be loaded with this, so that every vertex has a number. */
  public static final Tuning UNPACKED = new Tuning(Tuning.Rebuild.WHEN_CHEAPER, false);

  private static final int ROWS_AT_ONCE = 1 << 16;
  private static final int SPANS_AT_ONCE = 1024;

  private final GraphRuntime whole;
  private final VertexIds vertices;
  private final IdStore ids;
  private final ShardLayout layout;

  /** Brings the graph's cold components onto the heap. */
  public ShardMigration(ComponentSpiller graph, ShardLayout layout) {
    graph.loadAll();
    this.whole = graph.hot();
    this.vertices = whole.graph().vertices();
    this.ids = vertices.directory().ids();
    this.layout = layout;
  }

  /** Gives the changes that build the graph, a bounded number at a time. */
  public void listChanges(Consumer<ChangeColumns> out) {
    Adjacency rows = whole.graph().successors();
    ChangeColumns changes = new ChangeColumns();
    for (int u = 0; u < vertices.limit(); u++) {
      if (vertices.isPresent(u) && rows.degree(u) == 0) {
        changes.append(Op.ADD_VERTEX, ids, vertices.ref(u), vertices.ref(u), 1, NO_TIME);
      }
      for (int i = 0; i < rows.degree(u); i++) {
        if (whole.options().directed() || rows.neighbor(u, i) > u) {
          appendEdge(u, rows.neighbor(u, i), changes);
          changes = giveIfFull(changes, out);
        }
      }
      changes = giveIfFull(changes, out);
    }
    out.accept(changes);
  }

  /** Gives a shard's spans in pieces, for {@link #takeSpans} once it has its edges. */
  public void listSpans(int shard, Consumer<byte[]> pieces) {
    if (whole.resolver().isEmpty()) {
      return;
    }
    ReferenceListing all = whole.resolver().listing();
    IntStream held =
        all.vertices()
            .filter(v -> layout.shardsOf(all.ids(), all.ref(v)).anyMatch(each -> each == shard));
    IntStream holds =
        all.references()
            .filter(
                hold ->
                    layout.homeOf(all.ids(), all.ref(all.end(hold, 0)), all.ref(all.end(hold, 1)))
                        == shard);
    inPieces(
        held,
        some ->
            pieces.accept(BinaryWriter.toBytes(out -> all.write(some, new IntArrayList(), out))));
    inPieces(
        holds,
        some ->
            pieces.accept(BinaryWriter.toBytes(out -> all.write(new IntArrayList(), some, out))));
  }

  /** Gives a shard a piece that {@link #listSpans} gave. */
  public static void takeSpans(GraphRuntime shard, byte[] spans) {
    shard.resolver().read(new BinaryReader(spans));
  }

  /** Writes the vertices and the ids of all groups, for {@link #fillTop}. */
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

  /** Fills an empty top with those ids, and with the first changes that all shards passed on. */
  public static void fillTop(GraphRuntime top, InputStream ids, List<ChangeColumns> passed) {
    BinaryReader in = new BinaryReader(ids);
    VertexDirectory directory = top.graph().vertices().directory();
    int[] refs = new int[in.readCount()];
    Arrays.setAll(refs, position -> directory.ids().read(/* tagged= */ true, in));
    directory.index(refs, VertexLocations.newVertex(0));
    Arrays.stream(refs).forEach(top.graph()::load);
    admitEdges(top.graph(), passed, top.options().parallelEdges());
    top.adoptAll();
    top.trackers().forEach(tracker -> tracker.restore(in, refs));
  }

  /** Returns the changes to append to next. */
  private static ChangeColumns giveIfFull(ChangeColumns changes, Consumer<ChangeColumns> out) {
    if (changes.size() < ROWS_AT_ONCE && changes.ids().usedBytes() < ChangeColumns.PIECE_BYTES) {
      return changes;
    }
    out.accept(changes);
    return new ChangeColumns();
  }

  private static void inPieces(IntStream numbers, Consumer<IntArrayList> action) {
    IntArrayList all = IntArrayList.toList(numbers);
    for (int from = 0; from < all.size(); from += SPANS_AT_ONCE) {
      action.accept(
          new IntArrayList(all.subList(from, Math.min(all.size(), from + SPANS_AT_ONCE))));
    }
  }

  private static void admitEdges(GraphStore graph, List<ChangeColumns> passed, boolean hasCopies) {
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

  private void appendEdge(int u, int v, ChangeColumns changes) {
    PlainEdge edge = whole.graph().edge(u, v);
    for (int copy = 0; copy < edge.copies(); copy++) {
      changes.append(Op.ADD, ids, vertices.ref(u), vertices.ref(v), edge.weight(), edge.time());
    }
  }
}
