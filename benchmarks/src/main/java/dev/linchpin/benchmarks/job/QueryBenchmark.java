package dev.linchpin.benchmarks.job;

import dev.linchpin.benchmarks.job.process.Workspace;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Median;
import dev.linchpin.benchmarks.workload.Ids;
import dev.linchpin.benchmarks.workload.Workloads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Whole calls, from the start of the JVM to its end, in turn. */
@Command(name = "query", description = "Questions to saved state with UUIDs, each on its own load.")
final class QueryBenchmark implements Callable<Integer> {
  private static final int LINES = 10_000;

  @Option(names = "--graph", description = Workloads.SYNTAX)
  String graph = "rmat";

  @Option(names = "--runs", description = "Calls of each; the median counts (5).")
  int runs = 5;

  @Override
  public Integer call() throws Exception {
    try (Workspace space = new Workspace()) {
      ChangeStream stream = new ChangeStream(Workloads.undirected(graph, 1), 0);
      stream.writeCsv(space.file("graph.csv"), 0, stream.size(), Ids.UUID);
      space.run(
          space.linchpin(
              "run --initial graph.csv --input empty.csv --emit window --state-dir state"));
      Map<String, ProcessBuilder> calls = new LinkedHashMap<>();
      calls.put("-, no line", lines(space, stream, 0));
      for (String question :
          List.of("connected", "path", "is-bridge", "what-if-edge", "biconnected")) {
        calls.put(
            question,
            space.linchpin(
                "query --state-dir state "
                    + question
                    + " "
                    + String.join(" ", stream.ends(0, Ids.UUID))));
      }
      calls.put("-, one line", lines(space, stream, 1));
      calls.put("-, %,d lines".formatted(LINES), lines(space, stream, LINES));
      Map<String, Median> seconds = new LinkedHashMap<>();
      for (int run = 0; run < runs; run++) {
        for (Map.Entry<String, ProcessBuilder> call : calls.entrySet()) {
          seconds
              .computeIfAbsent(call.getKey(), unused -> new Median())
              .add(space.run(call.getValue()).seconds());
        }
      }
      MarkdownTable table = new MarkdownTable("question", "seconds");
      seconds.forEach((question, median) -> table.row(question, median.get()));
    }
    return 0;
  }

  private static ProcessBuilder lines(Workspace space, ChangeStream stream, int count)
      throws IOException {
    Path file = space.file(count + ".jsonl");
    Files.write(
        file,
        IntStream.range(0, count)
            .mapToObj(line -> String.join("\",\"", stream.ends(line % stream.size(), Ids.UUID)))
            .map("{\"question\":\"is-bridge\",\"vertices\":[\"%s\"]}"::formatted)
            .toList());
    return space.linchpin("query --state-dir state -").redirectInput(file.toFile());
  }
}
