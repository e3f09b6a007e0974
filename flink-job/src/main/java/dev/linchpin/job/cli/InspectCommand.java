package dev.linchpin.job.cli;

import static dev.linchpin.formats.reading.Excerpts.json;

import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.connectors.store.Stores;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.EdgeReference;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.job.plan.ConfigFile;
import dev.linchpin.job.plan.Secrets;
import dev.linchpin.job.plan.SettingFlags;
import dev.linchpin.job.run.ExitStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows how an input would be read, without starting Flink. */
@Command(name = "inspect", description = "Show how an input is read, with its first changes.")
final class InspectCommand extends Subcommand implements ChangeHandler {

  @Parameters(
      paramLabel = "FILE",
      description = "A file or folder, by its path or URI; or - for standard input.")
  private String input = "-";

  @Option(
      names = "--limit",
      paramLabel = "N",
      description =
          "How many changes and rejections to show of each file. Default: ${DEFAULT-VALUE}.")
  private long limit = 10;

  @Option(names = "--directed", description = "Read as for a directed graph.")
  private boolean directed;

  @Option(
      names = "--timed",
      description = "Read as for time windows: times are required and until removes.")
  private boolean timed;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Take the settings of file systems from this file's flink section.")
  private @Nullable Path config;

  private long shown;
  private long skipped;
  private boolean rejected;

  static CommandSpec spec() {
    return SettingFlags.addReadFlags(CommandSpec.forAnnotatedObject(new InspectCommand()));
  }

  @Override
  public Integer call() {
    require(limit >= 1, "--limit must be 1 or more");
    ReadOptions options =
        parse(() -> SettingFlags.readOptions(spec))
            .withGraph(directed, /* parallelEdges= */ false, /* weighted= */ false)
            .withWholeRejections(true)
            .withTimes(timed ? ReadOptions.Times.REQUIRED : ReadOptions.Times.SHOWN);
    Secrets secrets = Stores.isRemote(input) ? parse(this::loadPlugins) : new Secrets(List.of());
    try {
      if (input.equals("-")) {
        show(Inputs.openLive("standard input", System.in, options));
      } else {
        List<StoredFile> files = StoredFile.list(input);
        for (StoredFile file : files) {
          show(file.read(options.withManyFiles(files.size() > 1)));
        }
      }
    } catch (IOException e) {
      return ExitStatus.with(ExitStatus.FAILED, secrets.hideIn(String.valueOf(e.getMessage())));
    }
    return rejected ? ExitStatus.REJECTED : ExitStatus.DONE;
  }

  private Secrets loadPlugins() {
    require(!Topic.isAddress(input), "inspect reads files; to try a topic, use run --stop-at-end");
    require(!Stores.hasPassword(input), "give a password in the --config file, not in a URI");
    ConfigFile settings = ConfigFile.load(config);
    Stores.loadPlugins(settings.flink());
    return settings.secrets();
  }

  private void show(ChangeReader reader) throws IOException {
    shown = 0;
    skipped = 0;
    try (reader) {
      for (boolean more = true; more && shown < limit; ) {
        more = reader.next(this);
      }
    }
    if (skipped > 0) {
      print("  rows skipped so far: " + skipped);
    }
  }

  @Override
  public void change(
      String graph, Op op, String from, String to, double weight, long time, EdgeReference ref) {
    shown++;
    String edge = ref.edge();
    boolean ofEdge = op == Op.ADD || op == Op.REMOVE;
    String ends = " " + json(from) + (ofEdge ? " " + json(to) : "");
    print(
        "  "
            + op.name().toLowerCase(Locale.ROOT)
            + (op == Op.REMOVE && edge != null ? "" : ends)
            + (edge == null ? "" : " edge=" + json(edge))
            + (weight == 1 ? "" : " weight=" + weight)
            + (time == ChangeColumns.NO_TIME ? "" : " time=" + Instant.ofEpochMilli(time))
            + (graph.equals(ChangeColumns.DEFAULT_GRAPH) ? "" : " graph=" + json(graph)));
  }

  @Override
  public void skipped() {
    skipped++;
  }

  @Override
  public void reject(String reason, String location, String record) {
    shown++;
    rejected = true;
    print("  rejected " + location + ": " + reason + ": " + json(record));
  }

  @Override
  public void described(String input, String description) {
    print(input + ": " + description);
  }

  private void print(String line) {
    spec.commandLine().getOut().println(line);
  }
}
