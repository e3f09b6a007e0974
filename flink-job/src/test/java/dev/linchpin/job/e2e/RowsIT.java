package dev.linchpin.job.e2e;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.Kafka;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Conditions, edge ids and spans in the job, from one run to the next. */
@ExtendWith(Kafka.Resolver.class)
@Tag("long")
class RowsIT {
  @TempDir Path folder;

  private final Kafka kafka;

  RowsIT(Kafka kafka) {
    this.kafka = kafka;
  }

  @Test
  void followsACompactedTopicByItsKeys() throws Exception {
    Files.writeString(folder.resolve("ignored.txt"), "undefined\n");
    Files.writeString(
        folder.resolve("job.yaml"),
        "where: ['score>=0.9', 'note!=a,b']\nignore-ids: '@ignored.txt'\nid-spaces: [crm, shop]\n");
    String command =
        "run --input %s --stop-at-end --window 100 --state-dir state --emit window --config job.yaml"
            .formatted(kafka.broker.createTopic("matches", 1));
    String match = "{\"from\":1,\"to\":\"%s\",\"score\":%s,\"note\":\"\"}";
    kafka.send("matches", "m1", match.formatted("1", 0.95));
    kafka.send("matches", "m2", match.formatted("1", 0.99));
    kafka.send("matches", "m3", match.formatted("2", 0.91));
    kafka.send("matches", "m4", match.formatted("undefined", 1));
    kafka.flush();
    ChildProcess first = ChildProcess.finished(folder, 0, command + " --fields edge=@key");
    assertThat(first.lines()).singleElement().asString().contains("\"vertices\":3,\"edges\":2");
    assertThat(first.err()).contains("1 row skipped");

    assertThat(ChildProcess.finished(folder, 1, command).err())
        .contains("edge ids (--fields edge=NAME)");

    kafka.send("matches", "m1", null);
    kafka.send("matches", "m1", null);
    kafka.send("matches", "m3", match.formatted("2", 0.92));
    kafka.flush();
    String stricter = command + " --fields edge=@key --where score>0.93";
    assertThat(ChildProcess.finished(folder, 1, stricter).err())
        .contains("--where was 'note!=a,b and score>=0.9'", "--changed-input skip");
    ChildProcess second = ChildProcess.finished(folder, 0, stricter + " --changed-input skip");
    assertThat(second.lines()).singleElement().asString().contains("\"vertices\":3,\"edges\":1");
  }

  @Test
  void aDeleteStopsIfAnEarlierRunReadTheRowOfTheOtherDirection() throws Exception {
    String record = "{\"op\":\"%s\",\"%s\":{\"src\":%d,\"dst\":%d},\"source\":{\"ts_ms\":5}}\n";
    Files.writeString(
        folder.resolve("1.jsonl"),
        record.formatted("c", "after", 1, 2) + record.formatted("c", "after", 2, 1));
    Files.writeString(folder.resolve("2.jsonl"), record.formatted("d", "before", 1, 2));
    ChildProcess.finished(folder, 0, "run --input 1.jsonl --state-dir state");
    ChildProcess second = ChildProcess.finished(folder, 1, "run --input 2.jsonl --state-dir state");
    assertThat(second.err()).contains("2.jsonl:1: the table has a row for each", "paired-rows");
    assertThat(second.lines()).isEmpty();
    assertThat(ChildProcess.finished(folder, 0, "query --state-dir state connected 1 2").lines())
        .singleElement()
        .asString()
        .contains("true");
  }

  /** A slash ends a row of from, to, status and time; a bar ends a run. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          a,b,accepted,1 / a,b,blocked,2 ; ; 0.csv:3
          a,b,accepted,1 | b,a,blocked,2 ; ; 1.csv:2
          a,b,blocked,2 | a,b,accepted,1 ; ; 1.csv:2
          a,b,accepted, / a,b,pending, ; ; 0.csv:3
          a,b,accepted,1 | b,a,blocked,2 ; --shards 2 ; 1.csv:2
          a,b,accepted,2 / a,b,removed,1 / a,b,blocked,3 ; --ops removed=remove ; 0.csv:4
          a,b,accepted,1 / a,b,accepted,2 / a,b,removed,3 / a,b,blocked,4 ; --ops removed=remove --parallel-edges ; 0.csv:5
          a,b,accepted,2 / a,b,pending,1 / b,c,blocked,3 ; ; 1
          a,b,pending, | a,b,accepted, ; ; 1
          a,b,accepted,1 / a,b,removed,2 / a,b,pending,3 ; --ops removed=remove ; 0
          a,b,accepted,1 | b,a,blocked,2 ; --ops blocked=remove ; 0
          a,b,accepted,1 | a,b,blocked,2 ; --fields edge=source+target ; 0
          a,b,accepted,1 | a,b,blocked,2 ; --assume separate-rows ; 1
          a,b,accepted,1 | b,a,blocked,2 ; --directed ; 1
          a,b,accepted,1 / a,b,blocked,2 ; --where time<2 ; 1
          a,b,accepted,1 / b,c,accepted,1 / c,d,accepted,1 | a,b,blocked,2 / b,c,accepted,1 / c,d,accepted,1 ; --snapshots ; 2
          """)
  void aLaterRowThatFailsAConditionNeverLeavesItsLinkUnasked(
      String runs, String flags, String edgesOrStop) throws Exception {
    String[] files = runs.split(" \\| ", -1);
    boolean stops = edgesOrStop.contains(":");
    String command = "run --where status=accepted --state-dir state --emit window %s--input %d.csv";
    ChildProcess last = null;
    for (int i = 0; i < files.length; i++) {
      Files.writeString(
          folder.resolve(i + ".csv"),
          "from,to,status,time\n" + files[i].replace(" / ", "\n") + "\n");
      int status = stops && i == files.length - 1 ? 1 : 0;
      last =
          ChildProcess.finished(
              folder, status, command.formatted(flags == null ? "" : flags + " ", i));
    }
    if (stops) {
      assertThat(last.err()).contains(edgesOrStop + ": a pair has", "--ops", "separate-rows");
    } else {
      assertThat(ChildProcess.finished(folder, 0, "query --state-dir state summary").lines())
          .singleElement()
          .asString()
          .contains("\"edges\":" + edgesOrStop + ",");
    }
  }

  @Test
  void aLowerScoreStopsTheRunFromAnotherPartitionToo() throws Exception {
    String command =
        "run --input %s --stop-at-end --where score>=0.9 --parallelism 2"
            .formatted(kafka.broker.createTopic("rescored", 2));
    kafka.send("rescored", 0, 1_700_000_002_000L, "{\"from\":1,\"to\":2,\"score\":0.2}");
    kafka.send("rescored", 1, 1_700_000_001_000L, "{\"from\":1,\"to\":2,\"score\":0.95}");
    kafka.flush();
    assertThat(ChildProcess.finished(folder, 1, command).err())
        .contains("to remove the link, give --fields edge=source+target");
    String byPair = command + " --fields edge=source+target --window 10 --emit window";
    assertThat(ChildProcess.finished(folder, 0, byPair).lines())
        .singleElement()
        .asString()
        .contains("\"edges\":0,");
  }

  @Test
  void theVersionsOfARowGoByTheTimeOfTheirUpdate() throws Exception {
    Files.writeString(
        folder.resolve("in.csv"),
        """
        id,from,to,status,created_at,updated_at
        1,a,b,blocked,2025-01-01,2025-01-03
        1,a,b,accepted,2025-01-01,
        2,b,c,accepted,2025-01-02,2025-01-02
        """);
    String command = "run --input in.csv --where status=accepted --fields edge=id --emit window";
    assertThat(ChildProcess.finished(folder, 0, command).lines())
        .singleElement()
        .asString()
        .contains("\"edges\":1,");
    assertThat(ChildProcess.finished(folder, 1, command + " --window 1d").err())
        .contains("in.csv:2", "--fields time=updated_at", "--fields time=created_at");
  }

  @Test
  void aLinkHoldsWhileAnyRowCoversTheTime() throws Exception {
    Files.writeString(
        folder.resolve("in.csv"),
        "from,to,valid_from,valid_to\na,b,2024-01-03,2024-01-05\na,b,2024-01-01,2024-01-10\n");
    assertThat(
            ChildProcess.finished(folder, 0, "run --input in.csv --window 1d --emit window")
                .lines())
        .extracting(
            line -> line.replaceFirst(".*start\":\"2024-01-(..).*\"edges\":(\\d).*", "$1:$2"))
        .containsExactly("01:1", "03:1", "05:1", "10:0");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void endsWaitInTheStateForTheirTime(boolean fromTopic) throws Exception {
    Files.writeString(
        folder.resolve("initial.csv"),
        "from,to,valid_to\np,q,2023-12-30\nq,r,2024-01-03\nr,s,2024-11-30\n");
    String input =
        fromTopic
            ? kafka.broker.createTopic("leases", 1) + " --stop-at-end --shards 3"
            : "day.jsonl";
    String command =
        "run --input %s --initial initial.csv --window 1d --state-dir state --emit window --parallelism 2"
            .formatted(input);
    String lease = "{\"from\":\"a\",\"to\":\"%s\",\"time\":\"2024-%s\",\"until\":\"2024-%s\"}";
    List<List<String>> days = new ArrayList<>();
    for (String row :
        List.of(lease.formatted("b", "01-01", "12-20"), lease.formatted("c", "01-05", "01-06"))) {
      if (fromTopic) {
        kafka.send("leases", "key", row);
        kafka.flush();
      } else {
        Files.writeString(folder.resolve("day.jsonl"), row + "\n", CREATE, APPEND);
      }
      days.add(
          ChildProcess.finished(folder, 0, command).lines().stream()
              .map(line -> line.replaceAll(".*start\":\"....-(.{5})", "$1 "))
              .map(line -> line.replaceAll("^([-\\d]*).*\"edges\":(\\d).*", "$1:$2"))
              .toList());
    }
    assertThat(days)
        .containsExactly(List.of(":3", "12-30:2", "01-01:3"), List.of("01-03:2", "01-05:3"));
    assertThat(ChildProcess.finished(folder, 0, "query --state-dir state connected b c").lines())
        .singleElement()
        .asString()
        .contains("true");
  }

  @Test
  void aCapturedDeleteStopsWhereAnEarlierRunReadADumpWithBothDirections() throws Exception {
    Files.writeString(folder.resolve("dump.csv"), "src,dst\n1,2\n2,3\n2,1\n");
    Files.writeString(
        folder.resolve("d.jsonl"),
        "{\"op\":\"d\",\"before\":{\"src\":1,\"dst\":2},\"after\":null}\n");
    ChildProcess.finished(folder, 0, "run --state-dir state --input dump.csv");
    assertThat(ChildProcess.finished(folder, 1, "run --state-dir state --input d.jsonl").err())
        .contains("a row for each direction", "--assume paired-rows");
  }

  @Test
  void aCapturedDeleteStopsWhereTheInitialGraphHasBothDirections() throws Exception {
    Files.writeString(folder.resolve("both.csv"), "src,dst\n1,2\n2,3\n2,1\n");
    Files.writeString(folder.resolve("one.csv"), "src,dst\n1,2\n2,3\n");
    Files.writeString(
        folder.resolve("d.jsonl"),
        "{\"op\":\"d\",\"before\":{\"src\":1,\"dst\":2},\"after\":null}\n");
    String command = "run --input d.jsonl --emit window --initial ";
    assertThat(ChildProcess.finished(folder, 1, command + "both.csv").err())
        .contains("a row for each direction", "--assume paired-rows");
    assertThat(ChildProcess.finished(folder, 0, command + "one.csv").lines())
        .last()
        .asString()
        .contains("\"edges\":1,");
  }
}
