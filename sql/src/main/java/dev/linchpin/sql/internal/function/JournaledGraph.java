package dev.linchpin.sql.internal.function;

import dev.linchpin.core.EventType;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.GraphListener;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.schema.FixedListener;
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
 * entry has whether its row waits for the next, and then the row as {@link ChangeColumns}. The
 * graph's key must be the current one.
 */
final class JournaledGraph extends GraphState<ManagedGraph> {
  // The journal grows with the graph, so that neither replaying nor folding it costs much a row.
  private static final int SHORTEST_JOURNAL = 32;
  private static final int LONGEST_JOURNAL = 4096;
  private static final int FIXED_BYTES = 512;

  private static final GraphListener NO_EVENTS =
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

  private final ListView<byte[]> journal;
  private final ChangeColumns waiting = new ChangeColumns();
  private int entries;

  JournaledGraph(
      String name,
      MapView<Long, byte[]> pages,
      ListView<byte[]> journal,
      StoredGraph.Factory<ManagedGraph> graphs)
      throws Exception {
    super(name, new GraphPages(new ViewBytes(pages)), graphs);
    this.journal = journal;
    for (byte[] sealed : journal.get()) {
      ByteInput entry = ChecksummedValue.open(sealed);
      boolean waits = entry.readBoolean();
      apply(ChangeColumns.fromBytes(Fields.readBytes(entry)), waits, NO_EVENTS);
    }
  }

  @Override
  public long bytesBesideGraph() {
    return FIXED_BYTES + super.bytesBesideGraph();
  }

  /** A row that waits is applied with the next that does not. */
  void apply(ChangeColumns row, boolean waits, GraphListener listener) throws IOException {
    entries++;
    waiting.append(row, 0);
    if (!waits) {
      window = Math.max(window, 0) + 1;
      graph.apply(waiting, listener);
      waiting.clear();
    }
  }

  /** Makes keyed state whole again, after a row was applied. */
  void store(ChangeColumns row, boolean waits) throws Exception {
    if (!waits && (graph.mustBeSaved() || isDueToFold())) {
      save();
      journal.clear();
      entries = 0;
    } else {
      ByteOutput entry = new ByteOutput(96);
      entry.writeBoolean(waits);
      Fields.writeBytes(row.toBytes(), entry);
      journal.add(ChecksummedValue.seal(entry));
    }
  }

  /** The first window is folded at once, since only a snapshot has the graph's options. */
  private boolean isDueToFold() throws IOException {
    if (entries < SHORTEST_JOURNAL) {
      return window == 1;
    }
    Summary summary = graph.get().summary();
    return entries >= Math.min(LONGEST_JOURNAL, summary.vertices() + summary.edges());
  }
}
