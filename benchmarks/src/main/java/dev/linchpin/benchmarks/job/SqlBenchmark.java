package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.job.programs.SqlQuery;
import dev.linchpin.benchmarks.job.programs.SqlQuery.Kind;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Median;
import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.benchmarks.workload.Ids;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The table of components, by the adapter and by the function, beside counting its changelog. */
@Command(
    name = "sql",
    description = "The Table API adapter and the SQL function, beside a query that only counts.")
final class SqlBenchmark implements Callable<Integer> {
  @Option(names = "--graph", description = "The graph for both kinds of id (rmat:18).")
  String graph = "rmat:18";

  @Option(names = "--identity", description = "A second graph, for UUIDs alone (identity:1000000).")
  String identity = "identity:1000000";

  @Option(names = "--churn", description = "Changes after the graph is built (4,000,000).")
  int churn = 4_000_000;

  @Option(
      names = "--window",
      description = "Rows in the adapter's window and in a mini-batch (10,000).")
  int window = 10_000;

  @Option(names = "--runs", description = "Runs of each, in turn; the median counts (3).")
  int runs = 3;

  @Override
  public Integer call() throws Exception {
    MarkdownTable table =
        new MarkdownTable("stream", "rows", "query", "rows /s", "of batched count", "of count");
    try (Workspace space = new Workspace()) {
      Map<Kind, Double> startUps = new EnumMap<>(Kind.class);
      Files.writeString(space.file("one.json"), envelope(false, "1", "2"));
      for (Kind kind : Kind.values()) {
        double first = space.run(query(space, kind, "one.json", Ids.DENSE)).seconds();
        startUps.put(
            kind, Math.min(first, space.run(query(space, kind, "one.json", Ids.DENSE)).seconds()));
      }
      compare(space, graph, Ids.DENSE, startUps, table);
      compare(space, graph, Ids.UUID, startUps, table);
      compare(space, identity, Ids.UUID, startUps, table);
    }
    return 0;
  }

  private void compare(
      Workspace space, String description, Ids ids, Map<Kind, Double> startUps, MarkdownTable table)
      throws Exception {
    Workload workload = Workloads.undirected(description, 1);
    ChangeStream stream = new ChangeStream(workload, churn);
    write(space, stream, ids);
    BitSet named = new BitSet();
    for (long edge : workload.edges().toLongArray()) {
      named.set(Edges.source(edge));
      named.set(Edges.target(edge));
    }
    List<Kind> kinds = List.of(Kind.values());
    List<Median> rates = kinds.stream().map(kind -> new Median()).toList();
    for (int run = 0; run < runs; run++) {
      for (Kind kind : kinds) {
        double seconds =
            space
                .run(query(space, kind, "changes.json", ids))
                .require("result", kind.counts() ? workload.edgeCount() : named.cardinality())
                .seconds();
        double startUp = startUps.getOrDefault(kind, 0.0);
        rates.get(kinds.indexOf(kind)).add(stream.size() / (seconds - startUp));
      }
    }
    for (Kind kind : kinds) {
      double rate = rates.get(kinds.indexOf(kind)).get();
      table.row(
          description + ", " + ids,
          stream.size(),
          kind.name().toLowerCase(Locale.ROOT).replace('_', ' '),
          rate,
          rate / rates.get(0).get(),
          rate / rates.get(1).get());
    }
  }

  private ProcessBuilder query(Workspace space, Kind kind, String file, Ids ids) {
    return space.java(
        System.getProperty("java.class.path"),
        SqlQuery.class,
        "%s %s %s %d".formatted(kind, file, ids.areText() ? "STRING" : "BIGINT", window));
  }

  private static void write(Workspace space, ChangeStream stream, Ids ids) throws IOException {
    String quote = ids.areText() ? "\"" : "";
    try (Writer out = Files.newBufferedWriter(space.file("changes.json"))) {
      for (int row = 0; row < stream.size(); row++) {
        String[] ends = stream.ends(row, ids);
        out.write(envelope(stream.removes(row), quote + ends[0] + quote, quote + ends[1] + quote));
      }
    }
  }

  /** The least that the format takes. A real envelope is longer, which would slow the count. */
  private static String envelope(boolean deletes, String source, String target) {
    String row = "{\"source\":" + source + ",\"target\":" + target + "}";
    return deletes
        ? "{\"before\":" + row + ",\"after\":null,\"op\":\"d\"}\n"
        : "{\"before\":null,\"after\":" + row + ",\"op\":\"c\"}\n";
  }
}
