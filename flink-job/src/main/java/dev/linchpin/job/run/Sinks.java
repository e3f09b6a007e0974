package dev.linchpin.job.run;

import dev.linchpin.connectors.common.RestoredState;
import dev.linchpin.connectors.console.StandardOutputSink;
import dev.linchpin.connectors.file.FolderSink;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.sink.CommittedOutput;
import dev.linchpin.connectors.kafka.sink.TableTopic;
import dev.linchpin.connectors.kafka.sink.TopicOutput;
import dev.linchpin.connectors.kafka.sink.TopicOutput.Lines;
import dev.linchpin.connectors.kafka.sink.TopicSink;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.job.plan.Endpoint;
import dev.linchpin.job.plan.RunPlan;
import dev.linchpin.savedstate.SavepointCopier;
import dev.linchpin.savedstate.Savepoints;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.CheckpointConfig;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * Adds the job's sinks. Saved state is found by the uids given here.
 *
 * @param committedUpTo the last checkpoint whose output is known to be committed, or 0
 */
record Sinks(
    RunPlan plan, StreamExecutionEnvironment env, JobSubmission submission, long committedUpTo) {
  /** Creates the tables' topics where they are missing. */
  List<TableTopic> prepareTables() {
    return plan.tables.entrySet().stream()
        .map(
            table -> prepareTable(table.getKey(), Objects.requireNonNull(table.getValue().topic())))
        .toList();
  }

  void write(DataStream<Tuple2<String, byte[]>> chunks, TableTopic table) {
    write(chunks, table.output(), JobTopology.uid("kafka-table-" + table.table()));
  }

  void write(DataStream<Tuple2<String, byte[]>> chunks, Endpoint place, String flag, String what) {
    if (flag.equals("--output")
        && submission != JobSubmission.LOCAL
        && plan.flags.stateDir != null) {
      copySavepoints(chunks);
    }
    Topic topic = place.topic();
    if (topic != null) {
      Lines lines = place.equals(plan.output) ? Lines.EVENTS : Lines.REJECTIONS;
      write(chunks, prepare(topic, lines), JobTopology.uid("kafka-" + what));
    } else {
      String uid = JobTopology.uid((place.isConsole() ? "console-" : "folder-") + what);
      chunks
          .sinkTo(
              place.isConsole()
                  ? new StandardOutputSink(awaitsReader())
                  : new FolderSink(flag, place.identity(), restoredState()))
          .name(uid)
          .uid(uid);
    }
  }

  private static void write(
      DataStream<Tuple2<String, byte[]>> chunks, TopicOutput output, String uid) {
    chunks
        .flatMap(new TopicSink.SplitLines(), chunks.getType())
        .name(uid + "-lines")
        .uid(uid + "-lines")
        // A record for each event costs a tenth of the graph's time, so another thread makes them.
        .startNewChain()
        .sinkTo(new TopicSink(output))
        .name(uid)
        .uid(uid);
  }

  /** Standard input cannot be read again, so there a checkpoint given up would lose changes too. */
  private boolean awaitsReader() {
    return submission == JobSubmission.LOCAL
        && plan.flags.stateDir != null
        && !plan.input.isConsole();
  }

  /** Only on a cluster can anyone but this process stop the job. */
  private void copySavepoints(DataStream<Tuple2<String, byte[]>> chunks) {
    String checkpoints = env.getConfiguration().get(CheckpointingOptions.CHECKPOINTS_DIRECTORY);
    String uid = JobTopology.uid("savepoint-copier");
    chunks.transform(uid, Types.VOID, new SavepointCopier<>(checkpoints)).uid(uid);
  }

  private TableTopic prepareTable(String table, Topic topic) {
    requireCommitsInTime(topic, env.getCheckpointConfig());
    String id =
        TopicAdmin.beforeJob(
            topic, submission.isUnattended(), admin -> TableTopic.prepare(table, topic, admin));
    return new TableTopic(table, output(topic, id, Lines.ROWS));
  }

  private TopicOutput prepare(Topic topic, Lines lines) {
    requireCommitsInTime(topic, env.getCheckpointConfig());
    boolean mustBeUnused =
        lines == Lines.EVENTS && !submission.mayResume(env) && plan.flags.acceptRepeatedOutput != 0;
    return TopicAdmin.beforeJob(
        topic,
        submission.isUnattended(),
        admin -> {
          boolean existed = admin.exists();
          TopicOutput output = output(topic, admin.createIfAbsent(Map.of()), lines);
          if (mustBeUnused && existed) {
            new CommittedOutput(output, admin).requireNone();
          }
          return output;
        });
  }

  private TopicOutput output(Topic topic, String id, Lines lines) {
    return new TopicOutput(
        topic,
        id,
        transactionPrefix(topic),
        lines,
        env.isChainingEnabled(),
        restoredState(),
        committedUpTo,
        plan.flags.acceptLostOutput);
  }

  /** With no state, the sinks check only if it was too early to tell at submission. */
  private RestoredState restoredState() {
    Optional<String> saved =
        env.getConfiguration().getOptional(StateRecoveryOptions.SAVEPOINT_PATH);
    long checkpoint = saved.map(Savepoints::idOf).orElse(0L);
    boolean guarded = saved.isPresent() ? checkpoint > 0 : submission.isUnattended();
    return new RestoredState(checkpoint, guarded && checkpoint != plan.flags.acceptRepeatedOutput);
  }

  /** A transaction stays open from one checkpoint to the next, or else to the end of the input. */
  private void requireCommitsInTime(Topic topic, CheckpointConfig checkpoints) {
    if (!checkpoints.isCheckpointingEnabled()) {
      if (plan.isBounded()) {
        return;
      }
      throw new FatalException(
          topic + ": checkpoints are off, so no event would ever be committed");
    }
    long pause = checkpoints.getMinPauseBetweenCheckpoints();
    long between = Math.max(checkpoints.getCheckpointInterval(), pause);
    long timeout = TopicOutput.timeoutMillis(topic);
    if (between >= timeout) {
      throw new FatalException(
          "%s: %s is %s, but the brokers abort a transaction after transaction.timeout.ms (%d); lower the one, or raise the other under kafka.producer"
              .formatted(
                  topic,
                  between == pause ? "execution.checkpointing.min-pause" : "--checkpoint-interval",
                  Windowing.format(between),
                  timeout));
    }
  }

  /** The same for every run of one job, so that a run aborts what a killed one left open. */
  private String transactionPrefix(Topic topic) {
    Path state = plan.flags.stateDir;
    String owner =
        state == null ? plan.input.identity() : state.toAbsolutePath().normalize().toString();
    String usual = "linchpin-" + Integer.toHexString(owner.hashCode());
    return plan.config.transactionPrefix().orElse(usual) + "-" + topic.name();
  }
}
