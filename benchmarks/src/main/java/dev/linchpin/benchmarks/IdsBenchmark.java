package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.baseline.HashMapBaseline;
import dev.linchpin.benchmarks.measure.Heap;
import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.measure.Timing;
import dev.linchpin.benchmarks.workload.Ids;
import dev.linchpin.benchmarks.workload.NamedWindow;
import dev.linchpin.benchmarks.workload.Window;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import dev.linchpin.core.Analysis;
import dev.linchpin.core.DynamicGraph;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The programs follow one stream in turns, so that a slow spell of the machine slows them all. */
@Command(
    name = "ids",
    description =
        "Graphs grown in random order and then churned, under each kind of id, beside recomputing"
            + " and, for identity, a program written by hand.")
final class IdsBenchmark implements Runnable {
  private static final int WINDOWS_IN_A_TURN = 100;

  @Mixin RunOptions options = new RunOptions();

  @Option(names = "--graph", split = ",", showDefaultValue = ALWAYS, description = Workloads.SYNTAX)
  List<String> graphs = List.of("rmat", "identity");

  @Option(names = "--ids", split = ",", description = "${COMPLETION-CANDIDATES} (dense,uuid).")
  List<Ids> kinds = List.of(Ids.DENSE, Ids.UUID);

  @Option(names = "--window", converter = Positive.class, description = "Changes each (1000).")
  int window = 1000;

  @Option(
      names = "--windows",
      converter = Positive.class,
      description = "Windows of churn, of which the first fifth warms up (10000).")
  int windows = 10_000;

  @Option(names = "--two-edge", description = "Also run each kind of id with that analysis added.")
  boolean twoEdge;

  private static final class Measured {
    final String name;
    final Ids ids;
    final TimedProgram program;
    Timing timing = new Timing();
    double worstMillis;

    Measured(String name, Ids ids, TimedProgram program) {
      this.name = name;
      this.ids = ids;
      this.program = program;
    }

    void apply(Window window) {
      NamedWindow named = new NamedWindow(window, ids);
      long events = program.events();
      long rebuilds = program.rebuilds();
      long collected = Heap.collectionMillis();
      long start = System.nanoTime();
      program.apply(named);
      long nanos = System.nanoTime() - start;
      worstMillis = Math.max(worstMillis, nanos / 1e6 - (Heap.collectionMillis() - collected));
      timing.record(nanos, program.events() - events, program.rebuilds() - rebuilds);
    }

    /** Returns the timing so far, and starts another. */
    Timing lap() {
      Timing lap = timing;
      timing = new Timing();
      return lap;
    }
  }

  private record Result(String name, Timing growth, Timing churn, double worstMillis) {}

  @Override
  public void run() {
    MarkdownTable table =
        new MarkdownTable(
            "graph, ids",
            "events each",
            "rebuilds",
            "growing ms",
            "mean ms",
            "recompute ms",
            "speed-up",
            "worst, recomputations",
            "bytes a vertex");
    for (String graph : graphs) {
      Workload workload = options.workload(graph);
      List<Measured> measured = measured(graph);
      List<Result> results = compare(workload, measured);
      Recomputation recomputed = Recomputation.of(workload);
      for (Result result : results) {
        table.row(
            workload.name() + ", " + result.name(),
            result.churn().eventsPerWindow(),
            result.churn().rebuilds(),
            result.growth().mean(),
            result.churn().mean(),
            recomputed.millis(),
            MarkdownTable.times(recomputed.millis() / result.churn().mean()),
            result.worstMillis() / recomputed.millis(),
            (double) (retireFirst(measured, workload, recomputed) - Heap.used())
                / workload.vertices());
      }
    }
  }

  private List<Measured> measured(String graph) {
    List<Measured> measured = new ArrayList<>();
    for (Ids ids : kinds) {
      measured.add(
          new Measured(ids.toString(), ids, new TimedProgram.Library(options.builder().build())));
      if (twoEdge) {
        DynamicGraph.Builder builder =
            options
                .builder()
                .analyses(Analysis.COMPONENTS, Analysis.BICONNECTIVITY, Analysis.TWO_EDGE);
        measured.add(
            new Measured(ids + ", two-edge", ids, new TimedProgram.Library(builder.build())));
      }
      if (graph.startsWith("identity") && ids.areText()) {
        measured.add(
            new Measured(
                ids + ", by hand", ids, new TimedProgram.Handwritten(new HashMapBaseline())));
      }
    }
    return measured;
  }

  private List<Result> compare(Workload workload, List<Measured> measured) {
    LongList edges = workload.edges();
    for (Measured each : measured) {
      for (int from = 0; from < edges.size(); from += window) {
        LongList added = edges.subList(from, Math.min(edges.size(), from + window));
        each.apply(new Window(LongList.of(), added));
      }
    }
    List<Timing> growth = measured.stream().map(Measured::lap).toList();
    churn(workload, measured, windows / 5);
    measured.forEach(Measured::lap);
    churn(workload, measured, windows - windows / 5);
    List<Result> results = new ArrayList<>();
    for (Measured each : measured) {
      results.add(new Result(each.name, growth.get(results.size()), each.lap(), each.worstMillis));
    }
    return results;
  }

  private void churn(Workload workload, List<Measured> measured, int count) {
    for (int left = count; left > 0; left -= WINDOWS_IN_A_TURN) {
      List<Window> turn =
          Stream.generate(() -> workload.next(window))
              .limit(Math.min(left, WINDOWS_IN_A_TURN))
              .toList();
      measured.forEach(each -> turn.forEach(each::apply));
    }
  }

  /** Checks a program's answer and drops it; returns the heap that was in use with it. */
  private static long retireFirst(
      List<Measured> measured, Workload workload, Recomputation recomputed) {
    long used = Heap.used();
    try (TimedProgram program = measured.remove(0).program) {
      if (!program.agreesWith(recomputed.counts(), workload.vertices())) {
        throw new IllegalStateException("wrong answer on " + workload.name());
      }
    }
    return used;
  }
}
