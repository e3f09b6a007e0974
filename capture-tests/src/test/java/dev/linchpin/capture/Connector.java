package dev.linchpin.capture;

import static org.assertj.core.api.Assertions.assertThat;

import io.debezium.engine.ChangeEvent;
import io.debezium.engine.DebeziumEngine;
import io.debezium.engine.format.Json;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Debezium's PostgreSQL connector, whose records are kept as a topic would have them. */
final class Connector implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final List<String> records = new CopyOnWriteArrayList<>();
  private final DebeziumEngine<ChangeEvent<String, String>> engine;
  private volatile String ending = "";

  Connector(
      Postgres database,
      String name,
      Map<String, String> more,
      Consumer<ChangeEvent<String, String>> publisher) {
    Properties settings = new Properties();
    settings.putAll(
        Map.of(
            "name",
            name,
            "connector.class",
            "io.debezium.connector.postgresql.PostgresConnector",
            "offset.storage",
            "org.apache.kafka.connect.storage.MemoryOffsetBackingStore",
            "topic.prefix",
            name,
            "slot.name",
            name,
            "plugin.name",
            "pgoutput",
            "database.hostname",
            "127.0.0.1",
            "database.port",
            Integer.toString(database.port),
            "database.user",
            Postgres.USER,
            "database.dbname",
            "postgres"));
    settings.putAll(more);
    engine =
        DebeziumEngine.create(Json.class)
            .using(settings)
            .using((success, message, error) -> ending = message + ": " + error)
            .notifying(publisher.andThen(record -> records.add(String.valueOf(record.value()))))
            .build();
    new Thread(engine, name).start();
  }

  /** Waits for a record with this text, and returns all so far. */
  List<String> recordsUpTo(String text) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (records.stream().noneMatch(record -> record.contains(text))) {
      assertThat(ending).as("why the connector stopped").isEmpty();
      assertThat(System.nanoTime()).as("waiting for " + text).isLessThan(deadline);
      Thread.sleep(100);
    }
    return List.copyOf(records);
  }

  @Override
  public void close() throws IOException {
    engine.close();
  }
}
