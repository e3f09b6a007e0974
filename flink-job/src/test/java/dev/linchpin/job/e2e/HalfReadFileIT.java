package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.SharedJvm;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.util.FileUtils;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * State that release 0.1.0 saved at Ctrl-C, after one file of {@link MixedIds} and a quarter of the
 * next. It holds a count of records and a digest of their changes, so a reader must go on counting
 * alike, and handing over the same ids as numbers and as text. Never write it again.
 */
@ExtendWith(SharedJvm.class)
class HalfReadFileIT {
  private static final Path FORMAT_1 = Path.of("src/test/resources/format-1").toAbsolutePath();
  private static final String RUN =
      "run --window 7 --analyses components,biconnectivity,forest --keep-ids *";
  private static final int WHOLE_ROWS = 3000;
  private static final int HALF_ROWS = 100_000;
  private static final int LAST_SAVED_WINDOW = 4008;
  private static final String GOES_ON = ": going on after the 25061 records already applied";

  private final Path folder = SharedJvm.FOLDER;

  @ParameterizedTest
  @EnumSource
  void goesOnFromTheMiddle(MixedIds format) throws Exception {
    write(format, "in/1-whole", format.rows(1, WHOLE_ROWS));
    write(format, "in/2-half", format.rows(2, HALF_ROWS));

    ChildProcess resumed = resume(format, "in");
    assertThat(resumed.err())
        .contains("1-whole." + format.extension() + ": skipped")
        .contains("2-half." + format.extension() + GOES_ON);
    TestStream.assertSameEvents(resumed.lines(), unbrokenAfterTheSave("in"));
  }

  /** A grown file is known by its absolute path. The one in the state fits any working folder. */
  @ParameterizedTest
  @CsvSource({"CSV, 25063", "JSONL, 25062"})
  @EnabledOnOs(OS.LINUX)
  void continuesFilesThatHaveGrown(MixedIds format, int rowsRead) throws Exception {
    List<String> whole = format.rows(1, WHOLE_ROWS + 500);
    List<String> half = format.rows(2, rowsRead + 5000);
    write(format, "in/1-whole", whole);
    write(format, "in/2-half", half);
    write(format, "in-order/1", whole.subList(0, WHOLE_ROWS));
    write(format, "in-order/2", half.subList(0, rowsRead));
    write(format, "in-order/4", whole.subList(WHOLE_ROWS, whole.size()));
    write(format, "in-order/3", half.subList(rowsRead, half.size()));

    ChildProcess resumed = resume(format, "/proc/self/cwd/in");
    assertThat(resumed.err())
        .contains("1-whole." + format.extension() + ": going on after")
        .contains("2-half." + format.extension() + GOES_ON)
        .contains("5,500 changes");
    TestStream.assertSameEvents(resumed.lines(), unbrokenAfterTheSave("in-order"));
  }

  private void write(MixedIds format, String name, List<String> rows) throws IOException {
    format.write(folder.resolve(name + "." + format.extension()), rows);
  }

  private ChildProcess resume(MixedIds format, String input) throws Exception {
    Path saved = FORMAT_1.resolve("half-read-" + format.extension());
    FileUtils.copy(
        new org.apache.flink.core.fs.Path(saved.toUri()),
        new org.apache.flink.core.fs.Path(folder.resolve("state").toUri()),
        /* executable= */ false);
    return ChildProcess.finished(folder, 0, RUN + " --state-dir state --input " + input);
  }

  /** The faulty rows come before the save, so only this run rejects them. */
  private List<String> unbrokenAfterTheSave(String input) throws Exception {
    String first = "\"window\":" + (LAST_SAVED_WINDOW + 1) + ",";
    return ChildProcess.finished(folder, 3, RUN + " --rejects rejects --input " + input)
        .lines()
        .stream()
        .dropWhile(line -> !line.contains(first))
        .toList();
  }
}
