package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.Broker;
import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Median;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Feeds a running job at a steady rate, and times each window's end to its last event. */
final class LatencyRun {
  private static final String FLAGS = "--window 100ms --clock arrival --checkpoint-interval 1s";
  private static final String END = "\"end\":\"";
  private static final long WARM_UP_MILLIS = 10_000;
  private static final long DRAIN_MILLIS = 4000;

  private final Workspace space;
  private final Broker broker;
  private final ChangeStream stream;
  private final CountDownLatch running = new CountDownLatch(1);
  private volatile long countFrom = Long.MAX_VALUE;
  private volatile long lastWindowEnd;
  private volatile boolean done;

  LatencyRun(Workspace space, Broker broker, ChangeStream stream) {
    this.space = space;
    this.broker = broker;
    this.stream = stream;
  }

  void run(double rate, int seconds) throws Exception {
    String input = broker.createTopic("steady");
    String output = broker.createTopic("steady-events");
    space.start(
        space
            .linchpin("run --input %s --output %s %s".formatted(input, output, FLAGS))
            .redirectError(Redirect.DISCARD));
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      Future<Median> written = threads.submit(() -> watch("read_uncommitted"));
      Future<Median> committed = threads.submit(() -> watch("read_committed"));
      long fedUntil = feed(rate, WARM_UP_MILLIS + 1000L * seconds);
      Thread.sleep(DRAIN_MILLIS);
      done = true;
      MarkdownTable table =
          new MarkdownTable("consumer", "changes /s", "windows", "median ms", "99th ms");
      print(table, "read_uncommitted", rate, written.get());
      print(table, "read_committed", rate, committed.get());
      // Arrival windows would hide a backlog, so it is shown apart.
      System.out.println(
          "The last window ended "
              + (lastWindowEnd - fedUntil)
              + " ms after the last change was due.");
    } finally {
      done = true;
      threads.shutdown();
    }
  }

  /** Goes round the stream as often as it takes, and returns when the last change was due. */
  private long feed(double rate, long millis) throws InterruptedException {
    try (KafkaProducer<String, String> producer = broker.producer()) {
      var unused = producer.send(new ProducerRecord<>("steady", stream.json(0)));
      if (!running.await(1, TimeUnit.MINUTES)) {
        throw new IllegalStateException("the job did not start");
      }
      long began = System.currentTimeMillis();
      countFrom = began + WARM_UP_MILLIS;
      long sent = 0;
      for (long elapsed = 0; elapsed < millis; Thread.sleep(1)) {
        elapsed = Math.min(millis, System.currentTimeMillis() - began);
        for (long due = (long) (rate * (double) elapsed / 1000); sent < due; sent++) {
          String change = stream.json((int) (sent % stream.size()));
          unused = producer.send(new ProducerRecord<>("steady", change));
        }
      }
      return began + millis;
    }
  }

  private Median watch(String isolation) {
    Median delays = new Median();
    try (KafkaConsumer<String, String> consumer = broker.consumer("steady-events", isolation)) {
      while (!done) {
        for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(100))) {
          String event = record.value();
          if (event.startsWith("{\"type\":\"window.closed\"")) {
            int at = event.indexOf(END) + END.length();
            long end = Instant.parse(event.substring(at, event.indexOf('"', at))).toEpochMilli();
            lastWindowEnd = end;
            running.countDown();
            if (end >= countFrom) {
              delays.add((double) (System.currentTimeMillis() - end));
            }
          }
        }
      }
    }
    return delays;
  }

  private static void print(MarkdownTable table, String consumer, double rate, Median delays) {
    table.row(consumer, rate, delays.count(), delays.get(), delays.quantile(0.99));
  }
}
