package dev.linchpin.job.cli;

import dev.linchpin.savedstate.SavedGraphs;
import dev.linchpin.savedstate.WorkFolder;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The flag of the commands that read saved state. */
final class StateFlag {
  @Option(
      names = "--state-dir",
      required = true,
      paramLabel = "DIR",
      description = "The folder that a run keeps its state in.")
  private Path stateDir = Path.of("");

  /** The newest graphs in the folder, to be asked. */
  SavedGraphs open(WorkFolder scratch) throws IOException {
    return SavedGraphs.open(stateDir, scratch, /* withShards= */ false);
  }

  /** The same with all their edges. */
  SavedGraphs openWithShards(WorkFolder scratch) throws IOException {
    return SavedGraphs.open(stateDir, scratch, /* withShards= */ true);
  }
}
