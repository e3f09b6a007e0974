package dev.linchpin.job.run;

import dev.linchpin.connectors.common.EndOfInputAction;
import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.file.FileChangeSource;
import dev.linchpin.connectors.file.FileInput;
import dev.linchpin.connectors.file.FileInput.WatchedFolder;
import dev.linchpin.connectors.file.applied.AppliedFilesOperator;
import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.sink.TableTopic;
import dev.linchpin.connectors.kafka.source.TopicContents;
import dev.linchpin.connectors.kafka.source.TopicInput;
import dev.linchpin.connectors.kafka.source.TopicSource;
import dev.linchpin.connectors.kafka.source.TopicStart;
import dev.linchpin.connectors.kafka.time.TimeRules;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.graph.GraphTopology;
import dev.linchpin.flink.internal.output.Outputs;
import dev.linchpin.flink.internal.stream.OperatorTopology;
import dev.linchpin.flink.internal.wire.InboundSerializer;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.reading.ReadOptions.Times;
import dev.linchpin.formats.reading.ReadOptions.Untils;
import dev.linchpin.job.plan.Endpoint;
import dev.linchpin.job.plan.RunPlan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** The job's sources, keyed operator and sinks. Saved state is found by the uids given here. */
final class JobTopology {
  private final RunPlan plan;
  private final JobSubmission submission;
  private final boolean local = JobSubmission.isLocal();

  private final List<String> initial;
  private final List<String> files;
  private final @Nullable WatchedFolder watch;
  private final @Nullable String questions;

  /** Fails at once if an input file is missing. */
  JobTopology(RunPlan plan, JobSubmission submission) throws IOException {
    this.plan = plan;
    this.submission = submission;

    if (plan.input.isConsole() && !local) {
      throw new FatalException(
          "--input -: a job on a cluster cannot read this terminal's standard input");
    }
    initial = plan.flags.initial == null ? List.of() : list(plan.flags.initial);
    watch = plan.isWatching() ? watch(plan.input.text()) : null;
    files =
        plan.input.isPath() && watch == null
            ? list(plan.input.text())
            : plan.input.isConsole() ? List.of(FileInput.STANDARD_INPUT) : List.of();
    Endpoint queries = plan.queries;
    if (queries != null && queries.isPath() && StoredFile.isFolder(queries.text())) {
      throw new InputException(queries.text(), "--queries takes a file, and this is a folder");
    }
    questions = queries != null && queries.isPath() ? list(queries.text()).get(0) : null;
  }

  /**
   * Adds the job.
   *
   * @param committedUpTo the last checkpoint whose output is known to be committed, or 0
   * @param followsFinishedRun whether the saved state is of a run that came to its end
   */
  void addTo(StreamExecutionEnvironment env, long committedUpTo, boolean followsFinishedRun) {
    int keyGroups = GraphTopology.keyGroups(env);
    if (env.getParallelism() > keyGroups) {
      throw new FatalException(
          "--parallelism is over %d; raise pipeline.max-parallelism".formatted(keyGroups));
    }
    if (plan.fileRules.snapshots() && env.getCheckpointConfig().isUnalignedCheckpointsEnabled()) {
      // Such a checkpoint could hold a snapshot that is yet to be refused.
      throw new FatalException("--snapshots cannot be used with unaligned checkpoints");
    }
    List<DataStream<Inbound>> sources = new ArrayList<>();
    Topic changes = plan.input.topic();
    // With saved state the file source is always there, to carry the record of the files applied.
    if (changes == null || !initial.isEmpty() || questions != null || plan.flags.stateDir != null) {
      sources.add(fileSource(env, followsFinishedRun));
    }
    if (changes != null) {
      sources.add(
          topicSource(
              env,
              changes,
              new TopicContents.Changes(changes, streamOptions(), plan.schemas),
              "kafka-changes"));
    }
    Topic asked = plan.queries == null ? null : plan.queries.topic();
    if (asked != null) {
      TopicContents contents = new TopicContents.Questions(plan.isBounded() ? Long.MAX_VALUE : -1);
      sources.add(topicSource(env, asked, contents, "kafka-questions"));
    }

    Sinks sinks = new Sinks(plan, env, submission, committedUpTo);
    List<TableTopic> tables = sinks.prepareTables();
    Endpoint rejects = plan.rejects;
    OutputTag<Tuple2<String, byte[]>> rejected = new OutputTag<>("rejects", plan.events.type());
    SingleOutputStreamOperator<Tuple2<String, byte[]>> events =
        OperatorTopology.of(plan.settings)
            .attach(
                sources,
                new Outputs<>(plan.events, rejects == null ? null : rejected, List.copyOf(tables)),
                OperatorTopology.DEFAULT_UID);
    sinks.write(events, plan.output, "--output", "events");
    if (rejects != null) {
      sinks.write(events.getSideOutput(rejected), rejects, "--rejects", "rejects");
    }
    tables.forEach(table -> sinks.write(events.getSideOutput(table.tag()), table));
  }

  private DataStream<Inbound> fileSource(
      StreamExecutionEnvironment env, boolean followsFinishedRun) {
    Windowing windowing = plan.settings.windowing();
    FileInput input =
        new FileInput(
            UUID.randomUUID().toString(),
            questions,
            plan.isBounded() ? Long.MAX_VALUE : 0,
            initial,
            initialOptions(windowing),
            files,
            watch,
            streamOptions(),
            windowing,
            files.isEmpty() && watch == null ? FileInput.NEVER_LATE : plan.maxDelay,
            watch != null || env.getCheckpointConfig().isCheckpointingEnabled(),
            plan.fileRules,
            plan.flags.acceptedSnapshots.stream().map(this::acceptedName).toList(),
            followsFinishedRun,
            GraphTopology.keyGroups(env),
            ending());
    DataStream<Inbound> source =
        source(env, new FileChangeSource(input), "files").setParallelism(1);
    if (!input.tracked()) {
      return source;
    }
    SingleOutputStreamOperator<Inbound> kept =
        AppliedFilesOperator.after(source, input.run(), uid("applied-files"));
    // Older state may have a finished source beside a topic, and Flink chains nothing new to that.
    return ending() == EndOfInputAction.FINISH && plan.input.topic() != null
        ? kept.startNewChain()
        : kept;
  }

  private String acceptedName(String name) {
    return name.contains("/") ? forTasks(name) : name;
  }

  private DataStream<Inbound> topicSource(
      StreamExecutionEnvironment env, Topic topic, TopicContents contents, String name) {
    boolean soleSource = contents instanceof TopicContents.Changes && plan.flags.initial == null;
    TopicInput input =
        TopicAdmin.beforeJob(
            topic,
            submission.isUnattended(),
            admin ->
                new TopicInput(
                    topic,
                    admin.id(),
                    plan.replacedTopic,
                    contents,
                    TopicStart.find(topic, admin, plan.flags.start, soleSource),
                    plan.isBounded() ? admin.endOffsets() : null,
                    TimeRules.of(plan.settings, plan.maxDelay, plan.idleTimeout),
                    GraphTopology.keyGroups(env),
                    ending()));
    // The source checks again, but a refusal here reaches the user of a detached job too.
    if (!submission.mayResume(env)) {
      input.start().requireRecords();
    }
    SingleOutputStreamOperator<Inbound> source = source(env, new TopicSource(input), name);
    return plan.isBounded() || !input.holdsChanges() ? source.setParallelism(1) : source;
  }

  private ReadOptions initialOptions(Windowing windowing) {
    return plan.readOptions
        .asInitial()
        .withTimes(windowing.ttl() > 0 ? Times.OPTIONAL : Times.ORDER)
        .withUntils(windowing.clock() == Windowing.Clock.EVENT ? Untils.APPLIED : Untils.REFUSED);
  }

  private ReadOptions streamOptions() {
    boolean timed = plan.settings.windowing().clock() == Windowing.Clock.EVENT;
    return plan.readOptions.withTimes(timed ? Times.REQUIRED : Times.ORDER);
  }

  private EndOfInputAction ending() {
    if (!plan.isBounded()) {
      return EndOfInputAction.GO_IDLE;
    }
    return plan.flags.stateDir == null ? EndOfInputAction.FINISH : EndOfInputAction.AWAIT_SAVEPOINT;
  }

  private List<String> list(String place) throws IOException {
    return StoredFile.list(forTasks(place)).stream().map(StoredFile::name).toList();
  }

  /** An object store has no empty folders, so there one may be yet to come. */
  private WatchedFolder watch(String folder) throws IOException {
    if (Stores.isRemote(folder) && !StoredFile.exists(folder)) {
      Diagnostics.say(folder + ": nothing is there yet");
    } else if (!StoredFile.isFolder(folder)) {
      throw new InputException(folder, "--watch needs a folder, and this is none");
    } else {
      // In the job, a folder that cannot be listed is only waited for.
      list(folder);
    }
    return new WatchedFolder(forTasks(folder), plan.watchInterval, plan.idleTimeout);
  }

  /** A task on a cluster has another working directory. */
  private String forTasks(String place) {
    return local || Stores.isRemote(place)
        ? place
        : Stores.localPath(place).toAbsolutePath().toString();
  }

  private static SingleOutputStreamOperator<Inbound> source(
      StreamExecutionEnvironment env, Source<Inbound, ?, ?> source, String name) {
    return env.fromSource(
            source, WatermarkStrategy.noWatermarks(), uid(name), InboundSerializer.TYPE)
        .uid(uid(name));
  }

  static String uid(String name) {
    return OperatorTopology.DEFAULT_UID + "-" + name;
  }
}
