package dev.linchpin.job.cli;

import dev.linchpin.core.internal.spi.option.Syntax;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.job.export.Export;
import dev.linchpin.job.export.ExportFormat;
import dev.linchpin.job.plan.FlagValues;
import dev.linchpin.job.run.DiskFullDiagnostics;
import dev.linchpin.job.run.ExitStatus;
import dev.linchpin.savedstate.SavedGraphs;
import dev.linchpin.savedstate.WorkFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Writes the saved graphs' edges and structure as tables. */
@Command(
    name = "export",
    sortOptions = false,
    description = "Write the saved graphs' edges and results as tables, in CSV and Parquet.")
final class ExportCommand extends Subcommand.OnState {

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the tables. Those of an earlier export are replaced.")
  private String folder = "";

  @Option(
      names = "--format",
      paramLabel = "NAME[,NAME]",
      description =
          "csv (safe in a spreadsheet), parquet (typed, with every id as it is), or both, the default.")
  private List<String> formatWords = new ArrayList<>(List.of("csv", "parquet"));

  @Option(names = "--graph", paramLabel = "NAME", description = "One graph. Default: all.")
  private @Nullable String graph;

  @Override
  public Integer call() throws IOException {
    // As a path, s3://bucket would be a local folder named "s3:".
    require(!folder.contains("://"), "--output: export writes to a local folder, and not to a URI");
    Path output = Path.of(folder);
    var words = Syntax.anyOf("NAME", ExportFormat.class).parse();
    Set<ExportFormat> formats =
        parse(() -> FlagValues.named("--format", () -> words.apply(String.join(",", formatWords))));
    if (Files.exists(output) && !Files.isDirectory(output)) {
      throw new FatalException("--output: %s is a file, and a folder is needed".formatted(output));
    }
    try (WorkFolder scratch = WorkFolder.temporary();
        SavedGraphs saved = SavedGraphs.open(stateDir, scratch, /* withShards= */ true)) {
      scratch.unpackSnappyHere();
      Collection<String> names = graph == null ? saved.names() : List.of(saved.choose(graph));
      try {
        Export.write(saved, names, formats, output);
      } catch (IOException | UncheckedIOException e) {
        DiskFullDiagnostics.rethrowIfCauseOf(e, "--output " + output);
        throw e;
      }
    }
    return ExitStatus.DONE;
  }
}
