package dev.linchpin.flink.internal.wire;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Origins;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A message among the operators of a job with shards. On the way to a shard, its graph is that
 * shard's key. Checkpoints are aligned, so none is ever part of saved state.
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
public sealed interface ShardMessage extends Inbound {
  /** The most changes in a message, where there can be any number of them. */
  int MOST_ROWS = 1 << 16;

  /**
   * To the router: a chunk that is divided among the shards already.
   *
   * @param ordered whether any change has a place in time order
   * @param latest of its times
   * @param parts the stored form of each shard's changes; no bytes if it has none
   * @param homes the shard that counts each change
   */
  record Split(
      String graph,
      boolean initial,
      boolean ordered,
      long latest,
      List<byte[]> parts,
      short[] homes,
      @Nullable Origins origins)
      implements ShardMessage {}

  /**
   * To a shard: its changes, in their stored form.
   *
   * @param slot their slot, or in event time the earliest that they may have
   * @param position with count windows, that of the graph's next change
   * @param arrival the time to give them, or {@code NO_TIME}
   * @param horizon of the graph's reorder limit
   */
  record Share(
      String graph,
      long slot,
      boolean initial,
      long position,
      long arrival,
      long horizon,
      byte[] rows)
      implements ShardMessage {}

  /** To a shard, for the top: so it stays in order with the graph's windows. */
  record Relay(String graph, Inbound message) implements ShardMessage {}

  /**
   * To the top: some of what a shard passes on for a slot.
   *
   * @param removesVertex whether the shard's window did, which its certificate need not show
   */
  record Passed(String graph, long slot, ChangeColumns rows, boolean removesVertex)
      implements ShardMessage {}

  /** To the top, with count windows: a shard has nothing more for the slots before this one. */
  record Reached(String graph, int shard, long slot) implements ShardMessage {}

  /** To the top: a rejection that follows the windows before this slot. */
  record Refusal(long slot, LinchpinEvent.Rejected event) implements ShardMessage {
    @Override
    public String graph() {
      return event.graph();
    }
  }

  /** To a shard: some of its edges, from state with no shards. */
  record Seed(String graph, byte[] rows) implements ShardMessage {}

  /** To a shard: the next piece of what that state remembers for time order. */
  record HistoryPiece(String graph, byte[] bytes) implements ShardMessage {}

  /** To a shard, after its edges: some of its spans. */
  record SpanPiece(String graph, byte[] bytes) implements ShardMessage {}

  /**
   * To a shard, after all of those: the slot of the graph's last window.
   *
   * @param mayHaveRemoved whether the graph has removed a vertex, or its state does not say
   */
  record LastSeed(String graph, long closedSlot, boolean mayHaveRemoved) implements ShardMessage {}

  /** To the top: some of a shard's certificate of its seeds. */
  record Seeded(String graph, ChangeColumns rows, boolean last) implements ShardMessage {}

  /** To the top: the next bytes of the ids of a graph from state with no shards. */
  record IdPiece(String graph, byte[] bytes) implements ShardMessage {}

  /**
   * To the top, after those: the rest of what that state knew.
   *
   * @param tables the identities of the table outputs that have its rows
   */
  record Heritage(
      String graph, long window, long closedSlot, long position, long edges, List<String> tables)
      implements ShardMessage {}
}
