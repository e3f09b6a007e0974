package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.testkit.IdSearch;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.SharedJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Searches every byte of a state folder, the job's working files included. */
@ExtendWith(SharedJvm.class)
class ErasureIT {
  private static final String SPILLING = " --memory-budget 200k";
  private static final String SHARDS = " --shards 3 --parallelism 2 --drop-isolated";

  private final Path folder = SharedJvm.FOLDER;
  private final Random random = Seeds.random();
  private final List<String> people =
      IntStream.range(0, 16).mapToObj(kind -> IdSearch.randomId(random, kind)).toList();
  private final List<String> kept = people.subList(0, 8);

  @ParameterizedTest
  @ValueSource(strings = {SPILLING, SHARDS})
  void afterACleanStop(String flags) throws Exception {
    String run = "run --input in --state-dir state --window 100" + flags;
    writeArrivals();
    ChildProcess.finished(folder, 0, run);
    assertThat(found()).containsExactlyInAnyOrderElementsOf(people);

    writeRemovals();
    ChildProcess.finished(folder, 0, run);
    assertThat(found()).containsExactlyInAnyOrderElementsOf(kept);
  }

  @ParameterizedTest
  @ValueSource(strings = {SPILLING, SHARDS})
  @Tag("long")
  void inARunningJobWithNoFurtherInput(String flags) throws Exception {
    Files.writeString(folder.resolve("soon.yaml"), "flink:\n  linchpin.erasure.interval: 2 s\n");
    writeArrivals();
    try (ChildProcess job =
        ChildProcess.linchpin(
            folder,
            "run --input in --watch 100ms --state-dir state --window 100 --config soon.yaml"
                + " --checkpoint-interval 200ms"
                + flags)) {
      job.await("the state", () -> Files.isDirectory(folder.resolve("state")));
      job.await("all people in the state", () -> found().size() == people.size());
      writeRemovals();
      job.await("the erasure", () -> found().equals(Set.copyOf(kept)));
      job.stop(0);
    }
  }

  /** The release removed the second id, in a graph that had spilled. Never write it again. */
  @Test
  void whatFormat2RemovedGoesWithTheFirstStop() throws Exception {
    FileUtils.copy(
        new org.apache.flink.core.fs.Path(Path.of("src/test/resources/format-2/removed").toUri()),
        new org.apache.flink.core.fs.Path(folder.resolve("state").toUri()),
        /* executable= */ false);
    IdSearch search = new IdSearch(List.of("qzkwvhxjmbtrplfdgcns", "ybnfjqoxuewhzdkrvagm"));
    assertThat(search.in(folder.resolve("state"))).hasSize(2);

    write("3.csv", List.of("add,x,y,1700000000000"));
    ChildProcess.finished(folder, 0, "run --input in --state-dir state --window 100");
    assertThat(search.in(folder.resolve("state"))).containsExactly("qzkwvhxjmbtrplfdgcns");
  }

  private Set<String> found() throws IOException {
    return new IdSearch(people).in(folder.resolve("state"));
  }

  private void writeArrivals() throws IOException {
    List<String> rows = new ArrayList<>();
    for (String person : people) {
      rows.add("add,%s,friend%d,1700000000000".formatted(person, rows.size()));
      rows.addAll(others(rows.size(), 199, 1_700_000_000_000L));
    }
    write("1.csv", rows);
  }

  /** One whole window, so that it closes. */
  private void writeRemovals() throws IOException {
    List<String> rows = new ArrayList<>(others(5000, 92, 1_700_000_001_000L));
    people.subList(8, 16).forEach(id -> rows.add("remove_vertex,%s,,1700000001000".formatted(id)));
    write("2.csv", rows);
  }

  private static List<String> others(int from, int count, long time) {
    return IntStream.range(from, from + count)
        .mapToObj(n -> "add,a%d,b%d,%d".formatted(n, n, time))
        .toList();
  }

  private void write(String name, List<String> rows) throws IOException {
    Path draft = folder.resolve(name);
    Files.writeString(draft, "op,source,target,time\n" + String.join("\n", rows) + "\n");
    Path input = Files.createDirectories(folder.resolve("in"));
    Files.move(draft, input.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }
}
