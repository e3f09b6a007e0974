package dev.linchpin.job.cli;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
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
import dev.linchpin.job.plan.FlagValues;
import dev.linchpin.job.plan.ReadFlags;
import dev.linchpin.job.plan.Secrets;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows how an input would be read, without starting Flink. */
@Command(name = "inspect", description = "Show how an input is read, with its first changes.")
final class InspectCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Mixin HelpFlag help = new HelpFlag();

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

  @Mixin private ReadFlags flags = new ReadFlags();

  @Override
  public Integer call() {
    CommandSpec command = Objects.requireNonNull(spec);
    if (limit < 1) {
      throw new ParameterException(command.commandLine(), "--limit must be 1 or more");
    }
    ReadOptions options =
        flags
            .options()
            .withDirected(directed)
            .withWholeRejections(true)
            .withTimes(timed ? ReadOptions.Times.REQUIRED : ReadOptions.Times.SHOWN);
    Printer printer = new Printer(command.commandLine().getOut());
    Secrets secrets = Stores.isRemote(input) ? loadPlugins(command) : new Secrets(List.of());
    try {
      if (input.equals("-")) {
        show(Inputs.openLive("standard input", System.in, options), printer);
      } else {
        List<StoredFile> files = StoredFile.list(input);
        for (StoredFile file : files) {
          show(file.read(options.withManyFiles(files.size() > 1)), printer);
        }
      }
    } catch (IOException e) {
      printer.out.flush();
      command
          .commandLine()
          .getErr()
          .println("linchpin: " + secrets.hideIn(String.valueOf(e.getMessage())));
      return 1;
    }
    return printer.rejected ? 3 : 0;
  }

  private Secrets loadPlugins(CommandSpec command) {
    try {
      FlagValues.require(
          !Topic.isAddress(input), "inspect reads files; to try a topic, use run --stop-at-end");
      FlagValues.require(
          !Stores.hasPassword(input), "give a password in the --config file, not in a URI");
      ConfigFile settings = ConfigFile.load(config);
      Stores.loadPlugins(settings.flink());
      return settings.secrets();
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), e.getMessage(), e);
    }
  }

  private void show(ChangeReader input, Printer printer) throws IOException {
    printer.shown = 0;
    printer.skipped = 0;
    try (ChangeReader reader = input) {
      while (printer.shown < limit && reader.next(printer)) {
        printer.out.flush();
      }
    }
    if (printer.skipped > 0) {
      printer.out.println("  rows skipped so far: " + printer.skipped);
    }
    printer.out.flush();
  }

  private static final class Printer implements ChangeHandler {
    private final PrintWriter out;
    private long shown;
    private long skipped;
    private boolean rejected;

    Printer(PrintWriter out) {
      this.out = out;
    }

    @Override
    public void change(
        String graph,
        Op op,
        long source,
        long target,
        double weight,
        long time,
        EdgeReference hold) {
      change(graph, op, Long.toString(source), Long.toString(target), weight, time, hold);
    }

    @Override
    public void change(
        String graph,
        Op op,
        String source,
        String target,
        double weight,
        long time,
        EdgeReference hold) {
      shown++;
      String edge = hold.edge();
      boolean ofEdge = op == Op.ADD || op == Op.REMOVE;
      String ends = " " + quote(source) + (ofEdge ? " " + quote(target) : "");
      out.println(
          "  "
              + op.name().toLowerCase(Locale.ROOT)
              + (op == Op.REMOVE && edge != null ? "" : ends)
              + (edge == null ? "" : " edge=" + quote(edge))
              + (weight == 1 ? "" : " weight=" + weight)
              + (time == ChangeColumns.NO_TIME ? "" : " time=" + Instant.ofEpochMilli(time))
              + (graph.equals(ChangeColumns.DEFAULT_GRAPH) ? "" : " graph=" + quote(graph)));
    }

    @Override
    public void skipped() {
      skipped++;
    }

    @Override
    public void reject(String reason, String location, String record) {
      shown++;
      rejected = true;
      out.println("  rejected " + location + ": " + reason + ": " + quote(record));
    }

    @Override
    public void described(String input, String description) {
      out.println(input + ": " + description);
    }

    private static String quote(String text) {
      return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
    }
  }
}
