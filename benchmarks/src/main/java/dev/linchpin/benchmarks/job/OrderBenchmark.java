package dev.linchpin.benchmarks.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.benchmarks.job.process.Broker;
import dev.linchpin.benchmarks.job.process.JvmProbe;
import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Median;
import dev.linchpin.benchmarks.workload.Ids;
import dev.linchpin.benchmarks.workload.Workloads;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What time order costs on a topic that is keyed by the user who acts, beside another build. */
@Command(name = "order", description = "A user-keyed topic, in order and with 3%% late.")
final class OrderBenchmark implements Callable<Integer> {
  private static final long START = Instant.parse("2025-01-01T00:00:00Z").toEpochMilli();
  private static final int PARTITIONS = 6;
  private static final int MINUTE = 60_000;

  @Option(names = "--beside", required = true, description = "The launcher of the other build.")
  Path beside = Path.of("");

  @Option(names = "--graph", description = Workloads.SYNTAX)
  String graph = "rmat:18";

  @Option(names = "--ids", description = "${COMPLETION-CANDIDATES}")
  Ids ids = Ids.DENSE;

  @Option(names = "--churn", description = "Changes after the graph is built (8,000,000).")
  int churn = 8_000_000;

  @Option(names = "--runs", description = "Runs of each, in turn; the median counts (3).")
  int runs = 3;

  @Override
  public Integer call() throws Exception {
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "off");
    try (Workspace space = new Workspace()) {
      Broker broker = Broker.start(space);
      ChangeStream stream = new ChangeStream(Workloads.undirected(graph, 1), churn);
      List<Path> builds = List.of(beside.toAbsolutePath(), Workspace.ROOT.resolve("bin/linchpin"));
      String one = fill(broker, "one", stream, 1, 0);
      MarkdownTable table =
          new MarkdownTable(
              "topic",
              "build",
              "changes /s",
              "share",
              "edges too many",
              "heap B/edge",
              "disk B/edge");
      long edges = 0;
      for (int row = 0; row < stream.size(); row++) {
        edges += stream.removes(row) ? -1 : 1;
      }
      for (int percent : List.of(0, 3)) {
        String topic = fill(broker, "late-" + percent, stream, stream.size(), percent);
        List<Median> rates = List.of(new Median(), new Median());
        for (int run = 0; run < runs; run++) {
          for (int build = 0; build < builds.size(); build++) {
            double startUp = seconds(space, builds.get(build), one, 1);
            double all = seconds(space, builds.get(build), topic, stream.size());
            rates.get(build).add(stream.size() / (all - startUp));
          }
        }
        for (int build = 0; build < builds.size(); build++) {
          Sizes sizes = sizes(space, builds.get(build), topic, stream.size());
          table.row(
              percent == 0 ? "in order" : percent + "% late",
              build == 0 ? "other" : "this",
              rates.get(build).get(),
              rates.get(build).get() / rates.get(0).get(),
              sizes.edges() - edges,
              sizes.heap() / (double) edges,
              (double) sizes.disk() / (double) edges);
        }
      }
      System.out.printf("%n%,d changes leave %,d edges.%n", stream.size(), edges);
    }
    return 0;
  }

  private record Sizes(long edges, double heap, long disk) {}

  /** One change happens each millisecond, and a late one is sent one to ten minutes after it. */
  private String fill(Broker broker, String topic, ChangeStream stream, int rows, int percentLate)
      throws Exception {
    Random random = new Random(1);
    int[] sentAt = new int[rows];
    int[] order = new int[rows];
    Arrays.setAll(order, row -> row);
    Arrays.setAll(
        sentAt,
        row -> row + (random.nextInt(100) < percentLate ? random.nextInt(MINUTE, 10 * MINUTE) : 0));
    IntArrays.radixSortIndirect(order, sentAt, true);
    String url = broker.createTopic(topic, PARTITIONS);
    try (KafkaProducer<String, String> producer = broker.producer()) {
      for (int row : order) {
        String[] ends = stream.ends(row, ids);
        int user = random.nextInt(2);
        String json =
            "{\"action\":\""
                + (stream.removes(row) ? "unfriend" : "friend")
                + "\",\"user_id\":\""
                + ends[user]
                + "\",\"friend_id\":\""
                + ends[1 - user]
                + "\",\"ts\":\""
                + Instant.ofEpochMilli(START + row)
                + "\"}";
        var unused =
            producer.send(new ProducerRecord<>(topic, null, START + sentAt[row], ends[user], json));
      }
    }
    return url;
  }

  private double seconds(Workspace space, Path launcher, String topic, int changes)
      throws Exception {
    double seconds =
        space
            .run(job(space, launcher, topic, "--stop-at-end --output out"))
            .require("change", changes)
            .seconds();
    space.delete("out");
    space.delete("state");
    return seconds;
  }

  /** The live heap of a job that has caught up, and its state once it is stopped. */
  private Sizes sizes(Workspace space, Path launcher, String topic, int changes) throws Exception {
    Process job =
        space.start(job(space, launcher, topic, "--emit window").redirectError(Redirect.DISCARD));
    long edges = 0;
    double heap;
    try (BufferedReader windows =
        new BufferedReader(new InputStreamReader(job.getInputStream(), UTF_8))) {
      for (long seen = 0; seen < changes; ) {
        String line = windows.readLine();
        seen += count("changes", line);
        edges = count("edges", line);
      }
      heap = 1e6 * new JvmProbe(space, job).liveMegabytes();
      job.toHandle().destroy();
      job.waitFor();
    }
    long disk;
    try (Stream<Path> files = Files.walk(space.file("state"))) {
      disk = files.mapToLong(file -> file.toFile().length()).sum();
    }
    space.delete("state");
    return new Sizes(edges, heap, disk);
  }

  private ProcessBuilder job(Workspace space, Path launcher, String topic, String more) {
    return space.command(
        List.of(launcher.toString()), "run --input %s --state-dir state %s".formatted(topic, more));
  }

  private static long count(String field, String window) {
    return Long.parseLong(window.replaceFirst(".*\"" + field + "\":(\\d+).*", "$1"));
  }
}
