package dev.linchpin.benchmarks.job.programs;

import dev.linchpin.core.Analysis;
import dev.linchpin.flink.Linchpin;
import dev.linchpin.sql.Components;
import dev.linchpin.sql.LinchpinTables;
import java.nio.file.Path;
import java.util.Map;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.apache.flink.util.Collector;

/**
 * One query over a file of Debezium's JSON. Its arguments are a {@link Kind}, the file, the type of
 * the ids, and the bridge's window. It prints the count, or the rows that its result is left with.
 */
public final class SqlQuery {
  private static final String RESULT = "result";

  /** What is asked of the changelog. */
  public enum Kind {
    /** With mini-batches, the fastest way that Flink has to count. */
    BATCHED_COUNT,
    COUNT,
    ADAPTER,
    FUNCTION;

    public boolean counts() {
      return this == BATCHED_COUNT || this == COUNT;
    }
  }

  private SqlQuery() {}

  /** Runs the query in a process of its own. */
  public static void main(String[] args) throws Exception {
    Kind kind = Kind.valueOf(args[0]);
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.createLocalEnvironment(
            1,
            Configuration.fromMap(
                Map.of(
                    "state.backend.type", "rocksdb",
                    "state.backend.rocksdb.compression.per.level", "NO_COMPRESSION",
                    "execution.checkpointing.interval", "10 s",
                    "execution.checkpointing.incremental", "true",
                    "execution.checkpointing.dir", Path.of("checkpoints").toUri().toString(),
                    "pipeline.object-reuse", "true",
                    "taskmanager.memory.segment-size", "128kb",
                    "jobmanager.bind-host", "127.0.0.1",
                    "taskmanager.bind-host", "127.0.0.1",
                    "rest.bind-address", "127.0.0.1")));
    StreamTableEnvironment tables = StreamTableEnvironment.create(env);
    tables.executeSql(
        "CREATE TABLE edges (source %1$s, target %1$s) WITH ('connector' = 'filesystem', 'format' = 'debezium-json', 'path' = '%2$s')"
            .formatted(args[2], Path.of(args[1]).toAbsolutePath().toString().replace("'", "''")));
    tables
        .toChangelogStream(query(kind, tables, Integer.parseInt(args[3])))
        .flatMap(new Tally(kind.counts()))
        .sinkTo(new DiscardingSink<>());
    System.out.println(env.execute().<Long>getAccumulatorResult(RESULT) + " " + RESULT);
  }

  private static Table query(Kind kind, StreamTableEnvironment tables, int window) {
    if (kind == Kind.BATCHED_COUNT) {
      tables
          .getConfig()
          .set("table.exec.mini-batch.enabled", "true")
          .set("table.exec.mini-batch.allow-latency", "1 s")
          .set("table.exec.mini-batch.size", Integer.toString(window));
    }
    tables.createTemporarySystemFunction("components", Components.class);
    Linchpin linchpin =
        Linchpin.builder().setCountWindow(window).setAnalyses(Analysis.COMPONENTS).build();
    return switch (kind) {
      case BATCHED_COUNT, COUNT -> tables.sqlQuery("SELECT COUNT(*) FROM edges");
      case ADAPTER -> LinchpinTables.analyze(linchpin, tables, tables.from("edges")).components();
      case FUNCTION -> tables.sqlQuery("SELECT * FROM components(edges => TABLE edges)");
    };
  }

  /** Sums a changelog's rows, or the counts in them. */
  private static final class Tally extends RichFlatMapFunction<Row, Long> {
    private static final long serialVersionUID = 1;

    private final LongCounter sum = new LongCounter();
    private final boolean ofCounts;

    Tally(boolean ofCounts) {
      this.ofCounts = ofCounts;
    }

    @Override
    public void open(OpenContext unused) {
      getRuntimeContext().addAccumulator(RESULT, sum);
    }

    @Override
    public void flatMap(Row row, Collector<Long> unused) {
      long amount = ofCounts ? row.<Long>getFieldAs(0) : 1;
      boolean adds = row.getKind() == RowKind.INSERT || row.getKind() == RowKind.UPDATE_AFTER;
      sum.add(adds ? amount : -amount);
    }
  }
}
