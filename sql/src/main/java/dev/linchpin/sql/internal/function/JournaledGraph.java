package dev.linchpin.sql.internal.function;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.GraphListener;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.schema.FixedListener;
import dev.linchpin.core.internal.spi.util.SpillStats;
import dev.linchpin.flink.internal.config.MemoryBudget;
import dev.linchpin.flink.internal.state.ByteInput;
import dev.linchpin.flink.internal.state.ByteOutput;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.GraphPages;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.state.KeyedBytes;
import dev.linchpin.flink.internal.wire.Fields;
import java.io.IOException;
import java.util.Map;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.api.dataview.MapView;
import org.jspecify.annotations.Nullable;

/**
 * One graph: the operator's header and pages, and a journal of the rows since they were written. An
 * entry is sealed, and has whether its row waits for the next, and then the row as {@link
 * ChangeColumns}. The graph's key must be the current one.
 */
final class JournaledGraph {
  // The journal grows with the graph, so that neither replaying nor folding it costs much a row.
  private static final int SHORTEST_JOURNAL = 32;
  private static final int LONGEST_JOURNAL = 4096;
  private static final int FIXED_BYTES = 512;

  private static final GraphListener DEAF =
      new FixedListener() {
        @Override
        public boolean wants(EventType type) {
          return false;
        }

        @Override
        public void onEvent(GraphEvent event) {}
      };

  private record ViewBytes(MapView<Long, byte[]> view) implements KeyedBytes {
    @Override
    public byte @Nullable [] get(long key) throws Exception {
      return view.get(key);
    }

    @Override
    public void put(long key, byte[] bytes) throws Exception {
      view.put(key, bytes);
    }

    @Override
    public void putAll(Map<Long, byte[]> pages) throws Exception {
      view.putAll(pages);
    }

    @Override
    public void remove(long key) throws Exception {
      view.remove(key);
    }
  }

  private final GraphState state;
  private final ListView<byte[]> journal;
  private final ChangeColumns window = new ChangeColumns();
  private int entries;
  private long bytes;

  JournaledGraph(
      String name,
      MapView<Long, byte[]> pages,
      ListView<byte[]> journal,
      StoredGraph.Factory<?> builder)
      throws Exception {
    this.journal = journal;
    state = new GraphState(name, new GraphPages(new ViewBytes(pages)), builder);
    for (byte[] sealed : journal.get()) {
      ByteInput entry = ChecksummedValue.open(sealed);
      boolean waits = entry.readBoolean();
      take(ChangeColumns.fromBytes(Fields.readBytes(entry)), waits, DEAF);
    }
  }

  /** The heap that it took after its last row; 0 before that. */
  long bytes() {
    return bytes;
  }

  SpillStats spillStats() throws IOException {
    return state.graph.get().spillStats();
  }

  /** Applies and stores a row. One that waits is applied with the next that does not. */
  void accept(ChangeColumns row, boolean waits, GraphListener listener, MemoryBudget budget)
      throws Exception {
    take(row, waits, listener);
    measure();
    if (!waits && bytes > budget.bytes() / 2) {
      state.makeRoom(new ChangeColumns(), bytesBesideGraph(), budget);
    }
    if (!waits && (state.graph.mustBeSaved() || isDueToFold())) {
      state.save();
      journal.clear();
      entries = 0;
    } else {
      ByteOutput entry = new ByteOutput(96);
      entry.writeBoolean(waits);
      Fields.writeBytes(row.toBytes(), entry);
      journal.add(ChecksummedValue.seal(entry));
    }
    measure();
  }

  private void measure() {
    bytes = state.graph.graphBytes() + bytesBesideGraph();
  }

  private long bytesBesideGraph() {
    return FIXED_BYTES + state.bytesBesideGraph();
  }

  private void take(ChangeColumns row, boolean waits, GraphListener listener) throws IOException {
    entries++;
    window.append(row, 0);
    if (!waits) {
      state.window = Math.max(state.window, 0) + 1;
      state.graph.apply(window, listener);
      window.clear();
    }
  }

  /**
   * The first window is folded at once, since only a snapshot says what options it was made with.
   */
  private boolean isDueToFold() throws IOException {
    if (entries < SHORTEST_JOURNAL) {
      return state.window == 1;
    }
    Summary summary = state.graph.get().summary();
    return entries >= Math.min(LONGEST_JOURNAL, summary.vertices() + summary.edges());
  }
}
