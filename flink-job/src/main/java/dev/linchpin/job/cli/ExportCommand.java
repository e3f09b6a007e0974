package dev.linchpin.job.cli;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.flink.internal.failure.Fatal;
import dev.linchpin.job.run.Exit;
import dev.linchpin.job.run.FullDisk;
import dev.linchpin.savedstate.SavedGraphs;
import dev.linchpin.savedstate.WorkFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes the saved graphs' structure as CSV files. */
@Command(
    name = "export",
    sortOptions = false,
    description = "Write the saved graphs' tables, and the counts of each component, as CSV.")
final class ExportCommand implements Callable<Integer> {
  @Mixin HelpFlag help = new HelpFlag();

  @Mixin private StateFlag state = new StateFlag();

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the tables. Those of an earlier export are replaced.")
  private Path output = Path.of("");

  @Option(names = "--graph", paramLabel = "NAME", description = "One graph. Default: all.")
  private @Nullable String graph;

  @Override
  public Integer call() throws IOException {
    if (Files.exists(output) && !Files.isDirectory(output)) {
      throw new Fatal("--output: %s is a file, and a folder is needed".formatted(output));
    }
    Set<String> written;
    try (WorkFolder scratch = WorkFolder.temporary();
        SavedGraphs saved = state.open(scratch)) {
      Collection<String> names = graph == null ? saved.names() : List.of(saved.choose(graph));
      try (Export export = new Export(output)) {
        written = export.begin(saved.settings());
        for (String name : names) {
          SavedGraphs.Graph loaded = saved.load(name).orElse(null);
          if (loaded != null) {
            export.write(loaded);
          }
        }
      } catch (IOException | UncheckedIOException e) {
        FullDisk.rethrowIfCauseOf(e, "--output " + output);
        throw e;
      }
    }
    Diagnostics.say("wrote %s in %s".formatted(String.join(", ", written), output));
    return Exit.DONE;
  }
}
