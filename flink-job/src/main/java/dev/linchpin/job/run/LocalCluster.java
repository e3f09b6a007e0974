package dev.linchpin.job.run;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.job.plan.RunPlan;
import dev.linchpin.job.plan.Secrets;
import java.net.BindException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.runtime.blob.BlobServer;
import org.apache.flink.runtime.dispatcher.SessionDispatcherFactory;
import org.apache.flink.runtime.dispatcher.runner.DefaultDispatcherRunnerFactory;
import org.apache.flink.runtime.entrypoint.component.DefaultDispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponent;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.executiongraph.AccessExecution;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.heartbeat.HeartbeatServices;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.metrics.MetricRegistry;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.minicluster.MiniClusterJobClient;
import org.apache.flink.runtime.minicluster.MiniClusterJobClient.JobFinalizationBehavior;
import org.apache.flink.runtime.resourcemanager.StandaloneResourceManagerFactory;
import org.apache.flink.runtime.rpc.FatalErrorHandler;
import org.apache.flink.runtime.security.token.DelegationTokenManager;
import org.apache.flink.runtime.webmonitor.retriever.MetricQueryServiceRetriever;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * Flink in this process, listening on no port but the {@link Dashboard}'s. Loopback is open to
 * every user of the machine, and Flink's servers ask for no credentials.
 *
 * <p>RPC and the shuffle need no socket within one process. The blob server and the REST endpoint
 * cannot be kept from binding one, so each is closed as soon as it has, before there is a job.
 */
final class LocalCluster extends MiniCluster {
  private final @Nullable Dashboard dashboard;

  LocalCluster(RunPlan plan, Configuration settings, int slots) {
    super(
        new MiniClusterConfiguration.Builder()
            .setConfiguration(withoutBlobs(settings))
            // Flink would start it while the blob server is still open.
            .setNumTaskManagers(0)
            .setNumSlotsPerTaskManager(slots)
            .build());
    dashboard =
        plan.flags.webUi == null
            ? null
            : Dashboard.withNewToken(Secrets.withPossibleOnes(plan.config));
  }

  /** Starts the cluster and the job, and says where the dashboard is. */
  JobClient submit(StreamExecutionEnvironment env) throws Exception {
    JobGraph job = env.getStreamGraph().getJobGraph();
    try {
      start();
    } catch (Exception e) {
      if (ExceptionUtils.indexOfType(e, BindException.class) >= 0) {
        throw new FatalException("--web-ui: the port is in use; give another, or 0 for any", e);
      }
      throw e;
    }
    submitJob(job).join();
    if (dashboard != null) {
      Diagnostics.say(
          "the dashboard is at %s/%s/".formatted(getRestAddress().join(), dashboard.token()));
    }
    return new MiniClusterJobClient(
        job.getJobID(), this, getClass().getClassLoader(), JobFinalizationBehavior.NOTHING);
  }

  /** The failures of the job and of its tasks, which may since have restarted; newest first. */
  List<ErrorInfo> failures(JobClient job) {
    AccessExecutionGraph graph = getExecutionGraph(job.getJobID()).join();
    List<ErrorInfo> failures = new ArrayList<>();
    Optional.ofNullable(graph.getFailureInfo()).ifPresent(failures::add);
    for (AccessExecutionVertex task : graph.getAllExecutionVertices()) {
      task.getFailureInfo().ifPresent(failures::add);
      for (AccessExecution attempt : task.getExecutionHistory().getHistoricalExecutions()) {
        attempt.getFailureInfo().ifPresent(failures::add);
      }
    }
    failures.sort(Comparator.comparingLong(ErrorInfo::getTimestamp).reversed());
    return failures;
  }

  @Override
  public void close() {
    closeAsync().join();
  }

  /** Then a task's description always comes with the call that deploys it. */
  private static Configuration withoutBlobs(Configuration settings) {
    Configuration all = new Configuration(settings);
    all.setString("blob.offload.minsize", Integer.toString(Integer.MAX_VALUE));
    return all;
  }

  @Override
  protected boolean useLocalCommunication() {
    return true;
  }

  @Override
  protected Collection<? extends DispatcherResourceManagerComponent>
      createDispatcherResourceManagerComponents(
          Configuration configuration,
          RpcServiceFactory rpc,
          BlobServer blobs,
          HeartbeatServices heartbeats,
          DelegationTokenManager tokens,
          MetricRegistry metrics,
          MetricQueryServiceRetriever metricQueries,
          FatalErrorHandler errors)
          throws Exception {
    blobs.close();
    startTaskManager();
    return super.createDispatcherResourceManagerComponents(
        configuration, rpc, blobs, heartbeats, tokens, metrics, metricQueries, errors);
  }

  @Override
  protected DispatcherResourceManagerComponentFactory
      createDispatcherResourceManagerComponentFactory() {
    return new DefaultDispatcherResourceManagerComponentFactory(
        DefaultDispatcherRunnerFactory.createSessionRunner(SessionDispatcherFactory.INSTANCE),
        StandaloneResourceManagerFactory.getInstance(),
        new LocalRestEndpoints(dashboard));
  }
}
