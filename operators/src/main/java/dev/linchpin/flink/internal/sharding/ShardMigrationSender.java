package dev.linchpin.flink.internal.sharding;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.sharding.ShardMigration;
import dev.linchpin.core.internal.spi.util.SizeLimitError;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.state.GraphPages;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.wire.ShardMessage;
import dev.linchpin.flink.internal.wire.ShardMessage.Part;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;

/**
 * Migrates state that was saved with no shards. Nothing can flow from the merge task back to the
 * shards, so it is the router that has the uid of that state. Before its first checkpoint it loads
 * each graph, sends the edges, the history and the open windows to the shards and the ids to the
 * merge task, and deletes it.
 *
 * @param filledTables the identities of the table outputs that have the graphs' rows
 */
record ShardMigrationSender(
    Settings settings,
    GraphPages store,
    ChunkSplitter splitter,
    ShardAddresser out,
    List<String> filledTables) {
  private static final int PIECE_BYTES = 1 << 20;

  /** Sends the graph of the current key, and returns the header that it had. */
  GraphState<?> send(String name, long now) throws IOException {
    try (Workers workers = new Workers(settings.threads(1))) {
      GraphState<ManagedGraph> old =
          new GraphState<>(name, store, ShardMigration.sourceGraphs(settings.options(), workers));
      // An entry's hashes do not tell its shard, so each gets them all, and forgets them in time.
      old.history.send(
          now, piece -> out.toAllShards(name, key -> new ShardMessage.MigratedHistory(key, piece)));
      if (old.window >= 0) {
        sendGraph(old);
      }
      sendOpenWindows(old);
      old.takeQuestions(Long.MAX_VALUE).forEach(question -> out.toMerge(new Inbound.Ask(question)));
      store.clear();
      return old;
    } catch (SizeLimitError e) {
      throw settings.memoryBudget(1).outOfMemory(name, e);
    } catch (OutOfMemoryError e) {
      throw new FatalException(
          "graph '%s' does not fit in the heap; the first start with %s needs the heap that holds it whole"
              .formatted(name, settings.nameOf(Settings.SHARDS)),
          e);
    }
  }

  private void sendGraph(GraphState<ManagedGraph> old) throws IOException {
    String name = old.name;
    ShardMigration migration = new ShardMigration(old.graph.get(), splitter.layout());
    try (OutputStream pieces = new BufferedOutputStream(idsToMerge(name), PIECE_BYTES)) {
      migration.writeIds(pieces);
    }
    long edges = old.graph.get().summary().edges();
    out.toMerge(
        new ShardMessage.MigratedHeader(
            name, old.window, old.closedIndex, old.position, edges, filledTables));
    migration.listChanges(
        rows -> out.toShards(name, splitter.parts(rows), ShardMessage.MigratedEdges::new));
    for (int shard = 0; shard < splitter.layout().shards(); shard++) {
      String key = out.keyOf(name, shard);
      migration.listIntervals(
          shard, bytes -> out.send(new ShardMessage.MigratedIntervals(key, bytes)));
      out.send(new ShardMessage.MigrationEnd(key, old.closedIndex, old.erasure.mayHaveRemoved()));
    }
  }

  private void sendOpenWindows(GraphState<?> old) throws IOException {
    while (old.open.firstIndex() != Windowing.NO_INDEX) {
      long index = old.open.firstIndex();
      boolean initial = index == Windowing.INITIAL_INDEX;
      List<byte[]> parts = splitter.parts(old.open.take(index, /* enough= */ 1));
      out.toShards(
          old.name, parts, (key, rows) -> new Part(key, index, initial, 0, NO_TIME, NO_TIME, rows));
    }
    // A shard must not hear of the position before it has all changes of the windows before it.
    out.toAllShards(
        old.name, key -> new Part(key, 0, false, old.position, NO_TIME, NO_TIME, new byte[0]));
  }

  private OutputStream idsToMerge(String graph) {
    return new OutputStream() {
      @Override
      public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) {
        out.toMerge(
            new ShardMessage.MigratedIds(
                graph, Arrays.copyOfRange(bytes, offset, offset + length)));
      }
    };
  }
}
