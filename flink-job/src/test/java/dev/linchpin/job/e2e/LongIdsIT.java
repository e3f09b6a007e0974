package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ids that together are larger than the heap. */
@Tag("long")
class LongIdsIT {
  private static final int PAIRS = 150_000;

  @TempDir Path folder;

  @Test
  void pairsOfLongIdsSpillAndCanBeAsked() throws Exception {
    try (Writer rows = Files.newBufferedWriter(folder.resolve("pairs.csv"))) {
      rows.write("source,target\n");
      for (int pair = 0; pair < PAIRS; pair++) {
        rows.write(id(2 * pair) + "," + id(2 * pair + 1) + "\n");
      }
    }
    assertThat(inSmallHeap("run --input pairs.csv --state-dir state --emit window.closed"))
        .last()
        .asString()
        .contains("\"components\":" + PAIRS);
    assertThat(inSmallHeap("query --state-dir state connected " + id(6) + " " + id(7)))
        .singleElement()
        .asString()
        .contains("true");
  }

  private List<String> inSmallHeap(String words) throws Exception {
    String[] arguments = ("-Xmx256m -jar " + ChildProcess.JAR + " " + words).split(" ", -1);
    return ChildProcess.java(folder, arguments).awaitExit(0).lines();
  }

  private static String id(int number) {
    return "x%07d".formatted(number).repeat(128);
  }
}
