package dev.linchpin.flink.internal.sharding;

import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.sharding.ShardMigration;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.wire.ShardMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The top's end of a {@link ShardMigrationSender}. All of it comes before any checkpoint's barrier
 * does, so it can gather on the heap.
 */
final class ShardMigrationReceiver {
  private final List<InputStream> ids = new ArrayList<>();
  private final List<ChangeColumns> certificates = new ArrayList<>();
  private ShardMessage.@Nullable Heritage heritage;
  private int shardsLeft;

  ShardMigrationReceiver(int shards) {
    shardsLeft = shards;
  }

  /** Returns whether that was the last part. */
  boolean add(ShardMessage part) {
    if (part instanceof ShardMessage.Seeded seeded) {
      certificates.add(seeded.rows());
      shardsLeft -= seeded.last() ? 1 : 0;
    } else if (part instanceof ShardMessage.IdPiece piece) {
      ids.add(new ByteArrayInputStream(piece.bytes()));
    } else {
      heritage = (ShardMessage.Heritage) part;
    }
    return heritage != null && shardsLeft == 0;
  }

  /** Fills the graph, and returns the identities of the table outputs that have its rows. */
  List<String> enter(GraphState state) throws IOException {
    ShardMessage.Heritage old = Objects.requireNonNull(heritage);
    state.graph.alter();
    ShardMigration.fillMergeGraph(
        state.graph.managed(), new SequenceInputStream(Collections.enumeration(ids)), certificates);
    state.window = old.window();
    state.closedSlot = old.closedSlot();
    state.position = Math.max(state.position, old.position());
    state.shards.edges = old.edges();
    // Only a load packs its small components.
    state.graph.unload();
    return old.tables();
  }
}
