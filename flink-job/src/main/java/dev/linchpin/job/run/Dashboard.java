package dev.linchpin.job.run;

import dev.linchpin.job.plan.Secrets;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * What Flink's dashboard may show in a local run, and to whom. Pages and settings are listed by
 * what is allowed, so that a later Flink adds none unseen.
 *
 * @param token the first part of every path. A cookie would also go to other users' servers on
 *     loopback.
 */
record Dashboard(String token, Secrets secrets) {
  private static final int TOKEN_BYTES = 16;

  /**
   * Not the JVM's options, the logs, or {@code yarn-cancel} and {@code yarn-stop}, which are GETs.
   */
  private static final Pattern PAGES =
      Pattern.compile(
          String.join(
              "|",
              "/:\\*|/config|/overview|/jobmanager/(config|metrics|thread-dump)",
              "/taskmanagers(/metrics|/:taskmanagerid(/metrics|/thread-dump)?)?",
              "/jobs(/overview|/metrics)?",
              "/jobs/:jobid(/(status|config|plan|exceptions|metrics|accumulators))?",
              "/jobs/:jobid/(checkpoints(/config|/details/.*)?|vertices/.*)"));

  /** Those that the endpoint needs, and those that are worth seeing. None is meant for a secret. */
  private static final Pattern SETTINGS =
      Pattern.compile(
          "(rest|web|execution|state|restart-strategy|parallelism|(job|task)manager\\.memory)\\..*"
              + "|(pekko\\.ask|security\\.ssl)\\..*");

  /** The settings of a REST endpoint, which also bring the dashboard to its guard. */
  static final class EndpointSettings extends Configuration {
    private static final long serialVersionUID = 1;

    final transient @Nullable Dashboard dashboard;

    EndpointSettings(Configuration cluster, @Nullable Dashboard dashboard) {
      this.dashboard = dashboard;
      cluster
          .toMap()
          .forEach(
              (key, value) -> {
                if (SETTINGS.matcher(key).matches()) {
                  setString(key, value);
                }
              });
      setString("web.submit.enable", "false");
      setString("web.cancel.enable", "false");
      setString("web.rescale.enable", "false");
      setString("web.access-control-allow-origin", "");
      // A body is gathered before the guard sees the request, and no page takes one.
      setString("rest.server.max-content-length", "1024");
    }
  }

  static Dashboard withNewToken(Secrets secrets) {
    byte[] random = new byte[TOKEN_BYTES];
    new SecureRandom().nextBytes(random);
    return new Dashboard(HexFormat.of().formatHex(random), secrets);
  }

  /** Takes a path as Flink's handlers declare it. */
  static boolean serves(String route) {
    return PAGES.matcher(route).matches();
  }
}
