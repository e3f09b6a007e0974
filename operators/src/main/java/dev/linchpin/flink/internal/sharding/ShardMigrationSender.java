package dev.linchpin.flink.internal.sharding;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;

import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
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
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Takes up state that was saved with no shards. Nothing can flow from the top back to the shards,
 * so it is the router that has the uid of that state. Before its first checkpoint it loads each
 * graph, sends the edges, notes and open windows to the shards and the ids to the top, and deletes
 * it.
 *
 * @param filledTables the identities of the table outputs that have the graphs' rows
 */
record ShardMigrationSender(
    Settings settings,
    GraphPages store,
    ChunkSplitter splitter,
    ShardAddresser post,
    List<String> filledTables) {
  private static final int PIECE_BYTES = 1 << 20;

  /** Sends the graph of the current key, and returns the header that it had. */
  GraphState send(String name, long now) throws IOException {
    try (Workers workers = new Workers(settings.threads(1))) {
      GraphState old = new GraphState(name, store, settings.wholeGraphs(workers));
      // A note's hashes do not tell its shard, so each gets them all, and forgets them in time.
      old.history.send(
          now,
          piece ->
              post.toShards(
                  name,
                  Collections.nCopies(splitter.layout().shards(), piece),
                  /* toAll= */ false,
                  ShardMessage.HistoryPiece::new));
      if (old.window >= 0) {
        sendGraph(old);
      }
      sendOpenWindows(old);
      old.takeQuestions(Long.MAX_VALUE).forEach(question -> post.toTop(new Inbound.Ask(question)));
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

  private void sendGraph(GraphState old) throws IOException {
    ManagedGraph graph = old.graph.managed();
    ShardMigration bequest = new ShardMigration(graph, splitter.layout());
    try (OutputStream pieces = new BufferedOutputStream(toTop(old.name), PIECE_BYTES)) {
      bequest.writeIds(pieces);
    }
    post.toTop(
        new ShardMessage.Heritage(
            old.name,
            old.window,
            old.closedSlot,
            old.position,
            graph.summary().edges(),
            filledTables));
    bequest.listChanges(
        rows ->
            post.toShards(
                old.name, splitter.parts(rows), /* toAll= */ false, ShardMessage.Seed::new));
    for (int shard = 0; shard < splitter.layout().shards(); shard++) {
      int to = shard;
      bequest.listIntervals(
          to, spans -> post.toShard(old.name, to, key -> new ShardMessage.SpanPiece(key, spans)));
      post.toShard(
          old.name,
          to,
          key -> new ShardMessage.LastSeed(key, old.closedSlot, old.erasure.mayHaveRemoved()));
    }
  }

  private void sendOpenWindows(GraphState old) throws IOException {
    while (old.open.firstSlot() != Windowing.NO_SLOT) {
      long slot = old.open.firstSlot();
      // A shard must not hear of the position before it has all changes of the slots before it.
      post.toShards(
          old.name,
          splitter.parts(old.open.take(slot, /* enough= */ 1, count -> {})),
          /* toAll= */ false,
          (key, rows) ->
              new ShardMessage.Share(
                  key, slot, slot == Windowing.INITIAL_SLOT, 0, NO_TIME, NO_TIME, rows));
    }
    post.toShards(
        old.name,
        splitter.parts(new ChangeColumns()),
        /* toAll= */ true,
        (key, none) ->
            new ShardMessage.Share(
                key, 0, /* initial= */ false, old.position, NO_TIME, NO_TIME, none));
  }

  private OutputStream toTop(String graph) {
    return new OutputStream() {
      @Override
      public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) {
        post.toTop(
            new ShardMessage.IdPiece(graph, Arrays.copyOfRange(bytes, offset, offset + length)));
      }
    };
  }
}
