package dev.linchpin.formats.schema;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.JsonTrees;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.UnavailableException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Asks a registry over HTTP. It never shows what a server wrote, which might repeat the
 * credentials, and follows no redirect, which would pass them on.
 */
final class RegistryConnection {
  private static final int TIMEOUT_MILLIS = 10_000;

  private final RegistryAccess access;
  private final @Nullable SSLSocketFactory sockets;

  RegistryConnection(RegistryAccess access) throws InputException {
    this.access = access;
    sockets = RegistryTls.sockets(access);
  }

  /**
   * The body of an answer with the status 200 or 404; a missing node if it is not JSON.
   *
   * @throws InputException if the registry refuses us
   * @throws IOException of any other kind if it may answer later
   */
  JsonNode get(String url) throws IOException, BadRecord {
    URL target = URI.create(url).toURL();
    String authorization = access.authorization();
    // Plain HTTP carries credentials to loopback only, and a proxy would take them further.
    boolean direct = authorization != null && target.getProtocol().equals("http");
    HttpURLConnection http =
        (HttpURLConnection)
            (direct ? target.openConnection(Proxy.NO_PROXY) : target.openConnection());
    if (sockets != null && http instanceof HttpsURLConnection https) {
      https.setSSLSocketFactory(sockets);
    }
    http.setInstanceFollowRedirects(false);
    http.setConnectTimeout(TIMEOUT_MILLIS);
    http.setReadTimeout(TIMEOUT_MILLIS);
    http.setRequestProperty("Accept", "application/vnd.schemaregistry.v1+json, application/json");
    if (authorization != null) {
      http.setRequestProperty("Authorization", authorization);
    }
    int status = statusOf(http);
    try (InputStream body = status < 400 ? http.getInputStream() : http.getErrorStream()) {
      if (status == 200 || status == 404) {
        byte[] bytes = body == null ? new byte[0] : body.readNBytes(Limits.SCHEMA_BYTES + 1);
        BadRecord.rejectIf(
            status == 200 && bytes.length > Limits.SCHEMA_BYTES, Limits.SCHEMA_TOO_LONG);
        return JsonTrees.MAPPER.readTree(bytes);
      }
    } catch (JsonEOFException e) {
      throw new UnavailableException("HTTP " + status, "its answer is cut off");
    } catch (JsonProcessingException e) {
      return JsonTrees.MAPPER.missingNode();
    }
    if (status == 408 || status == 429 || status >= 500 || status < 0) {
      throw new UnavailableException("HTTP " + status, "it cannot answer now");
    }
    String problem =
        status == 401 || status == 403
            ? "it refuses us (HTTP %s); check basic.auth.user.info or bearer.auth.token under registry in the --config file"
            : "it answers with HTTP %s; check the URL";
    throw new InputException(access.toString(), problem, status);
  }

  private int statusOf(HttpURLConnection http) throws IOException {
    try {
      return http.getResponseCode();
    } catch (SSLHandshakeException e) {
      if (e.getCause() instanceof CertificateException untrusted) {
        throw new InputException(
            access.toString(),
            "its certificate is not trusted (%s); see ssl.truststore.location under registry in the --config file",
            String.valueOf(untrusted.getMessage()));
      }
      throw e;
    }
  }

  static String describe(IOException e) {
    if (e instanceof UnavailableException || e instanceof RegistryClient.UnknownSchema) {
      return String.valueOf(e.getMessage());
    }
    return e instanceof UnknownHostException
        ? "its host is not known"
        : (e instanceof SSLException ? "TLS failed (" : "no answer (") + e.getMessage() + ")";
  }
}
