package dev.linchpin.job.run;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.failure.RetryableException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import org.apache.flink.runtime.checkpoint.CheckpointFailureReason;
import org.apache.flink.util.FlinkRuntimeException;
import org.junit.jupiter.api.Test;

class DiskFullDiagnosticsTest {
  private static final String FULL = "No space left on device";

  @Test
  void namesTheFolderHoweverTheFailureIsWrapped() {
    assertNamed(new RuntimeException("a task failed", new IOException(FULL)), "--state-dir s");
    assertNamed(new Exception("While appending to file: 000012.sst: " + FULL), "--state-dir s");
    assertNamed(new FatalException("the saved state is damaged: chk-1: " + FULL), "--state-dir s");
    assertNamed(new IOException(new FileSystemException("out/part", null, FULL)), "out/part");
  }

  @Test
  void namesTheFolderOfACheckpointThatCouldNotBeWritten() {
    Exception failure =
        new FlinkRuntimeException(
            "The latest checkpoint failed due to "
                + CheckpointFailureReason.CHECKPOINT_ASYNC_EXCEPTION.message());
    assertThatThrownBy(() -> DiskFullDiagnostics.rethrowIfCauseOf(failure, "--state-dir s"))
        .hasMessageStartingWith("cannot write to --state-dir s: a checkpoint failed");
  }

  @Test
  void leavesOtherFailuresAndThoseThatNameTheirPlace() {
    Exception named =
        new RetryableException("cannot write to --output out: " + FULL, new IOException(FULL));
    assertThatCode(() -> DiskFullDiagnostics.rethrowIfCauseOf(named, "s"))
        .doesNotThrowAnyException();
    assertThatCode(() -> DiskFullDiagnostics.rethrowIfCauseOf(new IOException("Broken pipe"), "s"))
        .doesNotThrowAnyException();
  }

  private static void assertNamed(Throwable failure, String place) {
    assertThatThrownBy(() -> DiskFullDiagnostics.rethrowIfCauseOf(failure, "--state-dir s"))
        .hasMessage("cannot write to " + place + ": " + FULL);
  }
}
