package dev.linchpin.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.debezium.engine.ChangeEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Random statements change some tables while four connectors follow them. The job must make each
 * table's graph of those records. Every link leads to a smaller vertex, and a vertex has one such
 * link at most, so the spanning forest that the events build is the whole graph.
 */
class DebeziumTest {
  private static final Path JAR = Path.of("../flink-job/target/linchpin.jar").toAbsolutePath();
  private static final int VERTICES = 120;

  /** Flattened as by default, so that only its key says what a delete was of. */
  private static final String ON_TOPICS = "on_topics";

  private static final String COLUMNS =
      " weight %s not null, active boolean not null default true, state text not null default 'new',"
          + " deleted_at timestamptz, since date not null default '2026-01-05',"
          + " updated_at timestamp not null default clock_timestamp(), note text";
  private static final String BIGINT_ENDS = "src bigint not null unique, dst bigint not null,";
  private static final Map<String, String> TABLES =
      Map.of(
          "by_id",
          "id serial primary key," + BIGINT_ENDS + COLUMNS.formatted("float8"),
          "by_ends",
          BIGINT_ENDS + COLUMNS.formatted("float8") + ", primary key (src, dst)",
          "whole",
          "id serial primary key," + BIGINT_ENDS + COLUMNS.formatted("float8"),
          "decimals",
          "id serial primary key, src numeric(12) not null unique, dst numeric not null,"
              + COLUMNS.formatted("numeric(6, 2)"));
  private static final Map<String, Map<String, String>> CONNECTORS =
      Map.of(
          "bare",
          Map.of("converter.schemas.enable", "false"),
          "with_schemas",
          Map.of(),
          ON_TOPICS,
          Map.of(
              "transforms", "unwrap",
              "transforms.unwrap.type", "io.debezium.transforms.ExtractNewRecordState"),
          "flattened",
          Map.of(
              "converter.schemas.enable", "false",
              "transforms", "unwrap",
              "transforms.unwrap.type", "io.debezium.transforms.ExtractNewRecordState",
              "transforms.unwrap.add.fields", "op,table",
              "transforms.unwrap.delete.tombstone.handling.mode", "rewrite"));

  @TempDir static Path server;
  @TempDir static Path folder;
  private static Postgres database;
  private static DemoBroker broker;

  private record Run(int status, List<JsonNode> events, String said) {}

  @BeforeAll
  static void changeTheTables() throws Exception {
    broker = new DemoBroker(folder.resolve("broker.log"));
    database = new Postgres(server);
    for (Map.Entry<String, String> table : TABLES.entrySet()) {
      database.execute("create table %s (%s)".formatted(table.getKey(), table.getValue()));
    }
    database.execute(
        "alter table whole replica identity full; alter table decimals replica identity full;"
            + " create table marks (mark text primary key); insert into marks values ('mark-1');"
            + " create publication dbz_publication for all tables");
    Random random = new Random(1);
    change(random, 100);
    Map<String, Connector> connectors = new HashMap<>();
    try {
      for (String name : CONNECTORS.keySet()) {
        connectors.put(
            name, new Connector(database, name, CONNECTORS.get(name), DebeziumTest::publish));
        connectors.get(name).recordsUpTo("mark-1");
      }
      change(random, 600);
      database.execute("insert into marks values ('mark-2')");
      for (String name : CONNECTORS.keySet()) {
        Files.write(folder.resolve(name), connectors.get(name).recordsUpTo("mark-2"));
      }
    } finally {
      for (Connector connector : connectors.values()) {
        connector.close();
      }
    }
    broker.flush();
  }

  private static void publish(ChangeEvent<String, String> record) {
    if (record.destination().startsWith(ON_TOPICS)) {
      broker.send(record.destination(), record.key(), record.value());
    }
  }

  @AfterAll
  static void stopTheServer() throws Exception {
    if (database != null) {
      database.close();
    }
    if (broker != null) {
      broker.close();
    }
  }

  @ParameterizedTest(name = "{0}, {1}: {2}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          bare         | by_id    | --fields edge=id                                    | true
          bare         | by_id    | --fields edge=id --where deleted_at= --where active=true | active
          with_schemas | by_id    | --fields edge=id,time=updated_at --window 50ms      | true
          flattened    | by_id    | --fields edge=id --where state=accepted             | state = 'accepted'
          on_topics    | by_id    | --fields edge=id --where state=accepted             | state = 'accepted'
          on_topics    | by_id    | --fields edge=@key                                  | true
          on_topics    | by_ends  | --fields edge=src+dst                               | true
          bare         | by_ends  | --fields edge=src+dst --where state=accepted        | state = 'accepted'
          bare         | whole    | --window 1                                          | true
          bare         | whole    | --where deleted_at= --where weight<5 --parallel-edges | weight < 5
          bare         | whole    | --fields time=updated_at --window 50ms --where active=true | active
          with_schemas | whole    | --fields edge=id --where since>=2026-01-10          | since >= '2026-01-10'
          with_schemas | decimals | --where weight>=2.5                                 | weight >= 2.5
          """)
  void theRecordsGiveTheTablesGraph(String records, String table, String flags, String condition)
      throws Exception {
    // A soft delete needs no flag, but a column such as active must be tested or left out.
    String unread =
        Stream.of("note", "active", "state")
            .filter(column -> !flags.contains(column + "="))
            .collect(Collectors.joining(","));
    Run run = run(records, table, flags + " --ignore-columns " + unread);
    assertThat(run.status()).as(run.said()).isZero();
    Set<String> forest = new HashSet<>();
    for (JsonNode event : run.events()) {
      String edge =
          event.path("source").asText()
              + " "
              + event.path("target").asText()
              + " "
              + Math.round(100 * event.path("weight").asDouble());
      switch (event.get("type").asText()) {
        case "forest_edge.added" -> forest.add(edge);
        case "forest_edge.removed" -> forest.remove(edge);
        default -> {}
      }
    }
    List<String> rows =
        database.query(
            "select concat_ws(' ', dst, src, (100 * weight)::int) from %s where deleted_at is null and %s"
                .formatted(table, condition));
    assertThat(forest).hasSizeGreaterThan(5).containsExactlyInAnyOrderElementsOf(rows);
    assertThat(run.events().get(run.events().size() - 1).get("edges").asInt())
        .isEqualTo(rows.size());
  }

  @ParameterizedTest(name = "{0}, {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bare      | by_id    | 1 | REPLICA IDENTITY FULL
          bare      | decimals | 3 | decimal.handling.mode
          flattened | whole    | 1 | its old edge may stay
          on_topics | by_id    | 1 | --fields edge=@key
          """)
  void whatCannotBeKnownIsSaid(String records, String table, int status, String words)
      throws Exception {
    Run run = run(records, table, "--window 1000 --ignore-columns active,state");
    assertThat(run.status()).as(run.said()).isEqualTo(status);
    assertThat(run.said() + run.events()).contains(words);
  }

  private static void change(Random random, int statements) throws SQLException {
    for (int i = 0; i < statements; i++) {
      int src = 2 + random.nextInt(VERTICES);
      int dst = 1 + random.nextInt(src - 1);
      double weight = random.nextInt(40) / 4.0;
      String set =
          switch (random.nextInt(7)) {
            case 0 -> "dst = " + dst;
            case 1 -> "weight = " + weight;
            case 2 -> "active = not active";
            case 3 -> "deleted_at = case when deleted_at is null then now() end";
            case 4 -> "state = 'accepted'";
            case 5 -> "since = since + 7";
            default -> "note = md5(random()::text)";
          };
      String statement =
          switch (random.nextInt(10)) {
            case 0, 1, 2 ->
                "insert into %%s (src, dst, weight) values (%d, %d, %s) on conflict do nothing"
                    .formatted(src, dst, weight);
            case 3 -> "delete from %s where src = " + src;
            case 4 ->
                "update %s set "
                    + set.replace("dst = " + dst, "note = null")
                    + ", updated_at = clock_timestamp() where src between "
                    + src
                    + " and "
                    + (src + 5);
            default ->
                "update %s set " + set + ", updated_at = clock_timestamp() where src = " + src;
          };
      for (String table : TABLES.keySet()) {
        database.execute(statement.replace("%s", table));
      }
    }
  }

  private static Run run(String records, String table, String flags) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-jar", JAR.toString()));
    String ofTable = (records.equals("flattened") ? "__table=" : "source.table=") + table;
    String input =
        records.equals(ON_TOPICS)
            ? "kafka://%s/%s.public.%s --stop-at-end".formatted(broker.address, records, table)
            : records + " --where " + ofTable;
    command.addAll(
        List.of("run --input %s --analyses forest %s".formatted(input, flags).split(" ", -1)));
    Path said = folder.resolve("said");
    Process job =
        new ProcessBuilder(command).directory(folder.toFile()).redirectError(said.toFile()).start();
    List<JsonNode> events =
        new ObjectMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(job.getInputStream())
            .readAll();
    return new Run(job.waitFor(), events, Files.readString(said));
  }
}
