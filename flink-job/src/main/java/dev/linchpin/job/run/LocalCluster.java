package dev.linchpin.job.run;

import java.util.Collection;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.blob.BlobServer;
import org.apache.flink.runtime.dispatcher.SessionDispatcherFactory;
import org.apache.flink.runtime.dispatcher.runner.DefaultDispatcherRunnerFactory;
import org.apache.flink.runtime.entrypoint.component.DefaultDispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponent;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.heartbeat.HeartbeatServices;
import org.apache.flink.runtime.metrics.MetricRegistry;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.resourcemanager.StandaloneResourceManagerFactory;
import org.apache.flink.runtime.rpc.FatalErrorHandler;
import org.apache.flink.runtime.security.token.DelegationTokenManager;
import org.apache.flink.runtime.webmonitor.retriever.MetricQueryServiceRetriever;
import org.jspecify.annotations.Nullable;

/**
 * Flink in this process, listening on no port but the {@link Dashboard}'s. Loopback is open to
 * every user of the machine, and Flink's servers ask for no credentials.
 *
 * <p>RPC and the shuffle need no socket within one process. The blob server and the REST endpoint
 * cannot be kept from binding one, so each is closed as soon as it has, before there is a job.
 */
@SuppressWarnings("try") // Flink's close() is declared to throw any exception.
final class LocalCluster extends MiniCluster {
  private final @Nullable Dashboard dashboard;

  LocalCluster(Configuration settings, int slots, @Nullable Dashboard dashboard) {
    super(
        new MiniClusterConfiguration.Builder()
            .setConfiguration(withoutBlobs(settings))
            // Flink would start it while the blob server is still open.
            .setNumTaskManagers(0)
            .setNumSlotsPerTaskManager(slots)
            .build());
    this.dashboard = dashboard;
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
