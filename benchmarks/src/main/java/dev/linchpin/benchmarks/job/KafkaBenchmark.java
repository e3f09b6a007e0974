package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.Broker;
import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.job.process.Workspace.Result;
import dev.linchpin.benchmarks.job.programs.BareJob;
import dev.linchpin.benchmarks.job.programs.LibraryRun;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Median;
import dev.linchpin.benchmarks.workload.Workloads;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Kafka to Kafka, with the broker on the same machine: the full rate, then the delay at half. */
@Command(name = "kafka", description = "Kafka JSON to Kafka: its rate, and its delay at half load.")
final class KafkaBenchmark implements Callable<Integer> {
  private static final int WINDOW = 10_000;

  @Option(names = "--graph", description = Workloads.SYNTAX)
  String graph = "rmat:18";

  @Option(names = "--churn", description = "Changes after the graph is built (30,000,000).")
  int churn = 30_000_000;

  @Option(names = "--runs", description = "Runs of each, in turn; the median counts (3).")
  int runs = 3;

  @Option(names = "--seconds", description = "Length of the delay test; 0 for none (30).")
  int seconds = 30;

  @Override
  public Integer call() throws Exception {
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "off");
    try (Workspace space = new Workspace()) {
      Broker broker = Broker.start(space);
      ChangeStream stream = new ChangeStream(Workloads.undirected(graph, 1), churn);
      stream.writeCsv(space.file("in.csv"), 0, stream.size());
      fill(broker, "one", stream, 1);
      fill(broker, "all", stream, stream.size());

      // The broker's first transaction creates its log, which is no part of either job.
      job(space, broker, "one");
      double jobStartUp = job(space, broker, "one").seconds();
      double bareStartUp = bare(space, broker, "one").seconds();
      Median library = new Median();
      Median bare = new Median();
      Median job = new Median();
      double events = 0;
      for (int run = 0; run < runs; run++) {
        Result alone = space.run(space.java(LibraryRun.class, "in.csv " + WINDOW));
        events = alone.number("events");
        library.add(stream.size() / alone.number("seconds"));
        bare.add(stream.size() / (bare(space, broker, "all").seconds() - bareStartUp));
        Result whole = job(space, broker, "all").require("events", events);
        job.add(stream.size() / (whole.seconds() - jobStartUp));
      }
      String share = Math.round(100 * job.get() / Math.min(library.get(), bare.get())) + "%";
      new MarkdownTable(
              "graph", "changes", "events", "library /s", "read and parse /s", "job /s", "share")
          .row(graph, stream.size(), (long) events, library.get(), bare.get(), job.get(), share);
      if (seconds > 0) {
        System.out.println();
        new LatencyRun(space, broker, stream).run(job.get() / 2, seconds);
      }
    }
    return 0;
  }

  private static void fill(Broker broker, String topic, ChangeStream stream, int rows)
      throws Exception {
    broker.createTopic(topic);
    try (KafkaProducer<String, String> producer = broker.producer()) {
      for (int row = 0; row < rows; row++) {
        var unused = producer.send(new ProducerRecord<>(topic, stream.json(row)));
      }
    }
  }

  private static Result job(Workspace space, Broker broker, String topic) throws Exception {
    // Every run writes the same events, and nobody reads them.
    return space.run(
        space.linchpin(
            "run --stop-at-end --input %s --output %s --window %s --accept-repeated-output 0"
                .formatted(broker.url(topic), broker.url(topic + "-events"), WINDOW)));
  }

  private static Result bare(Workspace space, Broker broker, String topic) throws Exception {
    return space.run(space.java(BareJob.class, broker.address() + " " + topic));
  }
}
