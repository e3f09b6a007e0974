package dev.linchpin.savedstate;

import dev.linchpin.flink.internal.state.GraphPages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.state.State;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyedStateHandle;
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
 * A private copy of one subtask's keyed state. Flink's State Processor API would start a cluster to
 * read it; this restores the backend alone, in a fraction of the time.
 */
final class KeyedPart implements AutoCloseable {
  private final Path folder;
  private final RocksDBKeyedStateBackend<String> backend;
  private final GraphPages store;

  KeyedPart(Collection<KeyedStateHandle> handles, KeyGroupRange range, int keyGroups, Path scratch)
      throws IOException {
    NativeLibraryLoader.getInstance().loadLibrary(scratch.toString());
    folder = Files.createTempDirectory(scratch, "copy-");
    RocksDBResourceContainer resources = new RocksDBResourceContainer();
    backend =
        new RocksDBKeyedStateBackendBuilder<>(
                "linchpin",
                getClass().getClassLoader(),
                folder.toFile(),
                resources,
                name -> resources.getColumnOptions().setDisableAutoCompactions(true),
                null,
                StringSerializer.INSTANCE,
                keyGroups,
                range,
                new ExecutionConfig(),
                LocalRecoveryConfig.BACKUP_AND_RECOVERY_DISABLED,
                RocksDBPriorityQueueConfig.buildWithPriorityQueueType(
                    PriorityQueueStateType.ROCKSDB),
                TtlTimeProvider.DEFAULT,
                LatencyTrackingStateConfig.disabled(),
                SizeTrackingStateConfig.disabled(),
                new UnregisteredMetricsGroup(),
                (name, value) -> {},
                handles,
                UncompressedStreamCompressionDecorator.INSTANCE,
                new CloseableRegistry())
            .build();
    store = GraphPages.of(this::state, this::state);
  }

  List<String> names() {
    try (Stream<String> keys = backend.getKeys(GraphPages.HEADER, VoidNamespace.INSTANCE)) {
      return keys.toList();
    }
  }

  /** The state of this graph, until the next call. */
  GraphPages select(String name) {
    backend.setCurrentKey(name);
    return store;
  }

  /**
   * Checks the newest tables, up to about so many bytes. That takes in superseded values: no read
   * meets them, but a later compaction would.
   */
  void verifyTables(long mostBytes) throws IOException {
    List<Path> tables;
    try (Stream<Path> files = Files.walk(folder)) {
      tables =
          files
              .filter(file -> file.toString().endsWith(".sst"))
              .sorted(Comparator.reverseOrder())
              .toList();
    }
    long checked = 0;
    for (Path table : tables) {
      if (checked >= mostBytes) {
        break;
      }
      checked += Files.size(table);
      try (Options options = new Options();
          SstFileReader reader = new SstFileReader(options)) {
        reader.open(table.toString());
        reader.verifyChecksum();
      } catch (RocksDBException e) {
        throw new IOException(e);
      }
    }
  }

  @Override
  public void close() throws IOException {
    backend.close();
    backend.dispose();
  }

  private <S extends State> S state(StateDescriptor<S, ?> descriptor) {
    try {
      return backend.getPartitionedState(
          VoidNamespace.INSTANCE, VoidNamespaceSerializer.INSTANCE, descriptor);
    } catch (Exception e) {
      throw new IllegalStateException("cannot open the state " + descriptor.getName(), e);
    }
  }
}
