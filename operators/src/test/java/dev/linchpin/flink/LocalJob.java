package dev.linchpin.flink;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/** A user's job on a local cluster, with RocksDB and without Kryo. */
final class LocalJob {
  private static final Queue<LinchpinEvent> EMITTED = new ConcurrentLinkedQueue<>();

  final StreamExecutionEnvironment env =
      StreamExecutionEnvironment.createLocalEnvironment(
          3,
          Configuration.fromMap(
              Map.of(
                  "pipeline.generic-types", "false",
                  "state.backend.type", "rocksdb",
                  "jobmanager.bind-host", "127.0.0.1",
                  "taskmanager.bind-host", "127.0.0.1",
                  "rest.bind-address", "127.0.0.1")));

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
