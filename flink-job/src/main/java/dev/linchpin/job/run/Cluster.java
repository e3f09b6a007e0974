package dev.linchpin.job.run;

import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.job.plan.RunPlan;
import dev.linchpin.job.plan.Secrets;
import java.io.IOException;
import java.net.BindException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.runtime.executiongraph.AccessExecution;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterJobClient;
import org.apache.flink.runtime.minicluster.MiniClusterJobClient.JobFinalizationBehavior;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** Where the job runs: in this process, or on the cluster that Flink's client was pointed at. */
public final class Cluster implements AutoCloseable {
  /** Something that went wrong, and when, in epoch milliseconds. */
  record Failure(long time, Throwable cause) {}

  private final StreamExecutionEnvironment env;
  private final @Nullable MiniCluster local;
  private final @Nullable Dashboard dashboard;

  private Cluster(
      StreamExecutionEnvironment env, @Nullable MiniCluster local, @Nullable Dashboard dashboard) {
    this.env = env;
    this.local = local;
    this.dashboard = dashboard;
  }

  static Cluster remote(StreamExecutionEnvironment env) {
    return new Cluster(env, null, null);
  }

  static Cluster local(RunPlan plan, Configuration settings, StreamExecutionEnvironment env) {
    Dashboard dashboard =
        plan.flags.webUi == null
            ? null
            : Dashboard.withNewToken(Secrets.withPossibleOnes(plan.config));
    return new Cluster(env, new LocalCluster(settings, env.getParallelism(), dashboard), dashboard);
  }

  JobClient submit() throws IOException {
    try {
      if (local == null) {
        return env.executeAsync();
      }
      JobGraph job = env.getStreamGraph().getJobGraph();
      local.start();
      local.submitJob(job).join();
      return new MiniClusterJobClient(
          job.getJobID(), local, getClass().getClassLoader(), JobFinalizationBehavior.NOTHING);
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      if (local != null && ExceptionUtils.indexOfType(e, BindException.class) >= 0) {
        throw new FatalException("--web-ui: the port is in use; give another, or 0 for any", e);
      }
      throw new IOException("the job could not be started", e);
    }
  }

  String dashboard() {
    return local == null || dashboard == null
        ? "--web-ui is for local runs; the cluster has its own dashboard"
        : "the dashboard is at %s/%s/".formatted(local.getRestAddress().join(), dashboard.token());
  }

  /** The failures of a local job and of its tasks, which may since have restarted; newest first. */
  List<Failure> failures(JobClient job) {
    if (local == null) {
      return List.of();
    }
    AccessExecutionGraph graph = local.getExecutionGraph(job.getJobID()).join();
    List<ErrorInfo> failures = new ArrayList<>();
    Optional.ofNullable(graph.getFailureInfo()).ifPresent(failures::add);
    for (AccessExecutionVertex task : graph.getAllExecutionVertices()) {
      task.getFailureInfo().ifPresent(failures::add);
      for (AccessExecution attempt : task.getExecutionHistory().getHistoricalExecutions()) {
        attempt.getFailureInfo().ifPresent(failures::add);
      }
    }
    return failures.stream()
        .map(each -> new Failure(each.getTimestamp(), each.getException()))
        .sorted(Comparator.comparingLong(Failure::time).reversed())
        .toList();
  }

  @Override
  public void close() {
    if (local != null) {
      local.closeAsync().join();
    }
  }
}
