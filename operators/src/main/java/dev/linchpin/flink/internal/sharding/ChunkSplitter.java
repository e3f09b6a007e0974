package dev.linchpin.flink.internal.sharding;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.sharding.ShardLayout;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.wire.ShardMessage;
import java.util.List;
import org.apache.flink.api.common.functions.MapFunction;

/**
 * Divides chunks among the shards, in the task that parsed them. The router then need not write
 * them again unless it rejects one. Only the router can cut count windows, so it gets their chunks
 * whole.
 *
 * @param endsWait whether a chunk's latest time leaves out the ends of intervals
 */
public record ChunkSplitter(ShardLayout layout, boolean counts, boolean endsWait)
    implements MapFunction<Inbound, Inbound> {
  @Override
  public Inbound map(Inbound message) {
    return message instanceof Inbound.Changes chunk && (chunk.initial() || !counts)
        ? split(chunk)
        : message;
  }

  /** Any chunk, divided. */
  public ShardMessage.Split split(Inbound.Changes chunk) {
    ChangeColumns changes = chunk.columns();
    long latest = Long.MIN_VALUE;
    for (int row = 0; row < changes.size(); row++) {
      if (!(endsWait && changes.endsInterval(row))) {
        latest = Math.max(latest, changes.time(row));
      }
    }
    short[] homes = layout.homes(changes);
    List<byte[]> parts = parts(changes, homes, 0, changes.size());
    return new ShardMessage.Split(
        chunk.graph(),
        chunk.initial(),
        changes.order().isUsed(),
        latest,
        parts,
        homes,
        chunk.origins());
  }

  /** Each shard's part of all these changes, as in a {@link ShardMessage.Split}. */
  public List<byte[]> parts(ChangeColumns changes) {
    return parts(changes, layout.homes(changes), 0, changes.size());
  }

  /** The same for those from {@code from} up to {@code to}. */
  public List<byte[]> parts(ChangeColumns changes, short[] homes, int from, int to) {
    return layout.split(changes, homes, from, to).stream()
        .map(part -> part.size() == 0 ? new byte[0] : part.toBytes())
        .toList();
  }

  /** The chunk that was divided. */
  public Inbound.Changes join(ShardMessage.Split split) {
    List<ChangeColumns> parts = split.parts().stream().map(ChunkSplitter::rowsOf).toList();
    return new Inbound.Changes(
        split.graph(), layout.join(parts, split.homes()), split.initial(), split.origins());
  }

  /** The changes of one part. */
  public static ChangeColumns rowsOf(byte[] part) {
    return part.length == 0 ? new ChangeColumns() : ChangeColumns.fromBytes(part);
  }
}
