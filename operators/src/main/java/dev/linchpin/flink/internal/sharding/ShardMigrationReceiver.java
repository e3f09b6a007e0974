package dev.linchpin.flink.internal.sharding;

import dev.linchpin.core.internal.spi.ManagedGraph;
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
 * The merge task's end of a {@link ShardMigrationSender}. All of it comes before any checkpoint's
 * barrier does, so it can gather on the heap.
 */
final class ShardMigrationReceiver {
  private final List<InputStream> ids = new ArrayList<>();
  private final List<ChangeColumns> certificates = new ArrayList<>();
  private ShardMessage.@Nullable MigratedHeader header;
  private int shardsLeft;

  ShardMigrationReceiver(int shards) {
    shardsLeft = shards;
  }

  /** Returns whether that was the last part. */
  boolean add(ShardMessage part) {
    if (part instanceof ShardMessage.MigratedCertificate slice) {
      certificates.add(slice.rows());
      shardsLeft -= slice.last() ? 1 : 0;
    } else if (part instanceof ShardMessage.MigratedIds piece) {
      ids.add(new ByteArrayInputStream(piece.bytes()));
    } else {
      header = (ShardMessage.MigratedHeader) part;
    }
    return header != null && shardsLeft == 0;
  }

  /** Fills the graph, and returns the identities of the table outputs that have its rows. */
  List<String> fill(GraphState<ManagedGraph> state) throws IOException {
    ShardMessage.MigratedHeader old = Objects.requireNonNull(header);

    ShardMigration.fillMergeGraph(
        state.graph.alter(), new SequenceInputStream(Collections.enumeration(ids)), certificates);
    state.window = old.window();
    state.closedIndex = old.closedIndex();
    state.position = Math.max(state.position, old.position());
    state.upstreamEdges = old.edges();
    // Only a load stores its small components as records.
    state.graph.unload();
    return old.tables();
  }
}
