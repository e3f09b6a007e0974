package dev.linchpin.connectors.kafka;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateExpiredException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** The failures of TLS to the brokers, in the terms of the settings that fix them. */
final class TlsDiagnostics {
  private static final int REFUSAL_MILLIS = 500;

  private TlsDiagnostics() {}

  static boolean isUsed(Topic topic) {
    return topic.client().getOrDefault("security.protocol", "").matches("(?i)\\s*(SASL_)?SSL\\s*");
  }

  /** Shakes hands as the topic's clients would, and returns the failure if there is one. */
  static Optional<Exception> handshake(Topic topic, Socket socket) {
    InetSocketAddress peer = (InetSocketAddress) socket.getRemoteSocketAddress();
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      AdminClientConfig settings = new AdminClientConfig(topic.properties(Map.of()));
      factory.configure(settings.values());
      try (SSLSocket secured =
          (SSLSocket)
              factory
                  .sslContext()
                  .getSocketFactory()
                  .createSocket(socket, peer.getHostString(), peer.getPort(), true)) {
        SSLParameters checks = secured.getSSLParameters();
        checks.setEndpointIdentificationAlgorithm(
            settings.getString(SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG));
        secured.setSSLParameters(checks);
        secured.startHandshake();
        awaitRefusal(secured);
      }
      return Optional.empty();
    } catch (IOException | RuntimeException e) {
      return Optional.of(e);
    }
  }

  /** Empty unless TLS is the cause. A connection that just ends is none. */
  static Optional<String> describe(Throwable failure) {
    return Optional.ofNullable(problem(ExceptionUtils.getThrowableList(failure)))
        .map(problem -> "TLS: " + problem);
  }

  /** In TLS 1.3 a client has finished its handshake before the server looks at its certificate. */
  private static void awaitRefusal(SSLSocket socket) throws IOException {
    socket.setSoTimeout(REFUSAL_MILLIS);
    try {
      socket.getInputStream().read();
    } catch (SocketTimeoutException accepted) {
      // A broker says nothing until it is asked.
    }
  }

  private static @Nullable String problem(List<Throwable> chain) {
    Throwable root = chain.get(chain.size() - 1);
    String cause = String.valueOf(root.getMessage());
    for (Throwable link : chain) {
      if (String.valueOf(link.getMessage()).startsWith("Failed to load SSL keystore")) {
        return link.getMessage()
            + ": "
            + whyUnread(Objects.requireNonNullElse(link.getCause(), root));
      }
    }
    if (cause.contains("trustAnchors parameter must be non-empty")) {
      return "the truststore shows no certificate; one that keytool made needs ssl.truststore.password";
    }
    if (root instanceof CertificateExpiredException) {
      return "the broker's certificate has expired (" + cause + ")";
    }
    if (root instanceof CertPathBuilderException || root instanceof CertPathValidatorException) {
      return "the broker's certificate is not trusted; check ssl.truststore.location";
    }
    if (cause.matches(".*alert: (bad_certificate|certificate_\\w+|unknown_ca)")) {
      return "the broker wants a client certificate that it trusts; check ssl.keystore.location";
    }
    boolean hungUp = root instanceof IOException && !(root instanceof SSLException);
    return !hungUp && chain.stream().anyMatch(SSLException.class::isInstance) ? cause : null;
  }

  private static String whyUnread(Throwable cause) {
    return cause instanceof NoSuchFileException
        ? "no such file"
        : cause instanceof AccessDeniedException
            ? "permission denied"
            : String.valueOf(cause.getMessage());
  }
}
