package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.ApplicationCluster;
import dev.linchpin.benchmarks.job.process.Broker;
import dev.linchpin.benchmarks.job.process.FlinkRest;
import dev.linchpin.benchmarks.job.process.JvmProbe;
import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Kafka to Kafka under event time, with a kill about every minute. One of the two TaskManagers is
 * never killed, so whatever a restart of the job leaks adds up in it.
 */
@Command(
    name = "soak",
    description = "A long run on a real Flink, with kills: is it exact and flat?")
final class SoakBenchmark implements Callable<Integer> {
  /**
   * A producer that waits for the broker is silent, and that must close no window. The state is
   * flat only once the reorder limit has passed.
   */
  private static final String FLAGS =
      " --window 1s --drop-isolated --idle-timeout 1m --late reject --reorder-limit 30s";

  private static final List<String> MEASURES =
      List.of("live heap MB", "metaspace MB", "checkpoint MB", "open files", "threads");
  private static final double MOST_GROWTH = 1.25;
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private enum Victim {
    TASK_MANAGER,
    JOB_MANAGER,
    BROKER
  }

  @Option(names = "--flink", required = true, description = "The folder of a Flink distribution.")
  Path flink = Path.of("");

  @Option(names = "--minutes", description = "How long changes are sent (30).")
  int minutes = 30;

  @Option(names = "--rate", description = "Changes a second (3,000).")
  int rate = 3000;

  @Option(names = "--seed", description = "Of the kills' order and times (1).")
  long seed = 1;

  @Override
  public Integer call() throws Exception {
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "off");
    try (Workspace space = new Workspace()) {
      Broker broker = Broker.start(space);
      String input = "run --input " + broker.createTopic("in", 4) + FLAGS;
      String run = input + " --parallelism 2 --output " + broker.createTopic("out");
      ApplicationCluster cluster = new ApplicationCluster(space, flink);
      Process jobManager = cluster.jobManager(run);
      Process taskManager = cluster.taskManager();
      JvmProbe survivor = new JvmProbe(space, cluster.taskManager());

      long began = System.currentTimeMillis();
      long end = began + minutes * 60_000L;
      FutureTask<Long> feed = new FutureTask<>(new TransactionalFeed(broker, "in", rate, end));
      Thread feeder = new Thread(feed);
      feeder.setDaemon(true);
      feeder.start();

      Random random = new Random(seed);
      List<Victim> victims = new ArrayList<>();
      List<double[]> samples = new ArrayList<>();
      MarkdownTable table =
          new MarkdownTable(
              Stream.concat(Stream.of("then killed", "second"), MEASURES.stream())
                  .toArray(String[]::new));
      for (long due = began + 60_000;
          due < end && !feed.isDone();
          due += random.nextLong(45_000, 75_000)) {
        Thread.sleep(Math.max(0, due - System.currentTimeMillis()));
        if (victims.isEmpty()) {
          Collections.addAll(victims, Victim.values());
        }
        Victim victim = victims.remove(random.nextInt(victims.size()));
        double[] sample = sample(cluster.rest, survivor);
        samples.add(sample);
        long second = (System.currentTimeMillis() - began) / 1000;
        table.row(
            victim, Long.toString(second), sample[0], sample[1], sample[2], sample[3], sample[4]);

        long outage = random.nextLong(10_000);
        switch (victim) {
          case TASK_MANAGER -> {
            kill(taskManager, outage);
            taskManager = cluster.taskManager();
          }
          case JOB_MANAGER -> {
            kill(jobManager, outage);
            jobManager = cluster.jobManager(run);
          }
          case BROKER -> {
            kill(broker.process(), outage);
            broker = Broker.start(space, broker.port());
          }
        }
      }

      long changes = feed.get();
      space
          .run(space.linchpin(input + " --stop-at-end --output unbroken"))
          .require("changes", (double) changes);
      EventTally unbroken = tally(space.file("unbroken"));
      EventTally committed = tally(broker, unbroken.events());
      System.out.printf(
          Locale.ROOT,
          "%n%,d changes, %d kills%nunbroken:  %s%ncommitted: %s%n%n",
          changes,
          samples.size(),
          unbroken.describe(),
          committed.describe());
      boolean flat = isFlat(samples);
      return flat && committed.describe().equals(unbroken.describe()) ? 0 : 1;
    }
  }

  private static void kill(Process process, long outageMillis) throws InterruptedException {
    process.destroyForcibly().waitFor();
    Thread.sleep(outageMillis);
  }

  /** Taken while the job runs, and has completed a checkpoint since it was last restored. */
  private static double[] sample(FlinkRest rest, JvmProbe survivor) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    for (; System.nanoTime() < deadline; Thread.sleep(500)) {
      if (rest.find("/jobs", "\"status\":\"(\\w+)\"").contains("RUNNING")) {
        String page = rest.job() + "/checkpoints";
        List<String> size =
            rest.find(page, "\"latest\":\\{\"completed\":\\{[^}]*?\"state_size\":(\\d+)");
        List<String> at =
            rest.find(page, "\"latest\":\\{\"completed\":\\{[^}]*?\"latest_ack_timestamp\":(\\d+)");
        List<String> restored = rest.find(page, "\"restore_timestamp\":(\\d+)");
        if (!size.isEmpty()
            && !at.isEmpty()
            && (restored.isEmpty()
                || Long.parseLong(at.get(0)) > Long.parseLong(restored.get(0)))) {
          return new double[] {
            survivor.liveMegabytes(),
            survivor.metaspaceMegabytes(),
            Double.parseDouble(size.get(0)) / 1e6,
            (double) survivor.openFiles(),
            (double) survivor.threads()
          };
        }
      }
    }
    throw new IllegalStateException("the job did not come back: " + rest.find("/jobs", "(.+)"));
  }

  /** Compares the last third of the run with the middle one, as the first fills the graphs. */
  private static boolean isFlat(List<double[]> samples) {
    MarkdownTable table = new MarkdownTable("mean", "first third", "second third", "last third");
    boolean flat = true;
    for (int measure = 0; measure < MEASURES.size(); measure++) {
      double[] means = new double[3];
      for (int third = 0; third < 3; third++) {
        int column = measure;
        means[third] =
            samples.subList(samples.size() * third / 3, samples.size() * (third + 1) / 3).stream()
                .mapToDouble(sample -> sample[column])
                .average()
                .orElse(Double.NaN);
      }
      table.row(MEASURES.get(measure), means[0], means[1], means[2]);
      flat &= means[2] <= MOST_GROWTH * means[1];
    }
    return flat;
  }

  private static EventTally tally(Path folder) throws IOException {
    EventTally tally = new EventTally();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        try (Stream<String> lines = Files.lines(file)) {
          lines.forEach(tally::add);
        }
      }
    }
    return tally;
  }

  /** Reads on for three checkpoints after the last event that is expected, in case more come. */
  private static EventTally tally(Broker broker, long expected) {
    EventTally tally = new EventTally();
    try (KafkaConsumer<String, String> consumer = broker.consumer("out", "read_committed")) {
      for (long quiet = 0; quiet < (tally.events() < expected ? PATIENCE.toSeconds() : 30); ) {
        long before = tally.events();
        consumer.poll(Duration.ofSeconds(1)).forEach(record -> tally.add(record.value()));
        quiet = tally.events() > before ? 0 : quiet + 1;
      }
    }
    return tally;
  }
}
