package dev.linchpin.benchmarks.job;

import com.sun.net.httpserver.HttpServer;
import dev.linchpin.benchmarks.job.process.Broker;
import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.job.programs.ReaderRun;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Median;
import dev.linchpin.benchmarks.workload.Ids;
import dev.linchpin.benchmarks.workload.Workloads;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** One stream in each format. All must give as many events. */
@Command(
    name = "formats",
    description = "Parquet beside CSV, and Avro and Protobuf beside JSON on Kafka.")
final class FormatsBenchmark implements Callable<Integer> {
  @Option(names = "--graph", description = "The graph (rmat:18).")
  String graph = "rmat:18";

  @Option(names = "--churn", description = "Changes after the graph is built (2,000,000).")
  int churn = 2_000_000;

  @Option(names = "--ids", split = ",", description = "The kinds of id (DENSE,UUID).")
  List<Ids> kinds = List.of(Ids.DENSE, Ids.UUID);

  @Option(names = "--runs", description = "Runs of each, in turn; the median counts (5).")
  int runs = 5;

  /** The job's input, one of a single change to time its start, and the arguments of a reader. */
  private record Form(
      String name,
      String input,
      String tiny,
      String alone,
      Median job,
      Median start,
      Median reader) {
    Form(String name, String input, String tiny, String alone) {
      this(name, input, tiny, alone, new Median(), new Median(), new Median());
    }
  }

  @Override
  public Integer call() throws Exception {
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "off");
    ChangeStream stream = new ChangeStream(Workloads.undirected(graph, 1), churn);
    HttpServer registry = TopicEncoding.startRegistry();
    String url = "http://127.0.0.1:" + registry.getAddress().getPort();
    try (Workspace space = new Workspace()) {
      Broker broker = Broker.start(space);
      MarkdownTable table =
          new MarkdownTable("input", "ids", "changes", "reader /s", "beside", "job /s", "beside");
      for (Ids ids : kinds) {
        compare(space, files(space, stream, ids), stream.size(), ids, table);
        List<Form> topics = new ArrayList<>();
        for (TopicEncoding encoding : TopicEncoding.values()) {
          topics.add(topic(space, broker, stream, ids, encoding, url));
        }
        compare(space, topics, stream.size(), ids, table);
      }
    } finally {
      registry.stop(0);
    }
    return 0;
  }

  /** The first form is the one to compare with. */
  private void compare(Workspace space, List<Form> forms, int changes, Ids ids, MarkdownTable table)
      throws Exception {
    double events = -1;
    for (int run = 0; run < runs * forms.size(); run++) {
      Form form = forms.get(run % forms.size());
      form.reader()
          .add(
              changes
                  / space
                      .run(space.java(ReaderRun.class, form.alone()))
                      .require("changes", changes)
                      .number("seconds"));
      form.start().add(job(space, form.tiny()).seconds());
      Workspace.Result result = job(space, form.input());
      events = run == 0 ? result.number("events") : events;
      form.job().add(result.require("events", events).seconds());
    }
    ToDoubleFunction<Form> rate = form -> changes / (form.job().get() - form.start().get());
    Form first = forms.get(0);
    for (Form form : forms) {
      table.row(
          form.name(),
          ids,
          changes,
          form.reader().get(),
          form.reader().get() / first.reader().get(),
          rate.applyAsDouble(form),
          rate.applyAsDouble(form) / rate.applyAsDouble(first));
    }
  }

  private static Workspace.Result job(Workspace space, String input) throws Exception {
    Workspace.Result result =
        space.run(space.linchpin("run --window 10000 --output out --input " + input));
    space.delete("out");
    return result;
  }

  private static List<Form> files(Workspace space, ChangeStream stream, Ids ids)
      throws IOException, SQLException {
    stream.writeCsv(space.file("all.csv"), 0, stream.size(), ids);
    stream.writeCsv(space.file("one.csv"), 0, 1, ids);
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      for (String name : List.of("all", "one")) {
        statement.execute(
            "COPY (FROM read_csv('%1$s.csv')) TO '%1$s.parquet'"
                .formatted(space.file(name).toString().replace("'", "''")));
      }
    }
    return List.of(
        new Form("CSV", "all.csv", "one.csv", "all.csv"),
        new Form("Parquet", "all.parquet", "one.parquet", "all.parquet"));
  }

  private static Form topic(
      Workspace space,
      Broker broker,
      ChangeStream stream,
      Ids ids,
      TopicEncoding encoding,
      String registry)
      throws Exception {
    String name = encoding + "-" + ids;
    String flags =
        " --stop-at-end" + (encoding == TopicEncoding.JSON ? "" : " --schema-registry " + registry);
    Form form =
        new Form(
            "Kafka, " + encoding,
            broker.createTopic(name) + flags,
            broker.createTopic(name + "-one") + flags,
            encoding + " " + registry);
    try (KafkaProducer<byte[], byte[]> producer = broker.producer(new ByteArraySerializer());
        OutputStream copy =
            new BufferedOutputStream(Files.newOutputStream(space.file(encoding.name())))) {
      var unused =
          producer.send(new ProducerRecord<>(name + "-one", encoding.encode(stream, 0, ids)));
      for (int row = 0; row < stream.size(); row++) {
        byte[] record = encoding.encode(stream, row, ids);
        unused = producer.send(new ProducerRecord<>(name, record));
        copy.write(record.length);
        copy.write(record);
      }
    }
    return form;
  }
}
