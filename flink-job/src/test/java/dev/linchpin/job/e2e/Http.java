package dev.linchpin.job.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;

/**
 * Plain requests to the servers that a test has started. Each has a connection of its own, since
 * SeaweedFS may take a kept one for cancelled and then fail every listing on it.
 */
final class Http {
  static final Path SERVERS = Path.of("target/servers").toAbsolutePath();

  private Http() {}

  /** Null if the server does not answer, or has no such thing. */
  static String get(String url) {
    try {
      return answer(open(url));
    } catch (IOException e) {
      return null;
    }
  }

  static String write(String method, String url, String type, byte[] body) throws IOException {
    HttpURLConnection http = open(url);
    http.setRequestMethod(method);
    http.setRequestProperty("Content-Type", type);
    http.setDoOutput(true);
    try (OutputStream out = http.getOutputStream()) {
      out.write(body);
    }
    return answer(http);
  }

  private static HttpURLConnection open(String url) throws IOException {
    HttpURLConnection http = (HttpURLConnection) URI.create(url).toURL().openConnection();
    http.setRequestProperty("Connection", "close");
    http.setRequestProperty("Accept", "application/json");
    http.setReadTimeout(120_000);
    return http;
  }

  private static String answer(HttpURLConnection http) throws IOException {
    try (InputStream in = http.getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
