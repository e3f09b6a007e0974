package dev.linchpin.savedstate;

import dev.linchpin.core.internal.spi.StoredGraph;
import dev.linchpin.flink.internal.state.GraphPages;
import dev.linchpin.flink.internal.state.GraphState;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.state.State;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.LocalRecoveryConfig;
import org.apache.flink.runtime.state.UncompressedStreamCompressionDecorator;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.runtime.state.metrics.LatencyTrackingStateConfig;
import org.apache.flink.runtime.state.metrics.SizeTrackingStateConfig;
import org.apache.flink.runtime.state.ttl.TtlTimeProvider;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend.PriorityQueueStateType;
import org.apache.flink.state.rocksdb.RocksDBKeyedStateBackend;
import org.apache.flink.state.rocksdb.RocksDBKeyedStateBackendBuilder;
import org.apache.flink.state.rocksdb.RocksDBPriorityQueueConfig;
import org.apache.flink.state.rocksdb.RocksDBResourceContainer;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.Options;
import org.rocksdb.RocksDBException;
import org.rocksdb.SstFileReader;

/**
 * A private copy of one operator's keyed state, which is empty at first. Flink's State Processor
 * API would start a cluster to read it; this restores the backends alone, in a fraction of the
 * time.
 */
final class KeyedStateCopy implements AutoCloseable {
  private static final long CHECKED_IF_SPILLED = 256L << 20;

  private record Subtask(File folder, RocksDBKeyedStateBackend<String> backend, GraphPages pages) {}

  private final List<Subtask> subtasks = new ArrayList<>();
  private final Map<String, Subtask> byKey = new TreeMap<>();

  /** Copies the state of the operator that has this uid. */
  void copy(CheckpointMetadata metadata, String uid, Path scratch) throws IOException {
    OperatorState operator =
        metadata.getOperatorStates().stream()
            .filter(each -> each.getOperatorUid().equals(Optional.of(uid)))
            .findFirst()
            .orElseThrow(() -> new IOException("it holds no graphs"));
    NativeLibraryLoader.getInstance().loadLibrary(scratch.toString());
    for (int index : operator.getSubtaskStates().keySet()) {
      File folder = Files.createTempDirectory(scratch, "copy-").toFile();
      RocksDBKeyedStateBackend<String> backend = restore(operator, index, folder);
      GraphPages pages = GraphPages.of(each -> state(backend, each), each -> state(backend, each));
      Subtask subtask = new Subtask(folder, backend, pages);
      subtasks.add(subtask);
      try (Stream<String> keys = backend.getKeys(GraphPages.HEADER, VoidNamespace.INSTANCE)) {
        keys.forEach(key -> byKey.put(key, subtask));
      }
    }
  }

  /** In order. */
  Collection<String> keys() {
    return byKey.keySet();
  }

  /** The state of this key, until the next call. */
  GraphPages select(String key) {
    Subtask subtask = Objects.requireNonNull(byKey.get(key));
    subtask.backend.setCurrentKey(key);
    return subtask.pages;
  }

  /** Fails if the state of a graph is damaged. */
  void verify(StoredGraph.Factory<?> graphs) throws IOException {
    boolean isSpilled = false;
    for (String key : keys()) {
      GraphState<?> state = new GraphState<>(key, select(key), graphs);
      state.verify();
      isSpilled |= state.graph.isSpilled() || state.history.storedBytes() > CHECKED_IF_SPILLED;
    }
    for (Subtask subtask : subtasks) {
      // A start must not read all that is spilled. RocksDB checks the rest whenever it reads it.
      verifyTables(subtask.folder, isSpilled ? CHECKED_IF_SPILLED : Long.MAX_VALUE);
    }
  }

  @Override
  public void close() throws IOException {
    for (Subtask subtask : subtasks) {
      subtask.backend.close();
      subtask.backend.dispose();
    }
  }

  /**
   * Checks the newest tables, up to about so many bytes. That takes in superseded values: no read
   * meets them, but a later compaction would.
   */
  private static void verifyTables(File folder, long mostBytes) throws IOException {
    long checked = 0;
    for (File table :
        new TreeSet<>(FileUtils.listFiles(folder, new String[] {"sst"}, true)).descendingSet()) {
      if (checked >= mostBytes) {
        break;
      }
      checked += table.length();
      try (Options options = new Options();
          SstFileReader reader = new SstFileReader(options)) {
        reader.open(table.toString());
        reader.verifyChecksum();
      } catch (RocksDBException e) {
        throw new IOException(e);
      }
    }
  }

  private static RocksDBKeyedStateBackend<String> restore(
      OperatorState operator, int subtask, File folder) throws IOException {
    int keyGroups = operator.getMaxParallelism();
    RocksDBResourceContainer resources = new RocksDBResourceContainer();
    return new RocksDBKeyedStateBackendBuilder<>(
            "linchpin",
            KeyedStateCopy.class.getClassLoader(),
            folder,
            resources,
            name -> resources.getColumnOptions().setDisableAutoCompactions(true),
            null,
            StringSerializer.INSTANCE,
            keyGroups,
            KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
                keyGroups, operator.getParallelism(), subtask),
            new ExecutionConfig(),
            LocalRecoveryConfig.BACKUP_AND_RECOVERY_DISABLED,
            RocksDBPriorityQueueConfig.buildWithPriorityQueueType(PriorityQueueStateType.ROCKSDB),
            TtlTimeProvider.DEFAULT,
            LatencyTrackingStateConfig.disabled(),
            SizeTrackingStateConfig.disabled(),
            new UnregisteredMetricsGroup(),
            (name, value) -> {},
            operator.getState(subtask).getManagedKeyedState(),
            UncompressedStreamCompressionDecorator.INSTANCE,
            new CloseableRegistry())
        .build();
  }

  private static <S extends State> S state(
      RocksDBKeyedStateBackend<String> backend, StateDescriptor<S, ?> descriptor) {
    try {
      return backend.getPartitionedState(
          VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, descriptor);
    } catch (Exception e) {
      throw new IllegalStateException("cannot open the state " + descriptor.getName(), e);
    }
  }
}
