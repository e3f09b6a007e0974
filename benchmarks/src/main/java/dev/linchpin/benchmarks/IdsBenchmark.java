package dev.linchpin.benchmarks;

import static picocli.CommandLine.Help.Visibility.ALWAYS;

import dev.linchpin.benchmarks.baseline.ByHand;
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

/**
 * The contenders follow one stream in turns, so that a slow spell of the machine slows them all.
 */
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

  private static final class Lane {
    final String name;
    final Ids ids;
    final Contender contender;
    Timing timing = new Timing();
    double worstMillis;

    Lane(String name, Ids ids, Contender contender) {
      this.name = name;
      this.ids = ids;
      this.contender = contender;
    }

    void apply(Window window) {
      NamedWindow named = new NamedWindow(window, ids);
      long events = contender.events();
      long rebuilds = contender.rebuilds();
      long collected = Heap.collectionMillis();
      long start = System.nanoTime();
      contender.apply(named);
      long nanos = System.nanoTime() - start;
      worstMillis = Math.max(worstMillis, nanos / 1e6 - (Heap.collectionMillis() - collected));
      timing.record(nanos, contender.events() - events, contender.rebuilds() - rebuilds);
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
      List<Lane> lanes = lanes(graph);
      List<Result> results = race(workload, lanes);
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
            (double) (retireFirst(lanes, workload, recomputed) - Heap.used())
                / workload.vertices());
      }
    }
  }

  private List<Lane> lanes(String graph) {
    List<Lane> lanes = new ArrayList<>();
    for (Ids ids : kinds) {
      lanes.add(new Lane(ids.toString(), ids, new Contender.Library(options.builder().build())));
      if (twoEdge) {
        DynamicGraph.Builder builder =
            options
                .builder()
                .analyses(Analysis.COMPONENTS, Analysis.BICONNECTIVITY, Analysis.TWO_EDGE);
        lanes.add(new Lane(ids + ", two-edge", ids, new Contender.Library(builder.build())));
      }
      if (graph.startsWith("identity") && ids.areText()) {
        lanes.add(new Lane(ids + ", by hand", ids, new Contender.Handwritten(new ByHand())));
      }
    }
    return lanes;
  }

  private List<Result> race(Workload workload, List<Lane> lanes) {
    LongList edges = workload.edges();
    for (Lane lane : lanes) {
      for (int from = 0; from < edges.size(); from += window) {
        LongList added = edges.subList(from, Math.min(edges.size(), from + window));
        lane.apply(new Window(LongList.of(), added));
      }
    }
    List<Timing> growth = lanes.stream().map(Lane::lap).toList();
    churn(workload, lanes, windows / 5);
    lanes.forEach(Lane::lap);
    churn(workload, lanes, windows - windows / 5);
    List<Result> results = new ArrayList<>();
    for (Lane lane : lanes) {
      results.add(new Result(lane.name, growth.get(results.size()), lane.lap(), lane.worstMillis));
    }
    return results;
  }

  private void churn(Workload workload, List<Lane> lanes, int count) {
    for (int left = count; left > 0; left -= WINDOWS_IN_A_TURN) {
      List<Window> turn =
          Stream.generate(() -> workload.next(window))
              .limit(Math.min(left, WINDOWS_IN_A_TURN))
              .toList();
      lanes.forEach(lane -> turn.forEach(lane::apply));
    }
  }

  /** Checks a contender's answer and drops it; returns the heap that was in use with it. */
  private static long retireFirst(List<Lane> lanes, Workload workload, Recomputation recomputed) {
    long used = Heap.used();
    try (Contender contender = lanes.remove(0).contender) {
      if (!contender.agreesWith(recomputed.counts(), workload.vertices())) {
        throw new IllegalStateException("wrong answer on " + workload.name());
      }
    }
    return used;
  }
}
