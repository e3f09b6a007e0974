package dev.linchpin.job.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.plan.ConfigFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A mistake gets one line and the right status, before Flink starts. */
class UsageTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "2 | run | --input is missing",
        "2 | run --input x --windw 5 | --window",
        "2 | run --input x --window 0 | --window must be",
        "2 | run --input x --window 5w | '5w' is neither",
        "2 | run --input x --edge-ttl 1d | --edge-ttl needs a time window",
        "2 | run --input x --window 5 --clock arrival | --clock needs a time window",
        "2 | run --input x --analyses scc | needs --directed",
        "2 | run --input x --engine fast | rooted-forest",
        "2 | run --input x --emit bridges | --emit: 'bridges'",
        "2 | run --input x --where score | --where: 'score' is not",
        "2 | run --input x --id-spaces crm | --id-spaces takes two names",
        "2 | run --input x --ignore-ids @no-such | --ignore-ids: no-such: no such file",
        "2 | run --input x --fields edge=@key | a file has no keys",
        "2 | run --input x --table components | --table takes a table and a topic",
        "2 | run --input x --table components=folder | --table takes a table and a topic",
        "2 | run --input x --table groups=kafka://127.0.0.1:1/t | cut_vertices",
        "2 | run --input x --table forest=kafka://127.0.0.1:1/t | --analyses",
        "2 | run --input kafka://127.0.0.1:1/t --table blocks=kafka://127.0.0.1:1/t | a topic of its own",
        "2 | run --input x --table blocks=kafka://127.0.0.1:1/t --table blocks=kafka://127.0.0.1:1/u | twice",
        "2 | run --input x --shards 0 | --shards must be from 1",
        "2 | run --input x --shards 3 --max-degree 9 | --shards cannot be combined with --max-degree",
        "2 | run --input x --shards 3 --fields edge=id | --shards cannot be combined with the use of edge ids",
        "2 | run --input x --threads 0 | --threads",
        "2 | run --input x --output ./x | the same place",
        "2 | run --input x --memory-budget lots | --memory-budget",
        "2 | run --input x --start committed | group.id",
        "2 | run --input kafka://nowhere | kafka://host:port/topic",
        "2 | run --input x --watch 0 | --watch must be",
        "2 | run --input - --watch 1s | --watch needs a folder",
        "2 | run --input x --watch 1s --stop-at-end | no end",
        "2 | run --input x --watch 1s --output x/out | inside the folder of --watch",
        "2 | run --input /x --output file:///x/ | the same place",
        "2 | run --input x --state-dir s3://b/k | --state-dir takes a path",
        "2 | run --input s3://key:secret@b/k | takes no password",
        "2 | run --input x --schema-registry http://127.0.0.1 | needs a topic",
        "2 | run --input kafka://127.0.0.1:1/t --schema-registry nowhere | takes a URL",
        "2 | run --input kafka://127.0.0.1:1/t --schema a --schema-registry b | give one of them",
        "2 | run --input kafka://127.0.0.1:1/t --schema no-such | --schema no-such: no such file",
        "1 | run --input pom.xml --watch 1s | --watch needs a folder",
        "1 | run --input s3://b/k | plugin flink-s3-fs-hadoop",
        "1 | run --input pom.xml --initial gs://b/k | plugin flink-gs-fs-hadoop",
        "1 | run --input pom.xml --output hdfs://127.0.0.1:1/k | HADOOP_CLASSPATH",
        "1 | run --input file://x/y | three slashes",
        "2 | query --state-dir x connected a | connected takes two vertices",
        "2 | query --state-dir x why | 'why' is not one of",
        "2 | query --state-dir x what-if-edge a b c | takes two vertices for each edge",
        "2 | query --state-dir x weak-spots a b | takes one vertex or none",
        "2 | query --state-dir x path a b --root c | path takes no root",
        "2 | query --state-dir x - a | each line names its own vertices",
        "2 | run --input x --max-degree 0 | --max-degree must be at least 1",
        "2 | run --input x --table hubs=kafka://127.0.0.1:1/t | the table hubs needs --max-degree",
        "2 | run --input x --table component_stats=kafka://127.0.0.1:1/t | only export writes it",
        "2 | run --input x --table edges=kafka://127.0.0.1:1/t | only export writes it",
        "2 | export --state-dir x --output y --format csv,orc | 'orc' is not one of csv, parquet",
        "2 | export --state-dir x --output y --format , | '' is not one of csv, parquet",
        "2 | export --state-dir x --output s3://bucket/y | export writes to a local folder",
        "1 | run --input no-such.csv | no-such.csv: no such file",
        "1 | run --input x --config no-such.yaml | no-such.yaml: no such file",
        "1 | query --state-dir no-such summary | no such folder"
      })
  void namesTheMistake(int status, String words, String message) {
    assertThat(failure(status, words.split(" ", -1))).contains(message);
  }

  @Test
  void checksTheConfigFileWithoutQuotingIt() throws IOException {
    assertThat(failure(2, "run", "--config", config("input: x\nwindw: 5\n"))).contains("'windw'");
    assertThat(failure(2, "run", "--config", config("input: x\nanalyses: [scc]\n")))
        .contains("needs --directed");
    for (String tables :
        List.of("{sccs: 'kafka://127.0.0.1:1/t'}", "['sccs=kafka://127.0.0.1:1/t']")) {
      assertThat(failure(2, "run", "--config", config("input: x\ntable: " + tables)))
          .contains("--table", "sccs");
    }
    assertThat(failure(2, "run", "--config", config("kafka:\n  password: \"hunter2\n")))
        .contains("not valid YAML")
        .doesNotContain("hunter2");
  }

  /** The run gets as far as its missing input only if every setting was accepted. */
  @Test
  void everySwitchTakesTrueOrFalseAsAFlagAndInTheConfigFile() throws IOException {
    List<String> switches =
        RunCommand.spec().options().stream()
            .filter(flag -> flag.typeInfo().isBoolean() && !flag.usageHelp())
            .map(flag -> flag.longestName().substring(2))
            .toList();
    assertThat(switches).contains("directed", "strict", "stop-at-end");
    for (String name : switches) {
      for (boolean value : List.of(true, false)) {
        assertThat(failure(1, "run", "--input", "no-such.csv", "--" + name + "=" + value))
            .contains("no such file");
        assertThat(failure(1, "run", "--config", config("input: no-such\n" + name + ": " + value)))
            .contains("no such file");
      }
    }
  }

  @Test
  void aSwitchHasTheValueThatTheFlagOrElseTheConfigFileGives() throws IOException {
    String on = config("input: no-such.csv\nanalyses: [scc]\ndirected: true\n");
    assertThat(failure(1, "run", "--config", on)).contains("no such file");
    assertThat(failure(2, "run", "--config", on, "--directed=false")).contains("needs --directed");
    String off = config("input: no-such.csv\nanalyses: [scc]\ndirected: false\n");
    assertThat(failure(2, "run", "--config", off)).contains("needs --directed");
    assertThat(failure(1, "run", "--config", off, "--directed")).contains("no such file");
  }

  @Test
  void readsSectionsOverTheShippedDefaults() throws IOException {
    ConfigFile file = new ConfigFile();
    file.read(Path.of("../conf/linchpin.yaml"));
    file.read(
        Path.of(
            config(
                """
                fields: {source: user, target: friend.id}
                pipeline.name: mine
                kafka:
                  consumer:
                    client.id: reader
                  client.id: both
                  ssl: {key.password: 0123}
                """)));
    assertThat(file.flags).isEqualTo(Map.of("fields", List.of("source=user,target=friend.id")));
    assertThat(file.flink()).containsKeys("pipeline.name", "taskmanager.memory.managed.size");
    assertThat(file.consumer())
        .isEqualTo(Map.of("client.id", "reader", "ssl.key.password", "0123"));
    assertThat(file.producer()).containsEntry("client.id", "both");
  }

  private String config(String text) throws IOException {
    return Files.writeString(folder.resolve("job.yaml"), text).toString();
  }

  private static String failure(int status, String... args) {
    PrintStream real = System.err;
    ByteArrayOutputStream captured = new ByteArrayOutputStream();
    System.setErr(new PrintStream(captured, true, UTF_8));
    try {
      assertThat(Commands.execute(args)).isEqualTo(status);
    } finally {
      System.setErr(real);
    }
    assertThat(captured.toString(UTF_8)).hasLineCount(1).startsWith("linchpin: ");
    return captured.toString(UTF_8);
  }
}
