package dev.linchpin.job.run;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.console.RejectionLog;
import dev.linchpin.connectors.console.StandardOutput;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.window.JobCounter;
import dev.linchpin.job.plan.RunPlan;
import dev.linchpin.savedstate.Savepoints;
import dev.linchpin.savedstate.StateDir;
import dev.linchpin.savedstate.WorkFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.scheduler.stopwithsavepoint.StopWithSavepointStoppingException;
import org.jspecify.annotations.Nullable;

/** Follows a running job, and stops it with a savepoint at Ctrl-C or the end of its input. */
final class JobSupervisor {
  private static final long LOCAL_POLL_MILLIS = 100;
  private static final long REMOTE_POLL_MILLIS = 1000;
  private static final int POLLS_BEFORE_SLOWING = 30;
  private static final int PAUSES_A_SLOW_POLL = 5;
  private static final int SAVEPOINT_ATTEMPTS = 100;

  private final RunPlan plan;
  private final @Nullable LocalCluster cluster;
  private final JobClient job;
  private final int parallelism;
  private final @Nullable StateDir state;
  private final Path scratch;
  private final Progress progress;
  private final CompletableFuture<JobExecutionResult> result;
  private final StopRequest stop;
  private final boolean local = JobSubmission.isLocal();
  private long lastFailureTime;
  private int savepointAttempts;

  JobSupervisor(
      RunPlan plan,
      @Nullable LocalCluster cluster,
      JobClient job,
      int parallelism,
      @Nullable StateDir state,
      WorkFolder scratch) {
    this.plan = plan;
    this.cluster = cluster;
    this.job = job;
    this.parallelism = parallelism;
    this.state = state;
    this.scratch = scratch.path();
    this.stop = new StopRequest(state != null, scratch);
    this.progress = new Progress(plan.output.isConsole());
    this.result = job.getJobExecutionResult();
  }

  /** Returns the exit status, or throws what made the job fail. */
  int watch() throws IOException {
    if (local || state != null) {
      stop.listen();
    }
    boolean early;
    try {
      do {
        awaitEnd();
        early = !result.isDone() && !waitsAtEndOfInput();
      } while (!early && !result.isDone() && !stopAtEnd());
      if (!early || stopEarly()) {
        progress.update(outcome().getAllAccumulatorResults());
      }
    } finally {
      RejectionLog.SHARED.flush();
    }
    if (state != null) {
      // Also after Flink's own stop command, whose savepoint the job has copied here.
      state.finishRun(waitsAtEndOfInput());
      requireReader();
    }
    if (state != null && plan.isBounded() && !early && !waitsAtEndOfInput()) {
      throw new FatalException(
          "the job stopped before the end of its input; run it again to go on");
    }
    String kept = state == null ? "" : "; state saved in " + plan.flags.stateDir;
    Diagnostics.say((early ? "stopped after " : "") + progress.summary() + kept);
    if (early && state == null && plan.isBounded()) {
      return ExitStatus.INTERRUPTED;
    }
    return progress.get(JobCounter.REJECTIONS) > 0 ? ExitStatus.REJECTED : ExitStatus.DONE;
  }

  private void awaitEnd() throws IOException {
    for (long pauses = 0; !result.isDone() && !stop.isMade() && !waitsAtEndOfInput(); pauses++) {
      pause();
      // A short run should end at once, and a long one should not pay for being asked so often.
      if (!local || pauses < POLLS_BEFORE_SLOWING || pauses % PAUSES_A_SLOW_POLL == 0) {
        poll();
      }
    }
  }

  /** Of a job that fails after its savepoint, as a commit can, Flink does not pass on why. */
  private JobExecutionResult outcome() {
    try {
      return result.join();
    } catch (CompletionException e) {
      if (!failedWhileStopping(e)) {
        throw e;
      }
      String why =
          failures()
              .map(ErrorInfo::getException)
              .filter(failure -> !failedWhileStopping(failure))
              .findFirst()
              .map(ExitStatus::describe)
              .orElse("see the cluster's log");
      String next = state == null ? "" : ", which the next run will try again";
      throw new FatalException("the job stopped before its last commit" + next + ": " + why, e);
    }
  }

  private static boolean failedWhileStopping(Throwable failure) {
    return ExitStatus.causes(failure).stream()
        .anyMatch(StopWithSavepointStoppingException.class::isInstance);
  }

  /** Newest first. Only a local cluster tells. */
  private Stream<ErrorInfo> failures() {
    return cluster == null ? Stream.empty() : cluster.failures(job).stream();
  }

  private boolean waitsAtEndOfInput() {
    return state != null && progress.get(JobCounter.ENDED) >= parallelism;
  }

  /** A reader may have left since the sink last checked, or the sink did not check. */
  private void requireReader() throws IOException {
    if (local && (plan.output.isConsole() || (plan.rejects != null && plan.rejects.isConsole()))) {
      try {
        StandardOutput.awaitReader();
      } catch (FatalException e) {
        throw new FatalException(
            "the reader of standard output left early and may lack events; the state is saved, so they will not come again",
            e);
      }
    }
  }

  private void pause() {
    long millis = local ? LOCAL_POLL_MILLIS : REMOTE_POLL_MILLIS;
    CompletableFuture<Boolean> timer =
        new CompletableFuture<Boolean>().completeOnTimeout(true, millis, TimeUnit.MILLISECONDS);
    CompletableFuture.anyOf(result, timer).exceptionally(failure -> false).join();
  }

  private void poll() throws IOException {
    if (state != null) {
      try {
        state.dropSuperseded();
      } catch (FatalException e) {
        // The job goes on. Its stop tries again, and then fails.
        Diagnostics.say(String.valueOf(e.getMessage()));
      }
    }
    try {
      progress.update(job.getAccumulators().join());
      failures()
          .findFirst()
          .filter(failure -> failure.getTimestamp() > lastFailureTime)
          .filter(failure -> !job.getJobStatus().join().name().startsWith("FAIL"))
          .ifPresent(
              failure -> {
                lastFailureTime = failure.getTimestamp();
                String cause =
                    plan.config.secrets().hideIn(ExitStatus.describe(failure.getException()));
                Diagnostics.say("restarting from the last checkpoint after " + cause);
              });
    } catch (CompletionException unanswered) {
      // The job is starting or ending, and its result will say if anything is wrong.
    }
  }

  /** A job that fails meanwhile goes back to a checkpoint, and has to reach the end again. */
  private boolean stopAtEnd() {
    if (trySavepoint()) {
      return true;
    }
    progress.forget(JobCounter.ENDED);
    return false;
  }

  /** Returns false if the job had nothing to save, and was cancelled instead. */
  private boolean stopEarly() {
    if (state == null && !plan.commitsOutput()) {
      job.cancel().exceptionally(alreadyEnded -> null).join();
      return false;
    }
    while (!result.isDone() && !trySavepoint()) {
      pause();
    }
    return true;
  }

  private boolean trySavepoint() {
    String folder = Savepoints.uri(state == null ? scratch : state.savepoints());
    try {
      job.stopWithSavepoint(false, folder, SavepointFormatType.NATIVE).join();
    } catch (CompletionException e) {
      // A job refuses while its tasks are starting, or starting again.
      boolean counts = stop.isMade() || isRunning();
      if (counts && ++savepointAttempts == SAVEPOINT_ATTEMPTS) {
        throw new FatalException(
            "could not save the state, so the last checkpoint stands: " + ExitStatus.describe(e),
            e);
      }
      return false;
    }
    return true;
  }

  private boolean isRunning() {
    return job.getJobStatus().exceptionally(unanswered -> JobStatus.RUNNING).join()
        == JobStatus.RUNNING;
  }
}
