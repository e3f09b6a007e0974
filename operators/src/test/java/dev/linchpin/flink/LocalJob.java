package dev.linchpin.flink;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.streaming.util.TestStreamEnvironment;

/** A user's job on a shared local cluster, with RocksDB and without Kryo. */
final class LocalJob {
  private static final Queue<LinchpinEvent> EMITTED = new ConcurrentLinkedQueue<>();
  private static final MiniCluster CLUSTER = startCluster();

  final StreamExecutionEnvironment env =
      new TestStreamEnvironment(
          CLUSTER,
          Configuration.fromMap(
              Map.of("pipeline.generic-types", "false", "state.backend.type", "rocksdb")),
          3,
          List.of(),
          List.of());

  /** One for all tests, which ends with their JVM. */
  private static MiniCluster startCluster() {
    MiniCluster cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setCommonBindAddress("127.0.0.1")
                .setNumSlotsPerTaskManager(8)
                .setConfiguration(
                    Configuration.fromMap(
                        Map.of(
                            "jobmanager.bind-host", "127.0.0.1",
                            "taskmanager.bind-host", "127.0.0.1",
                            "rest.bind-address", "127.0.0.1",
                            "rest.bind-port", "0")))
                .build());
    try {
      cluster.start();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
    return cluster;
  }

  List<LinchpinEvent> run(DataStream<LinchpinEvent> events) throws Exception {
    EMITTED.clear();
    events
        .keyBy(LinchpinEvent::graph)
        .filter(event -> EMITTED.add(event))
        .sinkTo(new DiscardingSink<>());
    env.execute();
    return List.copyOf(EMITTED);
  }

  static <T> List<T> only(Class<T> type, List<LinchpinEvent> events) {
    return events.stream().filter(type::isInstance).map(type::cast).toList();
  }
}
