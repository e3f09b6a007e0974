package dev.linchpin.savedstate;

import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.core.internal.spi.sharding.ShardGraph;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.sharding.ShardKey;
import dev.linchpin.flink.internal.sharding.ShardedTopology;
import dev.linchpin.flink.internal.state.GraphState;
import dev.linchpin.flink.internal.stream.OperatorTopology;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.io.function.IOSupplier;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;

/** A checkpoint's shards. They store the edges, of which the merge task has only some. */
final class SavedShards implements AutoCloseable {
  private final boolean isSharded;
  private final StoredGraph.Factory<?> graphs;
  private final KeyedStateCopy state = new KeyedStateCopy();
  private Map<String, List<String>> keysByGraph = Map.of();

  SavedShards(Settings settings, Workers workers) {
    isSharded = settings.isSharded();
    graphs = ShardGraph.factory(settings.options(), workers);
  }

  void copy(CheckpointMetadata metadata, Path scratch) throws IOException {
    if (isSharded) {
      state.copy(metadata, ShardedTopology.shardsUid(OperatorTopology.DEFAULT_UID), scratch);
      keysByGraph =
          state.keys().stream().collect(Collectors.groupingBy(key -> ShardKey.of(key).graph()));
    }
  }

  /** A loader for each shard of a graph; none if the job had no shards. */
  List<IOSupplier<StoredGraph>> of(String graph) {
    return isSharded
        ? Objects.requireNonNull(keysByGraph.get(graph), "its shards").stream()
            .map(this::loader)
            .toList()
        : List.of();
  }

  void verify() throws IOException {
    state.verify(graphs);
  }

  @Override
  public void close() throws IOException {
    state.close();
  }

  private IOSupplier<StoredGraph> loader(String key) {
    return () -> new GraphState<>(key, state.select(key), graphs).graph.get();
  }
}
