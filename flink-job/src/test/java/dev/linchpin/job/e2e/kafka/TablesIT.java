package dev.linchpin.job.e2e.kafka;

import static org.apache.kafka.clients.admin.TransactionState.ONGOING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.testkit.ExpectedTables;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** {@code --table}: each key's committed records are the oracle's changes of its row, once each. */
@Tag("long")
@ExtendWith(Kafka.Resolver.class)
class TablesIT {
  private final Kafka kafka;

  @TempDir Path folder;
  private TableHistory history;
  private TableTopics topics;

  TablesIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void theTablesAreTheOraclesThroughKillsAbortsAndRescales() throws Exception {
    begin("faults", 1);
    kafka.createTopic(topics.topic("forest"), 3, "compact");
    history.keep("components");
    history.keep("forest");
    send(10);
    ChildProcess.finished(folder, 0, command(1) + " --stop-at-end");
    assertThat(cleanupPolicy(topics.topic("components"))).isEqualTo("compact");
    assertThat(areCurrent()).isTrue();

    // The others start from saved state, and their first filling is cut short.
    ExpectedTables.NAMES.stream()
        .filter(table -> !history.kept().contains(table))
        .forEach(history::keep);
    send(5);
    try (ChildProcess run = ChildProcess.linchpin(folder, command(2))) {
      awaitOpenTransaction(run, "blocks");
    }
    try (ChildProcess run = ChildProcess.linchpin(folder, command(3))) {
      for (String table : List.of("components", "blocks")) {
        run.await("the tables", this::areCurrent);
        awaitOpenTransaction(run, table);
        kafka.abortTransactions(topics.topic(table));
        send(5);
      }
      run.await("the tables", this::areCurrent);
      awaitOpenTransaction(run, "forest");
    }
    send(10);
    ChildProcess.finished(folder, 0, command(2) + " --stop-at-end");

    for (String table : ExpectedTables.NAMES) {
      assertThat(topics.records(table)).as(table).isEqualTo(history.records(table));
      assertThat(topics.rows(table)).as(table).isNotEmpty().isEqualTo(history.rows(table));
    }
  }

  @Test
  void aTopicWithStaleRowsIsRefusedAndOneThatIsDeletedIsFilledAgain() throws Exception {
    begin("stale", 3);
    String without = command(1) + " --stop-at-end";
    history.keep("bridges");
    String with = command(1) + " --stop-at-end";
    send(5);
    ChildProcess.finished(folder, 0, with);
    send(5);
    ChildProcess.finished(folder, 0, without);
    assertThat(ChildProcess.finished(folder, 1, with).err())
        .contains("--table bridges", "delete the topic, or name a new one");

    kafka.admin.deleteTopics(List.of(topics.topic("bridges"))).all().get();
    history.keep("bridges");
    ChildProcess.finished(folder, 0, with);
    assertThat(topics.records("bridges")).isNotEmpty().isEqualTo(history.records("bridges"));

    // When shards take the state up, one table has its rows and the other has none.
    history.keep("blocks");
    send(5);
    ChildProcess.finished(folder, 0, command(2) + " --stop-at-end --shards 3");
    assertThat(areCurrent()).isTrue();
  }

  @Test
  void aTopicThatRetentionCanCutIsRefused() throws Exception {
    begin("expiring", 1);
    history.keep("components");
    kafka.createTopic(topics.topic("components"), 1, "compact,delete");
    assertThat(ChildProcess.finished(folder, 1, command(1) + " --stop-at-end").err())
        .contains("--table components", "cleanup.policy=compact,delete", "set it to compact");
  }

  private void begin(String name, int seed) throws Exception {
    history = new TableHistory(seed);
    topics = new TableTopics(kafka, name);
    kafka.broker.createTopic(topics.topic("in"), 1);
  }

  private String command(int parallelism) {
    return ("run --input kafka://%s/%s --output events --state-dir state --window %d --directed"
                + " --analyses components,biconnectivity,scc,forest,two-edge"
                + " --checkpoint-interval 1s --parallelism %d")
            .formatted(kafka.broker.address(), topics.topic("in"), TableHistory.WINDOW, parallelism)
        + topics.flags(history.kept());
  }

  private void send(int windows) {
    history.next(windows).forEach(change -> kafka.send(topics.topic("in"), "key", change));
    kafka.flush();
  }

  private void awaitOpenTransaction(ChildProcess run, String table) throws Exception {
    run.await(
        "rows that are not committed",
        () -> {
          send(1);
          Thread.sleep(100);
          return !kafka.transactions(topics.topic(table), ONGOING).isEmpty();
        });
  }

  private boolean areCurrent() throws Exception {
    for (String table : history.kept()) {
      if (!topics.records(table).equals(history.records(table))) {
        return false;
      }
    }
    return true;
  }

  private String cleanupPolicy(String name) throws Exception {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, name);
    return kafka
        .admin
        .describeConfigs(List.of(topic))
        .all()
        .get()
        .get(topic)
        .get("cleanup.policy")
        .value();
  }
}
