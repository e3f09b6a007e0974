package dev.linchpin.benchmarks.directed;

import dev.linchpin.benchmarks.measure.MarkdownTable;
import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.benchmarks.workload.Window;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.ConcurrentGraph;
import dev.linchpin.core.DynamicGraph;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Single calls from many threads, on the concurrent graph and on a plain one behind a lock.
 *
 * <p>Each thread adds and removes edges of its own, so every change has an effect and both graphs
 * must end the same, whatever the interleaving.
 */
@Command(name = "concurrent", description = "The concurrent graph beside one lock on a plain one.")
public final class ConcurrentBenchmark implements Runnable {
  private static final int PAIRS_COMPARED = 100_000;
  private static final List<Mix> MIXES =
      List.of(
          new Mix("98% queries", 1, 1),
          new Mix("80% queries", 10, 10),
          new Mix("90% additions", 90, 10));

  @Option(names = "--graph", description = Workloads.SYNTAX + " (rmat:17)")
  String graph = "rmat:17";

  @Option(names = "--threads", split = ",", description = "Calling threads (1,2,8).")
  List<Integer> threadCounts = List.of(1, 2, 8);

  @Option(names = "--changes", description = "Changes in a round, beside its queries (60000).")
  int changes = 60_000;

  @Option(names = "--rounds", description = "Rounds for a row, after one to warm up (5).")
  int rounds = 5;

  @Option(names = "--seed", description = "Seed of the graph and its changes (1).")
  long seed = 1;

  /** How many calls in a hundred are of each kind; the rest are queries. */
  private record Mix(String name, int additions, int removals) {}

  private enum Kind {
    ADD,
    REMOVE,
    SAME_SCC
  }

  private record Script(List<Kind> kinds, LongList edges) {}

  private interface Subject {
    boolean call(Kind kind, int u, int v);
  }

  @Override
  public void run() {
    MarkdownTable table =
        new MarkdownTable("calls", "threads", "one lock /s", "concurrent /s", "ratio");
    Workload workload = Workloads.directed(graph, seed);
    ChangeBatch whole = workload.toBatch(false);
    ConcurrentGraph concurrent = ConcurrentGraph.directed();
    concurrent.apply(whole);
    try (DynamicGraph plain =
        DynamicGraph.builder()
            .directed(true)
            .analyses(Analysis.COMPONENTS, Analysis.SCC)
            .threads(1)
            .build()) {
      plain.apply(whole);
      for (Mix mix : MIXES) {
        for (int threads : threadCounts) {
          row(workload, mix, threads, locked(plain), shared(concurrent), table);
        }
      }
    }
  }

  private void row(
      Workload workload,
      Mix mix,
      int threads,
      Subject locked,
      Subject shared,
      MarkdownTable table) {
    SplittableRandom random = new SplittableRandom(seed);
    double calls = 0;
    double lockedSeconds = 0;
    double sharedSeconds = 0;
    for (int round = 0; round <= rounds; round++) {
      List<Script> scripts = deal(workload, mix, threads, random);
      double lockedTime = play(scripts, locked);
      double sharedTime = play(scripts, shared);
      if (round > 0) {
        calls += scripts.stream().mapToInt(script -> script.kinds().size()).sum();
        lockedSeconds += lockedTime;
        sharedSeconds += sharedTime;
      }
    }
    for (int i = 0; i < PAIRS_COMPARED; i++) {
      int u = random.nextInt(workload.vertices());
      int v = random.nextInt(workload.vertices());
      if (locked.call(Kind.SAME_SCC, u, v) != shared.call(Kind.SAME_SCC, u, v)) {
        throw new IllegalStateException("the graphs disagree on " + u + " and " + v);
      }
    }
    table.row(
        mix.name(),
        threads,
        calls / lockedSeconds,
        calls / sharedSeconds,
        MarkdownTable.times(lockedSeconds / sharedSeconds));
  }

  /** Shares one window's changes among the threads, with queries in between. */
  private List<Script> deal(Workload workload, Mix mix, int threads, SplittableRandom random) {
    int removals = (int) ((long) changes * mix.removals() / (mix.additions() + mix.removals()));
    Window window = workload.next(removals, changes - removals);
    LongArrayList added = new LongArrayList(window.added());
    LongArrayList removed = new LongArrayList(window.removed());
    List<Script> scripts = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      scripts.add(new Script(new ArrayList<>(), new LongArrayList()));
    }
    for (int i = 0; !added.isEmpty() || !removed.isEmpty(); i++) {
      Script script = scripts.get(i % threads);
      if (random.nextInt(100) >= mix.additions() + mix.removals()) {
        int count = workload.vertices();
        script.kinds().add(Kind.SAME_SCC);
        script.edges().add(Edges.arc(random.nextInt(count), random.nextInt(count)));
      } else {
        boolean adds = random.nextInt(added.size() + removed.size()) < added.size();
        script.kinds().add(adds ? Kind.ADD : Kind.REMOVE);
        script.edges().add((adds ? added : removed).popLong());
      }
    }
    return scripts;
  }

  /** Runs each script on a thread of its own, and returns the seconds until the last has ended. */
  private static double play(List<Script> scripts, Subject subject) {
    long start = System.nanoTime();
    scripts.stream()
        .map(
            script ->
                CompletableFuture.supplyAsync(
                    () -> play(script, subject), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    return (System.nanoTime() - start) / 1e9;
  }

  /** Returns how many answers were yes, so that no query can be optimised away. */
  private static int play(Script script, Subject subject) {
    int yes = 0;
    for (int i = 0; i < script.kinds().size(); i++) {
      long edge = script.edges().getLong(i);
      yes += subject.call(script.kinds().get(i), Edges.source(edge), Edges.target(edge)) ? 1 : 0;
    }
    return yes;
  }

  private static Subject locked(DynamicGraph graph) {
    ChangeBatch batch = new ChangeBatch();
    return (kind, u, v) -> {
      synchronized (batch) {
        if (kind == Kind.SAME_SCC) {
          return graph.sameScc(u, v);
        }
        graph.apply(kind == Kind.ADD ? batch.clear().add(u, v) : batch.clear().remove(u, v));
        return false;
      }
    };
  }

  private static Subject shared(ConcurrentGraph graph) {
    return (kind, u, v) -> {
      if (kind == Kind.ADD) {
        graph.add(u, v);
      } else if (kind == Kind.REMOVE) {
        graph.remove(u, v);
      }
      return kind == Kind.SAME_SCC && graph.sameScc(u, v);
    };
  }
}
