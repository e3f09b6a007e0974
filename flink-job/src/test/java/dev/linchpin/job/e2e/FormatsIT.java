package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.BinaryEncodings;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import dev.linchpin.job.e2e.harness.TestStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The packaged job on every format, and on a watched folder. */
@ExtendWith(Kafka.Resolver.class)
@Tag("long")
class FormatsIT {
  @TempDir Path folder;

  private final Kafka kafka;

  FormatsIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void oneStreamGivesTheSameBytesInEveryFormat() throws Exception {
    TestStream script = TestStream.of(5000, 1, 300);
    script.writeTo(folder.resolve("in.csv"));
    BinaryEncodings.avroFile(script, folder.resolve("in.avro"));
    Path parts = Files.createDirectory(folder.resolve("parts"));
    BinaryEncodings.parquet(script.part(0, 1234), parts.resolve("part-0.parquet"));
    BinaryEncodings.parquet(script.part(1234, 5000), parts.resolve("part-1.parquet"));
    Files.writeString(folder.resolve("change.avsc"), BinaryEncodings.AVRO);
    Files.writeString(folder.resolve("change.proto"), BinaryEncodings.PROTO);
    String avro = kafka.broker.createTopic("bare-avro", 1) + " --stop-at-end";
    String protobuf = kafka.broker.createTopic("bare-protobuf", 1) + " --stop-at-end";
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (TestStream.Row row : script.rows()) {
      records.add(new ProducerRecord<>("bare-avro", BinaryEncodings.avro(row)));
      records.add(new ProducerRecord<>("bare-protobuf", BinaryEncodings.protobuf(row)));
    }
    kafka.send(records);

    for (String input :
        List.of(
            "in.csv",
            "in.avro",
            "file://" + parts,
            avro + " --schema change.avsc",
            protobuf + " --schema change.proto")) {
      assertThat(ChildProcess.finished(folder, 0, "run --window 37 --input " + input).lines())
          .as(input)
          .isEqualTo(script.events(37, 5000));
    }
    for (String input : List.of(avro, protobuf)) {
      ChildProcess unaided = ChildProcess.finished(folder, 1, "run --window 37 --input " + input);
      assertThat(unaided.lines()).isEmpty();
      assertThat(unaided.err().lines())
          .singleElement()
          .asString()
          .contains("--schema-registry URL", "--schema FILE");
    }
  }

  @Test
  void aWatchedFolderIsReadOnceThroughAKillAndAStop() throws Exception {
    TestStream script = TestStream.of(9000, 1, 300);
    Path in = Files.createDirectory(folder.resolve("in"));
    Path out = folder.resolve("out");
    String command =
        "run --input in --watch 50ms --window 100 --state-dir state --checkpoint-interval 200ms --output file://"
            + out;
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      Files.move(
          BinaryEncodings.parquet(script.part(0, 3050), folder.resolve("new")), in.resolve("1"));
      run.await("a commit", () -> !TestStream.committed(out).isEmpty());
      Files.move(
          BinaryEncodings.avroFile(script.part(3050, 6000), folder.resolve("new")),
          in.resolve("2"));
    }
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      int due = script.part(0, 6000).events(100).size();
      run.await("both files", () -> TestStream.committed(out).size() >= due);
      run.stop(0);
    }
    Files.delete(in.resolve("1"));
    script.part(6000, 9000).writeTo(in.resolve("0"));
    try (ChildProcess run = ChildProcess.linchpin(folder, command)) {
      List<String> expected = script.events(100);
      run.await("the third file", () -> TestStream.committed(out).size() >= expected.size());
      run.stop(0);
      assertThat(TestStream.committed(out)).isEqualTo(expected);
    }
  }

  @Test
  void aWatchedFoldersWindowsCloseWhenItFallsQuietAndALateFileStillCounts() throws Exception {
    Path in = Files.createDirectory(folder.resolve("in"));
    Files.writeString(in.resolve("1"), "from,to,time\nb,c,2024-01-03\na,b,2024-01-02\n");
    try (ChildProcess run =
        ChildProcess.linchpin(
            folder, "run --input in --watch 50ms --window 1d --idle-timeout 200ms --emit window")) {
      run.await("two windows", () -> run.lines().size() == 2);
      Files.move(
          Files.writeString(folder.resolve("2"), "from,to,time\nc,d,2024-01-01\nd,e,2024-01-04\n"),
          in.resolve("2"));
      run.await("a third", () -> run.lines().size() == 3);
      assertThat(run.stop(0).lines())
          .extracting(
              line -> line.replaceFirst(".*start\":\"2024-01-(..).*\"edges\":(\\d).*", "$1:$2"))
          .containsExactly("02:1", "03:2", "04:4");
    }
  }
}
