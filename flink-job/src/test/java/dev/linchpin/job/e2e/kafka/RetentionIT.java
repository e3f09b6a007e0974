package dev.linchpin.job.e2e.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** An input topic whose first records are gone. */
@ExtendWith(Kafka.Resolver.class)
@Tag("long")
class RetentionIT {
  private static final String RUN = "run --stop-at-end --window 5 --emit window --input ";
  private static final String REFUSAL = "before offset 1 of partition 1 are deleted";

  @TempDir Path folder;

  private final Kafka kafka;

  RetentionIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void itIsRefusedUntilTheUserNamesAStartAndSavedOffsetsThenGoOn() throws Exception {
    String run = RUN + cut("cut", "delete") + " --state-dir state";
    assertThat(ChildProcess.finished(folder, 1, run).err()).contains(REFUSAL, "--start earliest");
    assertReadsOneChange(run + " --start earliest");
    kafka.empty("cut", 1);
    send("cut", 1, "e,f");
    assertReadsOneChange(run);

    // A partition that came and was cut while the job was down has no saved offset.
    kafka.admin.createPartitions(Map.of("cut", NewPartitions.increaseTo(3))).all().get();
    send("cut", 2, "g,h");
    kafka.empty("cut", 2);
    send("cut", 2, "i,j");
    assertThat(ChildProcess.finished(folder, 1, run).err()).contains("no longer has the records");
  }

  /** As in application mode, only the job can tell that it has no offsets. */
  @Test
  void stateWithNoOffsetsIsRefusedToo() throws Exception {
    Files.writeString(folder.resolve("in.csv"), "source,target\nx,y\n");
    ChildProcess.finished(folder, 0, RUN + "in.csv --state-dir state");
    String run = RUN + cut("cut-later", "delete") + " --state-dir state --output out";
    assertThat(ChildProcess.finished(folder, 1, run).err())
        .contains(REFUSAL)
        .doesNotContain("restarting");
  }

  @Test
  void anInitialFileStandsInForTheRecords() throws Exception {
    Files.writeString(folder.resolve("start.csv"), "source,target\na,b\n");
    String run = RUN + cut("cut-loaded", "delete") + " --initial start.csv";
    assertThat(ChildProcess.finished(folder, 0, run).lines()).hasSize(2);
  }

  @Test
  void compactionAloneIsNoLossNorAreOldQuestions() throws Exception {
    String run = RUN + cut("cut-keyed", "compact,delete");
    assertThat(ChildProcess.finished(folder, 1, run).err()).contains(REFUSAL, "is compact,delete");

    AlterConfigOp compact =
        new AlterConfigOp(new ConfigEntry("cleanup.policy", "compact"), AlterConfigOp.OpType.SET);
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, "cut-keyed");
    kafka.admin.incrementalAlterConfigs(Map.of(topic, List.of(compact))).all().get();
    String questions = cut("cut-asked", "delete");
    kafka.empty("cut-asked", 1);
    assertReadsOneChange(run + " --queries " + questions);
  }

  private void assertReadsOneChange(String run) throws Exception {
    assertThat(ChildProcess.finished(folder, 0, run).lines())
        .singleElement()
        .asString()
        .contains("\"changes\":1,");
  }

  /** A topic that has lost one of its two records. */
  private String cut(String name, String policy) throws Exception {
    String address = kafka.createTopic(name, 2, policy);
    send(name, 1, "a,b");
    kafka.empty(name, 1);
    send(name, 1, "c,d");
    return address;
  }

  /** A new producer knows a new partition. */
  private void send(String topic, int partition, String edge) throws Exception {
    try (var producer = kafka.broker.producer(Map.of())) {
      producer.send(new ProducerRecord<>(topic, partition, edge, edge)).get();
    }
  }
}
