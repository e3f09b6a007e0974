package dev.linchpin.job.run;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.blob.TransientBlobService;
import org.apache.flink.runtime.dispatcher.DispatcherGateway;
import org.apache.flink.runtime.leaderelection.LeaderElection;
import org.apache.flink.runtime.resourcemanager.ResourceManagerGateway;
import org.apache.flink.runtime.rest.HttpMethodWrapper;
import org.apache.flink.runtime.rest.RestEndpointFactory;
import org.apache.flink.runtime.rest.handler.RestHandlerConfiguration;
import org.apache.flink.runtime.rest.handler.RestHandlerSpecification;
import org.apache.flink.runtime.rest.handler.legacy.metrics.MetricFetcher;
import org.apache.flink.runtime.rpc.FatalErrorHandler;
import org.apache.flink.runtime.webmonitor.WebMonitorEndpoint;
import org.apache.flink.runtime.webmonitor.retriever.LeaderGatewayRetriever;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelInboundHandler;
import org.jspecify.annotations.Nullable;

/** Makes a REST endpoint that has the dashboard's pages, or has none and closes once it is up. */
@SuppressWarnings("try") // Flink's close() is declared to throw any exception.
record LocalRestEndpoints(@Nullable Dashboard dashboard)
    implements RestEndpointFactory<DispatcherGateway> {
  @Override
  public WebMonitorEndpoint<DispatcherGateway> createRestEndpoint(
      Configuration cluster,
      LeaderGatewayRetriever<DispatcherGateway> dispatcher,
      LeaderGatewayRetriever<ResourceManagerGateway> resourceManager,
      TransientBlobService blobs,
      ScheduledExecutorService executor,
      MetricFetcher metrics,
      LeaderElection election,
      FatalErrorHandler errors)
      throws Exception {
    Configuration settings = new Dashboard.EndpointSettings(cluster, dashboard);
    RestHandlerConfiguration handling = RestHandlerConfiguration.fromConfiguration(settings);
    return new WebMonitorEndpoint<>(
        dispatcher,
        settings,
        handling,
        resourceManager,
        blobs,
        executor,
        metrics,
        election,
        RestEndpointFactory.createExecutionGraphCache(handling),
        errors) {
      @Override
      protected List<Tuple2<RestHandlerSpecification, ChannelInboundHandler>> initializeHandlers(
          CompletableFuture<String> address) {
        List<Tuple2<RestHandlerSpecification, ChannelInboundHandler>> pages = new ArrayList<>();
        if (dashboard != null) {
          pages.addAll(super.initializeHandlers(address));
          pages.removeIf(
              page ->
                  page.f0.getHttpMethod() != HttpMethodWrapper.GET
                      || !Dashboard.serves(page.f0.getTargetRestEndpointURL()));
        }
        return pages;
      }

      @Override
      public void startInternal() throws Exception {
        if (dashboard == null) {
          var unused = closeAsync();
        } else {
          super.startInternal();
        }
      }
    };
  }
}
