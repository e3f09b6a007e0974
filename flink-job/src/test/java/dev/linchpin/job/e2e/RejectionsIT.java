package dev.linchpin.job.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RejectionsIT {
  @TempDir Path folder;

  @Test
  void thoseThatEmitLeavesOutReachStandardErrorWithoutTheirRecords() throws Exception {
    Files.writeString(
        folder.resolve("in.csv"),
        "op,source,target\nadd,a,b\n" + "mend,ann@example.com,b\n".repeat(2000));
    ChildProcess run = ChildProcess.finished(folder, 3, "run --input in.csv --emit window");
    assertThat(run.lines()).hasSize(1);
    assertThat(run.err())
        .contains("in.csv:3: rejected: ", "'mend'", "1,990 more rejected and not shown")
        .doesNotContain("example.com");
    assertThat(run.err().lines()).hasSizeLessThan(20);
  }
}
