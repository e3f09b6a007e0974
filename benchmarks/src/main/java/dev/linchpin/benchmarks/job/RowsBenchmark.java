package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.measure.Heap;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Median;
import dev.linchpin.benchmarks.workload.Ids;
import dev.linchpin.benchmarks.workload.Workloads;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import java.io.Writer;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** One stream, written in each way that rows can mean more. All must give the same events. */
@Command(
    name = "rows",
    description = "What conditions, edge ids, intervals and change capture cost.")
final class RowsBenchmark implements Callable<Integer> {
  private static final int WINDOW = 10_000;
  private static final String BY_COUNT = "--window " + WINDOW;
  private static final String BY_TIME = "--time-unit ms --window " + WINDOW + "ms";

  @Option(names = "--graph", description = "The graph (rmat:18).")
  String graph = "rmat:18";

  @Option(names = "--churn", description = "Changes after the graph is built (4,000,000).")
  int churn = 4_000_000;

  @Option(names = "--runs", description = "Runs of each, in turn; the median counts (3).")
  int runs = 3;

  /** A line for each change, or an empty one where another line stands for it too. */
  private record Form(
      String name, String flags, String header, IntFunction<String> line, Median rate) {
    Form(String name, String flags, String header, IntFunction<String> line) {
      this(name, flags, header, line, new Median());
    }
  }

  @Override
  public Integer call() throws Exception {
    ChangeStream stream = new ChangeStream(Workloads.undirected(graph, 1), churn);
    MarkdownTable heap = new MarkdownTable("edge ids", "heap, bytes an edge");
    heap.row("none", bytesAnEdge(stream, null));
    heap.row("numbers", bytesAnEdge(stream, Ids.DENSE));
    heap.row("UUIDs", bytesAnEdge(stream, Ids.UUID));
    List<Form> forms = forms(stream);
    try (Workspace space = new Workspace()) {
      double startUp = space.startUp("--state-dir none");
      for (int i = 0; i < forms.size(); i++) {
        try (Writer out = Files.newBufferedWriter(space.file(i + ".txt"))) {
          out.write(forms.get(i).header());
          for (int row = 0; row < stream.size(); row++) {
            out.write(forms.get(i).line().apply(row));
          }
        }
      }
      double events = -1;
      for (int run = 0; run < runs * forms.size(); run++) {
        Form form = forms.get(run % forms.size());
        String command =
            "run --input %d.txt --state-dir state --output out %s"
                .formatted(run % forms.size(), form.flags());
        Workspace.Result result = space.run(space.linchpin(command));
        events = run == 0 ? result.number("events") : events;
        form.rate().add(stream.size() / (result.require("events", events).seconds() - startUp));
        space.delete("out");
        space.delete("state");
      }
    }
    MarkdownTable table = new MarkdownTable("rows", "changes", "job /s", "of plain");
    forms.forEach(
        form ->
            table.row(
                form.name(),
                stream.size(),
                form.rate().get(),
                form.rate().get() / forms.get(0).rate().get()));
    return 0;
  }

  /** Of the library, once the graph is built. */
  private static long bytesAnEdge(ChangeStream stream, @Nullable Ids ids) {
    long before = Heap.used();
    try (DynamicGraph graph = DynamicGraph.builder().edgeIds(ids != null).build()) {
      for (int start = 0; start < stream.built(); start += WINDOW) {
        ChangeBatch batch = new ChangeBatch();
        for (int row = start; row < Math.min(stream.built(), start + WINDOW); row++) {
          String[] ends = stream.ends(row, ",").split(",", -1);
          if (ids == null) {
            batch.add(ends[0], ends[1]);
          } else {
            batch.putEdge(ids.text(row), ends[0], ends[1]);
          }
        }
        graph.apply(batch);
      }
      return (Heap.used() - before) / graph.summary().edges();
    }
  }

  private static List<Form> forms(ChangeStream stream) {
    int[] partners = stream.partners();
    IntUnaryOperator id = row -> stream.removes(row) ? partners[row] : row;
    IntFunction<String> plain = row -> stream.op(row) + "," + stream.ends(row, ",");
    String where = BY_COUNT + " --where score>=0.9";
    IntFunction<String> scored = row -> plain.apply(row) + "," + (0.9 + row % 997 / 9970.0) + "\n";
    IntFunction<String> captured =
        row -> {
          String values =
              "{\"id\":%d,\"src\":%s}".formatted(id.applyAsInt(row), stream.ends(row, ",\"dst\":"));
          return "{\"before\":%s,\"after\":%s,\"source\":{\"connector\":\"postgresql\",\"ts_ms\":1},\"op\":\"%s\"}\n"
              .formatted(
                  stream.removes(row) ? values : null,
                  stream.removes(row) ? null : values,
                  stream.removes(row) ? "d" : "c");
        };
    return List.of(
        new Form("plain", BY_COUNT, "op,source,target\n", row -> plain.apply(row) + "\n"),
        new Form("a score and --where", where, "op,source,target,score\n", scored),
        new Form(
            "the same, unchecked",
            where + " --assume separate-rows",
            "op,source,target,score\n",
            scored),
        new Form(
            "edge ids, numbers",
            BY_COUNT + " --fields edge=id",
            "op,source,target,id\n",
            row -> plain.apply(row) + "," + id.applyAsInt(row) + "\n"),
        new Form(
            "edge ids, UUIDs",
            BY_COUNT + " --fields edge=id",
            "op,source,target,id\n",
            row -> plain.apply(row) + "," + Ids.UUID.text(id.applyAsInt(row)) + "\n"),
        new Form(
            "plain, time windows",
            BY_TIME,
            "op,source,target,time\n",
            row -> plain.apply(row) + "," + row + "\n"),
        new Form(
            "intervals, time windows",
            BY_TIME,
            "source,target,time,until\n",
            row ->
                stream.removes(row)
                    ? ""
                    : stream.ends(row, ",")
                        + ","
                        + row
                        + ","
                        + (partners[row] < 0 ? "" : partners[row])
                        + "\n"),
        new Form("Debezium", BY_COUNT, "", captured),
        new Form("Debezium, edge ids", BY_COUNT + " --fields edge=id", "", captured));
  }
}
