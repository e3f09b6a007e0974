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
   * @param index of their window, or in event time the earliest that they may have
   * @param position with count windows, that of the graph's next change
   * @param arrival the time to give them, or {@code NO_TIME}
   * @param cutoff of the graph's reorder limit
   */
  record Part(
      String graph,
      long index,
      boolean initial,
      long position,
      long arrival,
      long cutoff,
      byte[] rows)
      implements ShardMessage {}

  /** To a shard, for the merge task: so it stays in order with the graph's windows. */
  record Relay(String graph, Inbound message) implements ShardMessage {}

  /**
   * To the merge task: some of a window's changes to a shard's certificate.
   *
   * @param removesVertex whether the shard's window did, which its certificate need not show
   */
  record Certificate(String graph, long index, ChangeColumns rows, boolean removesVertex)
      implements ShardMessage {}

  /** To the merge task, with count windows: a shard has closed all windows before this index. */
  record Progress(String graph, int shard, long index) implements ShardMessage {}

  /** To the merge task: a rejection that follows the windows before this index. */
  record Refusal(String graph, long index, LinchpinEvent.Rejected event) implements ShardMessage {}

  /** To a shard, in the migration: the next piece of the history of time order. */
  record MigratedHistory(String graph, byte[] bytes) implements ShardMessage {}

  /** To a shard: some of its edges. */
  record MigratedEdges(String graph, byte[] rows) implements ShardMessage {}

  /** To a shard, after its edges: some of its intervals. */
  record MigratedIntervals(String graph, byte[] bytes) implements ShardMessage {}

  /**
   * To a shard, after all of those: the index of the graph's last window.
   *
   * @param mayHaveRemoved whether the graph has removed a vertex, or its state does not say
   */
  record MigrationEnd(String graph, long closedIndex, boolean mayHaveRemoved)
      implements ShardMessage {}

  /** To the merge task: some of a shard's first certificate. */
  record MigratedCertificate(String graph, ChangeColumns rows, boolean last)
      implements ShardMessage {}

  /** To the merge task: the next bytes of the graph's ids. */
  record MigratedIds(String graph, byte[] bytes) implements ShardMessage {}

  /**
   * To the merge task, after those: the rest of what the old state knew.
   *
   * @param tables the identities of the table outputs that have its rows
   */
  record MigratedHeader(
      String graph, long window, long closedIndex, long position, long edges, List<String> tables)
      implements ShardMessage {}
}
