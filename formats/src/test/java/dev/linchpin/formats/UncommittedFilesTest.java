package dev.linchpin.formats;

import static dev.linchpin.formats.testkit.ReadResult.DEFAULTS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.formats.container.FileListing;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A folder, a zip and a tar give the same files. Each file here has its path as its one source. */
class UncommittedFilesTest {
  @TempDir Path folder;
  private final Map<String, byte[]> files = new LinkedHashMap<>();
  private final List<String> named = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "_part-1-0.csv_tmp_5d0c",
        "next.csv._COPYING_",
        "part-0-0.inprogress.7f3a",
        "b.tmp",
        "b.csv.part",
        "b.csv.crdownload",
        "b.csv~",
        "batch.tmp/part-0",
        "_staging/part-0",
        "_staging/_edges.csv",
        "_tmp_edges.csv",
        "_manifest.json",
        "_SUCCESS.json"
      })
  void aNameThatSaysSoIsLeftOutAndNamed(String path) throws IOException {
    data("a.csv", path);
    assertRead("a.csv");
    assertThat(named).containsExactly(path);
  }

  @Test
  void namesThatOnlyResembleThoseAreRead() throws IOException {
    String[] paths = {"_day=1/a.csv", "a.part.csv", "a_tmp_b.csv", "part", "tmp/a.csv"};
    data(paths);
    data(".part-0-0.inprogress.7f3a", "_SUCCESS", "_temporary/0/part-0", "a/README.md");
    assertRead(paths);
    assertThat(named).isEmpty();
  }

  @Test
  void anInputWithNothingButAnUnderscoresFolderStops() throws IOException {
    data("_part-1-0.csv_tmp_5d0c");
    assertRead();
    data("_new/edges.csv");
    assertRefused("'_new/edges.csv'");
    assertThat(Inputs.list(folder.resolve("_new"))).hasSize(1);
  }

  @Test
  void dataWhoseNameStartsWithAnUnderscoreIsRead() throws IOException {
    data("_edges.csv", "a.csv", "day=1/_more.TSV");
    assertRead("_edges.csv", "a.csv", "day=1/_more.TSV");
    assertThat(named).isEmpty();
  }

  @Test
  void hiddenDataStopsTheRunButWhatToolsHideDoesNot() throws IOException {
    data(
        "a.csv",
        "._a.csv",
        ".#a.csv",
        ".a.csv.swp",
        ".~lock.a.csv#",
        ".eslintrc.json",
        ".git/.a.csv",
        ".b.csv.tmp");
    assertRead("a.csv");
    data("d/.edges.csv");
    assertRefused("'d/.edges.csv'");
  }

  @Test
  void ofASparkStreamOnlyWhatItsLogListsIsRead() throws IOException {
    data("other.csv", "s/a=%3A/p0", "s/a=2/p0", "s/p1", "s/p2", "s/p3", "s/p4", "s/p5");
    log("s/_spark_metadata/8", "add s3a://lake/s/p5");
    log("s/_spark_metadata/9.compact", "add file:///old%20place/a=%253A/p0", "add file:/old/p1");
    log("s/_spark_metadata/10", "add p2", "add hdfs://host:8020/s/p3");
    log("s/_spark_metadata/11", "delete hdfs://host:8020/s/p3");
    log("s/_spark_metadata/.12.7f3a.tmp", "add p4");
    assertRead("other.csv", "s/a=%3A/p0", "s/p1", "s/p2");
    assertThat(named).containsExactlyInAnyOrder("s/a=2/p0", "s/p3", "s/p4", "s/p5");
  }

  @Test
  void aSparkStreamIsReadInTheOrderOfItsCommits() throws IOException {
    data("part-a", "part-b", "part-c", "part-d");
    log("_spark_metadata/9.compact", "add part-d", "add part-b");
    log("_spark_metadata/10", "add part-c");
    log("_spark_metadata/11", "add part-a");
    assertRead("part-d", "part-b", "part-c", "part-a");
  }

  @Test
  void aSparkStreamWithNoBatchHasNoFile() throws IOException {
    data("part-0");
    files.put("_spark_metadata/", new byte[0]);
    assertRead();
  }

  @Test
  void aLogThatIsNotWholeStops() throws IOException {
    data("p0", "p1");
    log("_spark_metadata/1", "add p1");
    assertRefused("lacks the batch 0");
    for (String damaged : List.of("v1\n{\"path\":\"p0", "v2\n", "")) {
      files.put("_spark_metadata/0", damaged.getBytes(UTF_8));
      assertRefused("_spark_metadata/0");
    }
  }

  @Test
  void ofDatabricksTransactionsOnlyWhatWasAddedAndNotRemovedIsRead() throws IOException {
    data("d/p-tid-1-a", "d/p-tid-2-a", "d/p-tid-2-retry", "d/p-tid-3-a", "d/p-tid-4-vacuumed");
    files.put("d/_committed_1", "{\"added\":[\"p-tid-1-a\"],\"removed\":[]}".getBytes(UTF_8));
    files.put(
        "d/_committed_2",
        "{\"added\":[\"p-tid-2-a\"],\"removed\":[\"p-tid-1-a\"]}".getBytes(UTF_8));
    files.put("d/_started_2", new byte[0]);
    files.put("d/_started_3", new byte[0]);
    assertRead("d/p-tid-2-a", "d/p-tid-4-vacuumed");
  }

  @Test
  void aTableWithDeletedRowsIsRefusedInAnArchiveToo() throws IOException {
    data("t/part-0", "t/_delta_log/0.json");
    assertRefused("Delta");
  }

  private void data(String... paths) {
    Stream.of(paths)
        .forEach(path -> files.put(path, ("from,to\n" + path + ",x\n").getBytes(UTF_8)));
  }

  private void log(String path, String... actions) {
    String line = "\n{\"path\":\"$2\",\"size\":9,\"isDir\":false,\"action\":\"$1\"}";
    String lines =
        Stream.of(actions)
            .map(action -> action.replaceFirst("(\\w+) (.*)", line))
            .collect(Collectors.joining());
    files.put(path, ("v1" + lines).getBytes(UTF_8));
  }

  private void assertRead(String... paths) throws IOException {
    List<String> expected = Stream.of(paths).map(path -> "+" + path + ">x").toList();
    assertThat(readFolder().changes).isEqualTo(expected);
    for (byte[] archive : archives()) {
      assertThat(ReadResult.of(archive, DEFAULTS).changes).isEqualTo(expected);
    }
  }

  private void assertRefused(String words) throws IOException {
    assertThatThrownBy(this::readFolder)
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
    for (byte[] archive : archives()) {
      assertThatThrownBy(() -> ReadResult.of(archive, DEFAULTS)).hasMessageContaining(words);
    }
  }

  private List<byte[]> archives() throws IOException {
    return List.of(ContainersTest.zip(files), ContainersTest.pack("gz", ContainersTest.tar(files)));
  }

  private ReadResult readFolder() throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path path = folder.resolve(file.getKey());
      Files.createDirectories(file.getKey().endsWith("/") ? path : path.getParent());
      if (!Files.isDirectory(path)) {
        Files.write(path, file.getValue());
      }
    }
    ReadResult read = new ReadResult();
    for (Path file : Inputs.list(folder, named::add)) {
      read.all(Inputs.open(file, DEFAULTS));
    }
    FileListing.refuseHiddenData("folder", named);
    return read;
  }
}
