package dev.linchpin.connectors.kafka;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.Optional;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.utils.Utils;

/**
 * Finds out why no broker answered. A Kafka client only logs that, and tries until it times out.
 */
final class BrokerDiagnostics {
  private static final int TIMEOUT_MILLIS = 3000;

  /** A failure that need not be a mistake in the settings, and so may pass. */
  static final class BrokersMayBeDown extends Exception {
    private static final long serialVersionUID = 1;

    BrokersMayBeDown(String why, Throwable cause) {
      super("no broker answered: " + why, cause);
    }
  }

  private BrokerDiagnostics() {}

  /** On Kubernetes, a broker that is down may have no address. */
  static boolean isUnresolved(Throwable failure) {
    return failure instanceof ConfigException
        && String.valueOf(failure.getMessage()).startsWith("No resolvable bootstrap urls");
  }

  /** Connects to the first of the topic's servers that listens, and says what it finds. */
  static Exception explain(Topic topic, Throwable failure) {
    String why = "";
    for (String server : topic.servers().split(",", -1)) {
      try (Socket socket = new Socket()) {
        socket.connect(
            new InetSocketAddress(Utils.getHost(server), Utils.getPort(server)), TIMEOUT_MILLIS);
        socket.setSoTimeout(TIMEOUT_MILLIS);
        return ofListener(topic, socket, failure);
      } catch (UnknownHostException e) {
        why = "the name in " + server + " is unknown";
      } catch (IOException | IllegalArgumentException e) {
        why = server + ": " + e.getMessage();
      }
    }
    return new BrokersMayBeDown(why, failure);
  }

  private static Exception ofListener(Topic topic, Socket socket, Throwable failure) {
    Optional<Exception> refusal = TlsDiagnostics.handshake(topic, socket);
    Optional<String> mistake = refusal.flatMap(TlsDiagnostics::describe);
    if (!TlsDiagnostics.isUsed(topic) && (refusal.isEmpty() || mistake.isPresent())) {
      return new IOException("the broker speaks TLS; set security.protocol to SSL or SASL_SSL");
    }
    if (mistake.isPresent()) {
      return new IOException(mistake.get(), refusal.orElseThrow());
    }
    // A proxy before a broker that is down hangs up as well.
    return new BrokersMayBeDown(
        TlsDiagnostics.isUsed(topic) && refusal.isPresent()
            ? "the port is open but makes no TLS handshake; check it against security.protocol"
            : "the port is open; check security.protocol, and that the brokers' advertised.listeners can be reached",
        failure);
  }
}
