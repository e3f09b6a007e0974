package dev.linchpin.job.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.job.e2e.harness.ChildProcess;
import dev.linchpin.job.e2e.harness.TestStream;
import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Readers that leave or stall, disks that are full, and files that are in the way. */
@EnabledOnOs(OS.LINUX)
class OutputFaultsIT {
  @TempDir Path folder;

  @Test
  void aRunWithNoStateEndsQuietlyWhenItsReaderHasGone() throws Exception {
    TestStream.of(100_000, 1, 1000).writeTo(folder.resolve("in.csv"));
    try (ChildProcess run = ChildProcess.piped(folder, "run --input in.csv --window 1")) {
      try (BufferedReader out = run.process.inputReader(UTF_8)) {
        assertThat(out.readLine()).contains("component.created");
      }
      assertThat(run.awaitExit(0).err().lines()).hasSize(1);
    }
  }

  /** The events fit in the pipe, so no write fails. */
  @Test
  @Tag("long")
  void eventsThatAReaderLeftInThePipeComeAgain() throws Exception {
    TestStream script = TestStream.of(20, 1, 10);
    script.writeTo(folder.resolve("in.csv"));
    String command = "run --input in.csv --window 10 --state-dir state";
    try (ChildProcess run = ChildProcess.piped(folder, command)) {
      run.await("events", () -> run.process.getInputStream().available() > 0);
      run.process.getInputStream().close();
      assertThat(run.awaitExit(1).err())
          .contains("standard output was closed", "the next run writes the events");
    }
    try (ChildProcess next = ChildProcess.piped(folder, command)) {
      List<String> events = next.process.inputReader(UTF_8).lines().toList();
      next.awaitExit(0);
      TestStream.assertSameEvents(events, script.events(10));
    }
  }

  @Test
  @Tag("long")
  void aParentMayReadTheEventsAfterTheRunHasEnded() throws Exception {
    TestStream script = TestStream.of(20, 1, 10);
    script.writeTo(folder.resolve("in.csv"));
    try (ChildProcess run =
        ChildProcess.piped(folder, "run --input in.csv --window 10 --state-dir state")) {
      assertThat(run.process.waitFor(2, TimeUnit.MINUTES)).isTrue();
      List<String> events = run.process.inputReader(UTF_8).lines().toList();
      run.awaitExit(0);
      TestStream.assertSameEvents(events, script.events(10));
    }
  }

  /** As when Ctrl-C ends a whole pipeline. */
  @Test
  @Tag("long")
  void theChangesOfStandardInputAreSavedThoughTheirEventsAreLost() throws Exception {
    try (ChildProcess run =
        ChildProcess.piped(folder, "run --input - --window 1 --state-dir state")) {
      run.process.outputWriter(UTF_8).append("source,target\na,b\n").flush();
      run.await("events", () -> run.process.getInputStream().available() > 0);
      run.process.getInputStream().close();
      assertThat(run.stop(1).err()).contains("may lack events; the state is saved");
    }
    ChildProcess.finished(folder, 0, "query --state-dir state connected a b");
  }

  @Test
  @Tag("long")
  void aSignalEndsARunWhoseOutputIsNotRead() throws Exception {
    TestStream.of(100_000, 1, 1000).writeTo(folder.resolve("in.csv"));
    try (ChildProcess run =
        ChildProcess.piped(folder, "run --input in.csv --window 1 --state-dir state")) {
      run.await("events", () -> run.process.getInputStream().available() > 0);
      assertThat(run.stop(130).err()).contains("standard output is not being read");
    }
  }

  @Test
  @Tag("long")
  void queryNamesAFullOutputAndExportKeepsAUsersFile() throws Exception {
    Files.writeString(folder.resolve("in.csv"), "source,target\na,b\n");
    ChildProcess.finished(folder, 0, "run --input in.csv --state-dir state");
    assertThat(
            ChildProcess.inShell(
                    folder, "exec \"$@\" > /dev/full", "query --state-dir state summary")
                .awaitExit(1)
                .err())
        .contains("cannot write to standard output");

    String export = "export --state-dir state --output tables";
    Path bridges = Files.createDirectory(folder.resolve("tables")).resolve("bridges.csv");
    Files.writeString(bridges, "name,river\nTower,Thames\n");
    assertThat(ChildProcess.finished(folder, 1, export).err())
        .contains("bridges.csv is not from an earlier export");
    assertThat(bridges).content().contains("Thames");

    Files.delete(bridges);
    ChildProcess.finished(folder, 0, export);
  }
}
