package dev.linchpin.job.e2e.harness;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.rpc.RpcSystem;
import org.apache.flink.runtime.rpc.RpcSystemLoader;
import org.apache.flink.runtime.rpc.pekko.PekkoRpcSystemLoader;

/**
 * Flink unpacks and loads Pekko anew for each local cluster. This service does so once, for all the
 * clusters of the {@link SharedJvm}, and never closes it.
 */
public final class ReusedRpcSystem implements RpcSystemLoader {
  private static final RpcSystem PEKKO =
      new PekkoRpcSystemLoader().loadRpcSystem(new Configuration());

  @Override
  public int getLoadPriority() {
    return -1;
  }

  @Override
  public RpcSystem loadRpcSystem(Configuration unused) {
    return (RpcSystem)
        Proxy.newProxyInstance(
            RpcSystem.class.getClassLoader(),
            new Class<?>[] {RpcSystem.class},
            (proxy, method, arguments) -> {
              try {
                return method.getName().equals("close") ? null : method.invoke(PEKKO, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }
}
