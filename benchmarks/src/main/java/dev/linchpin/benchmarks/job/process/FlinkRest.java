package dev.linchpin.benchmarks.job.process;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** The REST endpoint of a cluster on loopback that runs one job. */
public record FlinkRest(int port, String prefix) {
  /** The setting that lets metrics be read as they are. */
  public static final String FRESH_METRICS = "metrics.fetcher.update-interval: 100 ms";

  /** The settings that say where a cluster listens. */
  public static final List<String> HOSTS =
      List.of(
          "jobmanager.rpc.address",
          "jobmanager.bind-host",
          "taskmanager.host",
          "taskmanager.bind-host",
          "rest.address",
          "rest.bind-address");

  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  public FlinkRest(int port) {
    this(port, "");
  }

  /** The dashboard whose address a local run has printed. */
  public static FlinkRest printedIn(String log) {
    MatchResult address =
        Pattern.compile("127\\.0\\.0\\.1:(\\d+)(/\\w+)/")
            .matcher(log)
            .results()
            .findFirst()
            .orElseThrow();
    return new FlinkRest(Integer.parseInt(address.group(1)), address.group(2));
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** The first group of each match in a page; none if the endpoint is not there yet. */
  public List<String> find(String path, String pattern) throws InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + prefix + path)).build();
    try {
      String page = CLIENT.send(request, HttpResponse.BodyHandlers.ofString()).body();
      return Pattern.compile(pattern).matcher(page).results().map(match -> match.group(1)).toList();
    } catch (IOException notYet) {
      return List.of();
    }
  }

  /** The path of the job; it must have been submitted. */
  public String job() throws InterruptedException {
    return "/jobs/" + find("/jobs", "\"id\":\"(\\w+)\"").get(0);
  }

  /** Asks for the metrics anew, which arrive a little later. */
  public void refresh() throws InterruptedException {
    find("/jobmanager/metrics", "()");
    Thread.sleep(1500);
  }

  /** The values of the metrics whose names end so, of all subtasks. */
  public DoubleStream metrics(String ending) throws InterruptedException {
    List<String> values = new ArrayList<>();
    for (String vertex : find(job(), "\"id\":\"(\\w+)\",\"slotSharingGroupId")) {
      String path = job() + "/vertices/" + vertex + "/metrics";
      for (String name : find(path, "\"id\":\"([^\"]*" + ending + ")\"")) {
        values.addAll(find(path + "?get=" + name, "\"value\":\"([^\"]+)\""));
      }
    }
    return values.stream().mapToDouble(Double::parseDouble);
  }
}
