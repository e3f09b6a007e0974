package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.Broker;
import dev.linchpin.benchmarks.workload.Ids;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Sends graphs of a steady size, whose UUIDs keep being replaced, in transactions. Every tenth is
 * aborted, and holds changes that must never be applied. Returns the changes that it committed.
 */
record TransactionalFeed(Broker broker, String topic, int rate, long untilMillis)
    implements Callable<Long> {
  private static final int GRAPHS = 8;
  private static final int LIVE_EDGES = 20_000;
  private static final int EDGES_A_VERTEX = 2;
  private static final int REACH = 2000;
  private static final int PAUSE_MILLIS = 200;

  @Override
  public Long call() throws InterruptedException {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers", broker.address(),
            "transactional.id", "soak",
            "compression.type", "lz4",
            // These outlast any outage of the soak, so the client's own retries do the rest.
            "transaction.timeout.ms", "600000",
            "delivery.timeout.ms", "600000",
            "max.block.ms", "600000");
    long began = System.currentTimeMillis();
    long sent = 0;
    try (var producer =
        new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
      producer.initTransactions();
      for (long turn = 1, step = 0, now = began;
          now < untilMillis;
          turn++, now = System.currentTimeMillis()) {
        producer.beginTransaction();
        if (turn % 10 == 0) {
          for (int i = 0; i < 100; i++) {
            var unused = producer.send(change("add", -i - 1, 0, now));
          }
          producer.flush();
          producer.abortTransaction();
          continue;
        }
        for (; sent < (now - began) * rate / 1000; step++, sent++) {
          int graph = (int) (step % GRAPHS);
          var unused = producer.send(change("add", graph, step / GRAPHS, now));
          if (step / GRAPHS >= LIVE_EDGES) {
            unused = producer.send(change("remove", graph, step / GRAPHS - LIVE_EDGES, now));
            sent++;
          }
        }
        producer.commitTransaction();
        Thread.sleep(PAUSE_MILLIS);
      }
    }
    return sent;
  }

  private ProducerRecord<String, String> change(String op, int graph, long edge, long time) {
    int source = Math.toIntExact(edge / EDGES_A_VERTEX);
    int target = source + 1 + Math.floorMod(HashCommon.murmurHash3(edge * GRAPHS + graph), REACH);
    return new ProducerRecord<>(
        topic,
        graph + "," + source + "," + target,
        "{\"graph\":\"g%s\",\"op\":\"%s\",\"source\":\"%s\",\"target\":\"%s\",\"time\":%s}"
            .formatted(graph, op, Ids.UUID.text(source), Ids.UUID.text(target), time));
  }
}
