package dev.linchpin.job.e2e.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Change capture in the job: tombstones from one run to the next, and what rejections show. */
@ExtendWith(Kafka.Resolver.class)
@Tag("long")
class CaptureIT {
  private static final String KEY = "{\"id\":1}";
  private static final String ROW = "{\"id\":1,\"user_id\":\"ann\",\"friend_id\":\"bob\"}";

  @TempDir Path folder;

  private final Kafka kafka;

  CaptureIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void aRunThatStartsAtAFlattenedDeleteRemovesItsEdgeOrStops() throws Exception {
    String command = command("flattened-links");
    String withIds = command + "ids --fields edge=id";
    send("flattened-links", ROW);
    ChildProcess.finished(folder, 0, withIds);
    ChildProcess.finished(folder, 0, command + "ends");

    send("flattened-links", null);
    assertThat(ChildProcess.finished(folder, 0, withIds).lines())
        .singleElement()
        .asString()
        .contains("\"edges\":0");
    assertThat(ChildProcess.finished(folder, 1, command + "ends").err())
        .contains("partition 0, offset 1", "--fields edge=@key", "--assume harmless-nulls");
    assertThat(ChildProcess.finished(folder, 0, command + "ends --assume harmless-nulls").err())
        .contains("1 tombstone skipped");
  }

  @Test
  void aRunThatStartsAtTheTombstoneOfAFullDeleteSkipsIt() throws Exception {
    String command = command("whole-links") + "state";
    send("whole-links", "{\"op\":\"c\",\"after\":" + ROW + "}");
    send("whole-links", "{\"op\":\"d\",\"before\":" + ROW + "}");
    ChildProcess.finished(folder, 0, command);
    send("whole-links", null);
    assertThat(ChildProcess.finished(folder, 0, command).err()).contains("1 tombstone skipped");
  }

  @Test
  void onlyRejectsGetsTheWholeRecord() throws Exception {
    Files.writeString(folder.resolve("in.csv"), "from,to,token\na,b,x\na,,hush\n");
    ChildProcess plain = ChildProcess.finished(folder, 3, "run --input in.csv");
    assertThat(plain.lines() + plain.err()).contains("in.csv:3").doesNotContain("hush");
    assertThat(
            ChildProcess.finished(folder, 3, "run --input in.csv --rejects - --emit window")
                .lines())
        .anyMatch(line -> line.contains("a,,hush"));
  }

  /** It ends where the state folder's name goes. */
  private String command(String topic) throws Exception {
    return "run --input %s --stop-at-end --window 100 --emit window --state-dir "
        .formatted(kafka.broker.createTopic(topic, 1));
  }

  private void send(String topic, String value) {
    kafka.send(topic, KEY, value);
    kafka.flush();
  }
}
