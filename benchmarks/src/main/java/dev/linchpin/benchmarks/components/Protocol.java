package dev.linchpin.benchmarks.components;

import dev.linchpin.benchmarks.workload.Edges;
import dev.linchpin.benchmarks.workload.Workload;
import dev.linchpin.benchmarks.workload.Workloads;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * The experiment of the cluster forest's paper, section 8.2: all edges go in, in random order, and
 * then out in another. After each tenth come queries, half between random vertices and half between
 * the ends of present edges.
 */
final class Protocol {
  private static final int TENTHS = 10;

  /**
   * A tenth of the insertions or deletions, and the right answers after it.
   *
   * @param edges all the edges in order, of which the stage changes those from {@code from} on and
   *     before {@code to}
   * @param connected how many of the queries are between connected vertices
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Stage(boolean inserts, long[] edges, int from, int to, int components, long connected) {}

  private final String name;
  private final int vertices;
  private final long[] insertions;
  private final long[] queries;
  private final List<Stage> stages = new ArrayList<>();

  Protocol(String description, int queriesPerStage, long seed) {
    Workload workload = Workloads.undirected(description, seed);
    if (Files.isRegularFile(Path.of(description))) {
      // A file's workload holds some edges back for additions.
      workload.next(0, workload.edgeCount());
    }
    Random random = new Random(seed);
    name = workload.name();
    vertices = workload.vertices();
    insertions = LongArrays.shuffle(workload.edges().toLongArray(), random);
    queries = new long[queriesPerStage];
    planInsertions();
    planDeletions(LongArrays.shuffle(insertions.clone(), random));
  }

  String name() {
    return name;
  }

  int vertices() {
    return vertices;
  }

  int edgeCount() {
    return insertions.length;
  }

  List<Stage> stages() {
    return stages;
  }

  /** The pairs to ask about after a stage. Valid until the next call. */
  long[] queriesAfter(Stage stage) {
    return stage.inserts()
        ? draw(stage.edges(), 0, stage.to())
        : draw(stage.edges(), stage.to(), edgeCount());
  }

  private void planInsertions() {
    UnionFind truth = new UnionFind(vertices);
    for (int tenth = 0; tenth < TENTHS; tenth++) {
      int from = startOf(tenth);
      int to = startOf(tenth + 1);
      Arrays.stream(insertions, from, to).forEach(truth::add);
      long connected = Arrays.stream(draw(insertions, 0, to)).filter(truth::connected).count();
      stages.add(new Stage(true, insertions, from, to, truth.components(), connected));
    }
  }

  /** Backwards, deletions are insertions. */
  private void planDeletions(long[] deletions) {
    UnionFind truth = new UnionFind(vertices);
    for (int tenth = TENTHS - 1; tenth >= 0; tenth--) {
      int from = startOf(tenth);
      int to = startOf(tenth + 1);
      long connected =
          Arrays.stream(draw(deletions, to, edgeCount())).filter(truth::connected).count();
      stages.add(new Stage(false, deletions, from, to, truth.components(), connected));
      Arrays.stream(deletions, from, to).forEach(truth::add);
    }
    Collections.reverse(stages.subList(TENTHS, 2 * TENTHS));
  }

  private int startOf(int tenth) {
    return (int) ((long) edgeCount() * tenth / TENTHS);
  }

  private long[] draw(long[] edges, int from, int to) {
    SplittableRandom random = new SplittableRandom(Edges.arc(from, to));
    for (int i = 0; i < queries.length; i++) {
      queries[i] =
          from < to && random.nextBoolean()
              ? edges[random.nextInt(from, to)]
              : Edges.arc(random.nextInt(vertices), random.nextInt(vertices));
    }
    return queries;
  }
}
