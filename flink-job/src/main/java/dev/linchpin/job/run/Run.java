package dev.linchpin.job.run;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.console.StandardOutput;
import dev.linchpin.connectors.file.FolderSink;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.job.plan.Endpoint;
import dev.linchpin.job.plan.RunPlan;
import dev.linchpin.savedstate.StateDir;
import dev.linchpin.savedstate.WorkFolder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.StringJoiner;
import java.util.stream.Stream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** One run of the job, from the checks before it to its exit status. */
public final class Run {
  private final RunPlan plan;
  private final boolean local = JobSubmission.isLocal();

  /** Starts nothing yet. */
  public Run(RunPlan plan) {
    this.plan = plan;
  }

  /** Runs the job, to its end unless it is detached, and returns the exit status. */
  public int execute() throws Exception {
    try {
      return run();
    } catch (Exception e) {
      if (ExitStatus.describe(e).equals(StandardOutput.CLOSED)) {
        return withoutReader(e);
      }
      if (local) {
        DiskFullDiagnostics.rethrowIfCauseOf(e, workingFolders());
      }
      throw e;
    }
  }

  /** As under {@code head}, that is no fault unless the run has more to do than print. */
  private int withoutReader(Exception failure) {
    if (plan.flags.stateDir != null) {
      String next =
          plan.input.isConsole()
              ? "give the next run the input since then"
              : "the next run writes the events since then";
      throw new FatalException(
          StandardOutput.CLOSED + "; the state stays at the last checkpoint, so " + next, failure);
    }
    if (plan.commitsOutput()) {
      throw new FatalException(
          StandardOutput.CLOSED + ", so the other outputs are incomplete", failure);
    }
    return ExitStatus.DONE;
  }

  /** Where a local run writes, but for its outputs, which name themselves. */
  private String workingFolders() {
    Path state = plan.flags.stateDir;
    StringJoiner folders = new StringJoiner(" or ");
    folders.add(state == null ? DiskFullDiagnostics.temporaryFolder() : "--state-dir " + state);
    Stream.of("io.tmp.dirs", "state.backend.rocksdb.localdir", "execution.checkpointing.dir")
        .filter(plan.config.flink()::containsKey)
        .forEach(key -> folders.add(key + " " + plan.config.flink().get(key)));
    return folders.toString();
  }

  private int run() throws Exception {
    if (local && plan.usesRemoteFiles()) {
      Stores.loadPlugins(plan.config.flink());
    }
    StreamExecutionEnvironment env =
        local
            ? new StreamExecutionEnvironment(new Configuration())
            : StreamExecutionEnvironment.getExecutionEnvironment();
    JobSubmission submission = JobSubmission.of(env);
    JobTopology topology = new JobTopology(plan, submission);
    Path folder = plan.flags.stateDir;
    try (StateDir state = folder == null ? null : StateDir.lock(folder);
        WorkFolder scratch = state == null ? WorkFolder.temporary() : state.scratch()) {
      if (local) {
        scratch.unpackSnappyHere();
      }
      if (local && plan.usesKafka()) {
        loadLz4();
      }
      boolean attached = local || env.getConfiguration().get(DeploymentOptions.ATTACHED);
      if (state != null && !attached) {
        throw new FatalException(
            "--state-dir needs its client to stay; for a detached job set"
                + " execution.checkpointing.dir and use Flink's savepoints");
      }
      RecordedOptions options = new RecordedOptions(plan);
      StateDir.Saved saved = state == null ? null : state.latest();
      long committedUpTo = 0;
      if (saved != null) {
        options.requireCompatible(saved);
        long checkpoint = saved.verify(scratch);
        committedUpTo = saved.stoppedCleanly() ? checkpoint : 0;
      }
      Configuration settings =
          new FlinkSettings(plan, submission, env).build(state, scratch.path());
      env.configure(settings);
      boolean mayResume = submission.mayResume(env);
      checkFolder("--output", plan.output, mayResume);
      checkFolder("--rejects", plan.rejects, mayResume);

      topology.addTo(env, committedUpTo, saved != null && saved.isOfFinishedRun());
      if (state != null) {
        state.beginRun(options.toMap(), /* onCluster= */ !local);
        for (Path old : state.undeletable()) {
          Diagnostics.say(
              old + " is a link or is damaged, so it is for you to delete, after this run");
        }
      }
      if (plan.flags.webUi != null && !local) {
        Diagnostics.say("--web-ui is for local runs; the cluster has its own dashboard");
      }
      try (LocalCluster cluster =
          local ? new LocalCluster(plan, settings, env.getParallelism()) : null) {
        JobClient job = cluster == null ? env.executeAsync() : cluster.submit(env);
        return attached
            ? new JobSupervisor(plan, cluster, job, env.getParallelism(), state, scratch).watch()
            : ExitStatus.DONE;
      }
    }
  }

  /** LZ4 takes no folder for its native library, which is not needed once it is loaded. */
  private static void loadLz4() {
    File temporary = new File(System.getProperty("java.io.tmpdir"));
    String[] before = temporary.list();
    LZ4Factory.fastestInstance();
    for (String name : ArrayUtils.nullToEmpty(temporary.list())) {
      if (name.startsWith("liblz4-java-") && !ArrayUtils.contains(before, name)) {
        var unused = new File(temporary, name).delete();
      }
    }
  }

  /** The sink checks again, but a refusal here reaches the user of a detached job too. */
  private void checkFolder(String flag, @Nullable Endpoint place, boolean mayResume)
      throws IOException {
    if (place == null || !place.isPath()) {
      return;
    }
    if (local && place.isRemote()) {
      // Unlike the job, this finds out at once that the store is out of reach.
      StoredFile.exists(place.text());
      Stores.requireCommits(flag, place.text());
    } else if (local) {
      Path folder = Stores.localPath(place.text());
      if (Files.exists(folder) && !Files.isDirectory(folder)) {
        throw new FatalException(
            "%s: %s is a file, and a folder is needed".formatted(flag, folder));
      }
      Files.createDirectories(folder);
      if (!Files.isWritable(folder)) {
        throw new FatalException("%s: %s: permission denied".formatted(flag, folder));
      }
    }
    try {
      if (!mayResume) {
        FolderSink.requireUnused(flag, place.identity());
      }
    } catch (IOException outOfReach) {
      // A cluster may have file systems and credentials that its client lacks.
    }
  }
}
