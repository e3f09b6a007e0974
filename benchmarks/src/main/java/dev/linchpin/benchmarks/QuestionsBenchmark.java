package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import dev.linchpin.core.DynamicGraph;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Every question names other random vertices, so none finds the last one's rows in the cache. */
@Command(name = "questions", description = "Trial outages and paths, beside recomputing.")
final class QuestionsBenchmark implements Runnable {
  private static final int LIMIT = 100;

  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", split = ",", showDefaultValue = ALWAYS, description = Workloads.SYNTAX)
  List<String> graphs = List.of("rmat", "identity");

  @Override
  public void run() {
    MarkdownTable table =
        new MarkdownTable(
            "graph, question",
            "asked",
            "vertices in the answer",
            "mean ms",
            "worst ms",
            "recompute ms",
            "speed-up");
    for (String description : graphs) {
      Workload workload = options.workload(description);
      double recompute = Recomputation.of(workload).millis();
      try (DynamicGraph graph = options.builder().build()) {
        graph.apply(workload.toBatch(false));
        questions(graph, workload)
            .forEach(
                (name, question) -> {
                  time(question, options.seconds / 2);
                  Timing timing = time(question, options.seconds);
                  table.row(
                      workload.name() + ", " + name,
                      timing.windows(),
                      timing.eventsPerWindow(),
                      timing.mean(),
                      timing.worst(),
                      recompute,
                      MarkdownTable.times(recompute / timing.mean()));
                });
      }
    }
  }

  /** Each returns the vertices that its answer counts. */
  private Map<String, IntSupplier> questions(DynamicGraph graph, Workload workload) {
    SplittableRandom random = new SplittableRandom(options.seed);
    Supplier<String> vertex = () -> Integer.toString(random.nextInt(workload.vertices()));
    LongList edges = workload.edges();
    Supplier<Stream<String>> ends =
        () -> {
          long edge = edges.getLong(random.nextInt(edges.size()));
          return Stream.of(Edges.source(edge), Edges.target(edge)).map(String::valueOf);
        };
    Map<String, IntSupplier> questions = new LinkedHashMap<>();
    questions.put(
        "1 vertex fails", () -> graph.whatIfVertices(List.of(vertex.get()), null, LIMIT).cutOff());
    questions.put(
        "3 vertices fail",
        () ->
            graph.whatIfVertices(Stream.generate(vertex).limit(3).toList(), null, LIMIT).cutOff());
    questions.put(
        "3 edges fail",
        () ->
            graph
                .whatIfEdges(
                    Stream.generate(ends).limit(3).flatMap(each -> each).toList(), null, LIMIT)
                .cutOff());
    questions.put("path", () -> graph.path(vertex.get(), vertex.get()).size());
    return questions;
  }

  private static Timing time(IntSupplier question, double seconds) {
    Timing timing = new Timing();
    while (timing.total() < 1000 * seconds) {
      long start = System.nanoTime();
      int vertices = question.getAsInt();
      timing.record(System.nanoTime() - start, vertices, 0);
    }
    return timing;
  }
}
