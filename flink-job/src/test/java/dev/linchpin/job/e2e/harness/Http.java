package dev.linchpin.job.e2e.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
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
public final class Http {
  public static final Path SERVERS = Path.of("target/servers").toAbsolutePath();

  public static final ObjectMapper JSON = new ObjectMapper();

  private Http() {}

  /** Null if the server does not answer, or has no such thing. */
  public static String get(String url) {
    try {
      return answer(open(url));
    } catch (IOException e) {
      return null;
    }
  }

  public static String write(String method, String url, String type, byte[] body)
      throws IOException {
    return answer(send(method, url, type, body));
  }

  /** The answer to a request with this JSON, be it an error or not. */
  public static String post(String url, Object json) throws IOException {
    HttpURLConnection http = send("POST", url, "application/json", JSON.writeValueAsBytes(json));
    return http.getResponseCode() < 400 ? answer(http) : text(http.getErrorStream());
  }

  private static HttpURLConnection send(String method, String url, String type, byte[] body)
      throws IOException {
    HttpURLConnection http = open(url);
    http.setRequestMethod(method);
    http.setRequestProperty("Content-Type", type);
    http.setDoOutput(true);
    try (OutputStream out = http.getOutputStream()) {
      out.write(body);
    }
    return http;
  }

  private static HttpURLConnection open(String url) throws IOException {
    HttpURLConnection http = (HttpURLConnection) URI.create(url).toURL().openConnection();
    http.setRequestProperty("Connection", "close");
    http.setRequestProperty("Accept", "application/json");
    http.setReadTimeout(120_000);
    return http;
  }

  private static String answer(HttpURLConnection http) throws IOException {
    return text(http.getInputStream());
  }

  private static String text(InputStream in) throws IOException {
    try (in) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
