package dev.linchpin.job.e2e.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.linchpin.job.e2e.harness.Kafka;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.apache.flink.util.CloseableIterator;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The topics of one run's tables, as their consumers see them. */
record TableTopics(Kafka kafka, String prefix) {
  private static final ObjectMapper JSON = new ObjectMapper();

  String topic(String table) {
    return prefix + "-" + table;
  }

  String flags(Set<String> tables) {
    return tables.stream()
        .map(each -> " --table %s=kafka://%s/%s".formatted(each, address(), topic(each)))
        .collect(Collectors.joining());
  }

  /** The committed records, in the form of {@link TableHistory#records}. */
  Map<String, List<String>> records(String table) throws IOException {
    Map<String, List<String>> records = new TreeMap<>();
    try (Kafka.Reader reader = kafka.read(topic(table))) {
      for (ConsumerRecord<String, String> record : reader.records()) {
        records
            .computeIfAbsent(
                cells(record.key(), List.of("graph"), TableHistory.keyColumns(table)),
                unused -> new ArrayList<>())
            .add(
                record.value() == null
                    ? TableHistory.GONE
                    : cells(
                        record.value(), List.of("window", "graph"), TableHistory.columns(table)));
      }
    }
    return records;
  }

  /** The rows that Flink's upsert-kafka connector is left with. */
  Set<String> rows(String table) throws Exception {
    TableEnvironment sql =
        StreamTableEnvironment.create(
            StreamExecutionEnvironment.createLocalEnvironment(
                1,
                Configuration.fromMap(
                    Map.of(
                        "jobmanager.bind-host", "127.0.0.1",
                        "taskmanager.bind-host", "127.0.0.1",
                        "rest.bind-address", "127.0.0.1"))));
    sql.executeSql(
        """
        CREATE TABLE kept (graph STRING, %s, PRIMARY KEY (graph, %s) NOT ENFORCED) WITH (
          'connector' = 'upsert-kafka', 'topic' = '%s', 'key.format' = 'json', 'value.format' = 'json',
          'properties.bootstrap.servers' = '%s', 'properties.isolation.level' = 'read_committed',
          'scan.bounded.mode' = 'latest-offset')
        """
            .formatted(
                TableHistory.columns(table).stream()
                    .map(column -> column + " " + typeOf(column))
                    .collect(Collectors.joining(", ")),
                String.join(", ", TableHistory.keyColumns(table)),
                topic(table),
                address()));
    Set<String> rows = new TreeSet<>();
    try (CloseableIterator<Row> changes = sql.executeSql("SELECT * FROM kept").collect()) {
      while (changes.hasNext()) {
        Row row = changes.next();
        String cells =
            IntStream.range(0, row.getArity())
                .mapToObj(column -> String.valueOf(row.getField(column)))
                .collect(Collectors.joining(" "));
        boolean adds = row.getKind() == RowKind.INSERT || row.getKind() == RowKind.UPDATE_AFTER;
        assertThat(adds ? rows.add(cells) : rows.remove(cells)).isTrue();
      }
    }
    return rows;
  }

  private String address() {
    return kafka.broker.address();
  }

  private static String typeOf(String column) {
    return switch (column) {
      case "component", "scc", "block" -> "BIGINT";
      case "weight" -> "DOUBLE";
      default -> "STRING";
    };
  }

  private static String cells(String json, List<String> first, List<String> further)
      throws IOException {
    JsonNode object = JSON.readTree(json);
    List<String> names = Stream.concat(first.stream(), further.stream()).toList();
    assertThat(object.fieldNames()).toIterable().containsExactlyInAnyOrderElementsOf(names);
    return names.stream()
        .map(
            name -> name.equals("weight") ? object.get(name).asDouble() : object.get(name).asText())
        .map(String::valueOf)
        .collect(Collectors.joining(" "));
  }
}
