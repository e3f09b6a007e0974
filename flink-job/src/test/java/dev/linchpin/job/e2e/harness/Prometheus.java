package dev.linchpin.job.e2e.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.job.demo.LocalBroker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A real Prometheus with the shipped configuration, on all the ports that Flink may take. */
public final class Prometheus implements AutoCloseable {
  private static final Path SHIPPED = Path.of("../conf/cluster");
  private static final Pattern SELECTOR = Pattern.compile("flink_\\w+(\\{[^}]*})?");

  public final ChildProcess server;

  private final String address = "127.0.0.1:" + LocalBroker.freePort();

  public Prometheus(Path folder) throws IOException {
    String targets =
        IntStream.rangeClosed(9249, 9259)
            .mapToObj(port -> "'localhost:" + port + "'")
            .collect(Collectors.joining(", "));
    Files.copy(SHIPPED.resolve("alerts.yml"), folder.resolve("alerts.yml"));
    Files.writeString(
        folder.resolve("prometheus.yml"),
        Files.readString(SHIPPED.resolve("prometheus.yml"))
            .replace("15s", "1s")
            .replaceFirst("targets: .*", "targets: [" + targets + "]"));
    server =
        ChildProcess.program(
            folder,
            List.of(
                "prometheus",
                "--config.file=prometheus.yml",
                "--storage.tsdb.path=prometheus",
                "--web.listen-address=" + address));
  }

  /** The dashboard's queries for this job, and what its variables and the alerts select. */
  public static List<String> shippedQueries(String job) throws IOException {
    var dashboard = Http.JSON.readTree(SHIPPED.resolve("dashboard.json").toFile());
    List<String> queries = new ArrayList<>(dashboard.findValuesAsText("expr"));
    queries.replaceAll(query -> query.replace("$job", job).replace("$__rate_interval", "1m"));
    SELECTOR
        .matcher(Files.readString(SHIPPED.resolve("alerts.yml")) + dashboard.get("templating"))
        .results()
        .map(MatchResult::group)
        .forEach(queries::add);
    return queries;
  }

  /** The first value of a query's result, or null if it has none. */
  public Double value(String query) {
    String answer =
        Http.get("http://" + address + "/api/v1/query?query=" + URLEncoder.encode(query, UTF_8));
    try {
      var value = Http.JSON.readTree(answer == null ? "" : answer).at("/data/result/0/value/1");
      return value.isMissingNode() ? null : Double.valueOf(value.asText());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    server.kill();
  }
}
