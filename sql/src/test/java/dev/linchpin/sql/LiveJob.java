package dev.linchpin.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.legacy.SinkFunction;
import org.apache.flink.streaming.api.functions.source.legacy.SourceFunction;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;

/**
 * A job on RocksDB whose table {@code edges} never ends, and gets its rows when the test says. Its
 * source and its sinks are in the checkpoints, so what the sinks hold is exactly once.
 */
final class LiveJob implements AutoCloseable {
  private static final long PATIENCE_NANOS = 90_000_000_000L;
  private static volatile LiveJob current;

  final StreamTableEnvironment tables;

  private final StreamExecutionEnvironment env;
  private final Path folder;
  private final List<Row> changelog;
  private final Map<String, MaterializedTable> replicas = new ConcurrentHashMap<>();
  private final AtomicInteger checkpoints = new AtomicInteger();
  private volatile int released;
  private volatile int failsAt = -1;
  private JobClient job;
  private CompletableFuture<?> result;

  /** The savepoint may be null. */
  LiveJob(Path folder, List<Row> changelog, int parallelism, String savepoint) {
    this.folder = folder;
    this.changelog = changelog;
    current = this;
    Map<String, String> settings = new HashMap<>();
    settings.put("state.backend.type", "rocksdb");
    settings.put("execution.checkpointing.interval", "300 ms");
    settings.put("execution.checkpointing.dir", folder.resolve("checkpoints").toUri().toString());
    settings.put("execution.checkpointing.data-inline-threshold", "1 mb");
    settings.put("execution.buffer-timeout.interval", "10 ms");
    settings.put("restart-strategy.type", "fixed-delay");
    settings.put("restart-strategy.fixed-delay.attempts", "1");
    settings.put("restart-strategy.fixed-delay.delay", "10 ms");
    // No graph may lose state to this.
    settings.put("table.exec.state.ttl", "1 ms");
    if (savepoint != null) {
      settings.put("execution.state-recovery.path", savepoint);
    }
    env = environment(parallelism, settings);
    tables = StreamTableEnvironment.create(env);
    tables.createTemporaryView(
        "edges",
        tables.fromChangelogStream(
            env.addSource(
                    new Source(),
                    Types.ROW_NAMED(
                        new String[] {"graph", "source", "target", "weight"},
                        Types.STRING,
                        Types.LONG,
                        Types.LONG,
                        Types.DOUBLE))
                .uid("source")));
  }

  static StreamExecutionEnvironment environment(int parallelism, Map<String, String> more) {
    Map<String, String> settings = new HashMap<>(more);
    settings.put("pipeline.generic-types", "false");
    for (String host :
        List.of("jobmanager.bind-host", "taskmanager.bind-host", "rest.bind-address")) {
      settings.put(host, "127.0.0.1");
    }
    return StreamExecutionEnvironment.createLocalEnvironment(
        parallelism, Configuration.fromMap(settings));
  }

  void keep(String name, Table table) {
    tables.toChangelogStream(table).addSink(new Sink(name)).uid("keep-" + name).setParallelism(1);
  }

  void start() throws Exception {
    job = env.executeAsync();
    result = job.getJobExecutionResult();
  }

  /** Lets the rows up to this one in, and waits until the kept tables are as expected. */
  void expectAfter(int rows, Map<String, Set<String>> expected) throws Exception {
    released = rows;
    await(() -> failsAt < 0 && held().equals(expected));
    assertThat(held()).isEqualTo(expected);
  }

  /** Has the job fail once at this row, and go back to a checkpoint of all before it so far. */
  void failAt(int row) throws Exception {
    int before = checkpoints.get();
    await(() -> checkpoints.get() > before + 1);
    failsAt = row;
  }

  /** Lets all rows in, and returns why the job failed. */
  Throwable failure() {
    released = changelog.size();
    return result.handle((unused, failure) -> failure).join();
  }

  /** Stops once the source has given all rows that were let in, and returns the savepoint. */
  String stop() throws Exception {
    failAt(-1);
    return job.stopWithSavepoint(false, folder.toUri().toString(), SavepointFormatType.CANONICAL)
        .get();
  }

  @Override
  public void close() {
    if (result != null && !result.isDone()) {
      try {
        job.cancel().exceptionally(ended -> null).join();
      } catch (IllegalStateException ended) {
        // It had stopped already.
      }
      result.exceptionally(cancelled -> null).join();
    }
  }

  private Map<String, Set<String>> held() {
    Map<String, Set<String>> held = new HashMap<>();
    replicas.forEach((name, replica) -> held.put(name, Set.copyOf(replica.rows)));
    return held;
  }

  private void await(BooleanSupplier condition) throws Exception {
    long began = System.nanoTime();
    while (!condition.getAsBoolean() && System.nanoTime() - began < PATIENCE_NANOS) {
      result.getNow(null);
      Thread.sleep(20);
    }
  }

  private static final class Source
      implements SourceFunction<Row>, CheckpointedFunction, CheckpointListener {
    private transient ListState<Integer> saved;
    private volatile boolean cancelled;
    private int next;

    @Override
    public void run(SourceContext<Row> out) throws InterruptedException {
      LiveJob job = current;
      while (!cancelled) {
        if (next == job.failsAt) {
          // Gives the rows since the checkpoint time to reach the graphs.
          Thread.sleep(100);
          job.failsAt = -1;
          throw new IllegalStateException("a failure that the test asked for");
        } else if (next < job.released) {
          synchronized (out.getCheckpointLock()) {
            out.collect(job.changelog.get(next++));
          }
        } else {
          Thread.sleep(10);
        }
      }
    }

    @Override
    public void cancel() {
      cancelled = true;
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
      saved =
          context
              .getOperatorStateStore()
              .getListState(new ListStateDescriptor<>("next", Types.INT));
      saved.get().forEach(position -> next = position);
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) throws Exception {
      saved.update(List.of(next));
    }

    @Override
    public void notifyCheckpointComplete(long checkpoint) {
      current.checkpoints.incrementAndGet();
    }
  }

  private static final class Sink implements SinkFunction<Row>, CheckpointedFunction {
    private final String name;
    private transient ListState<String> saved;
    private transient MaterializedTable replica;

    Sink(String name) {
      this.name = name;
    }

    @Override
    public void invoke(Row row, Context context) {
      replica.accept(row);
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
      saved =
          context
              .getOperatorStateStore()
              .getListState(new ListStateDescriptor<>("rows", Types.STRING));
      replica = new MaterializedTable();
      saved.get().forEach(replica.rows::add);
      current.replicas.put(name, replica);
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) throws Exception {
      saved.update(List.copyOf(replica.rows));
    }
  }
}
