package dev.linchpin.flink.internal.graph;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.testkit.IdSearch;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.OptionWordings;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.WindowSize;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.graph.HarnessedJob.Checkpoint;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.util.InstantiationUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Searches every byte of checkpoints and savepoints, RocksDB's files included, for removed ids. */
class ErasureTest {
  private static final long INTERVAL = Erasure.INTERVAL.defaultValue().toMillis();
  private static final int WINDOW = 20;
  private static final int MOST_POLLS = 500;

  static IntStream seeds() {
    return Seeds.consecutive(2);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noByteHoldsARemovedIdAndNoEventChanges(int seed) throws Exception {
    Story story = new Story(seed);
    boolean onDisk = seed % 8 != 7;
    boolean stops = story.random.nextBoolean();
    List<LinchpinEvent> events = new ArrayList<>();
    Checkpoint saved;
    try (HarnessedJob job = new HarnessedJob(story.settings, 1, null, onDisk, story.random)) {
      play(job, story.arrivals);
      assertThat(story.found(job.checkpoint())).containsAll(story.removed).containsAll(story.kept);
      play(job, story.removals);
      saved = erase(job, story, stops, INTERVAL);
      events.addAll(job.events());
    }
    // The second subtask takes over files that have the graphs of the first.
    try (HarnessedJob job = new HarnessedJob(story.settings, 2, saved, onDisk, story.random)) {
      play(job, story.afterwards);
      saved = job.checkpoint();
      events.addAll(job.events());
    }
    try (HarnessedJob job = new HarnessedJob(story.settings, 2, saved, onDisk, story.random)) {
      story.removed.addAll(story.removedLater);
      erase(job, story, !stops, INTERVAL);
      play(job, story.end);
      events.addAll(job.events());
    }

    try (HarnessedJob job = new HarnessedJob(story.settings, 1, null, false, story.random)) {
      for (List<Object> steps :
          List.of(story.arrivals, story.removals, story.afterwards, story.end)) {
        job.sendAll(steps);
      }
      assertThat(Streams.byGraph(events)).isEqualTo(Streams.byGraph(job.events()));
    }
  }

  @Test
  void theRouterKeepsNothingOfTheGraphsThatItHandsOver() throws Exception {
    Story story = new Story(4);
    Checkpoint saved;
    try (HarnessedJob job = new HarnessedJob(story.settings, 1, null, true, story.random)) {
      play(job, story.arrivals);
      play(job, story.removals);
      saved = job.checkpoint();
    }
    Settings sharded = new Settings(story.options.with(Settings.SHARDS, 3));
    try (HarnessedJob job = new HarnessedJob(sharded, 1, saved, true, story.random)) {
      erase(job, story, /* stops= */ true, INTERVAL);
    }
  }

  @Test
  void restartsDoNotPutItOffAndItDoesNotComeSooner() throws Exception {
    Story story = new Story(0);
    Checkpoint saved;
    try (HarnessedJob job = new HarnessedJob(story.settings, 1, null, true, story.random)) {
      play(job, story.arrivals);
      job.checkpoint();
      play(job, story.removals);
      saved = job.checkpoint();
    }
    for (long now : new long[] {INTERVAL / 2, INTERVAL - 1}) {
      try (HarnessedJob job = new HarnessedJob(story.settings, 1, saved, true, story.random, now)) {
        job.sendAll(List.of(new HarnessedJob.Tick(now)));
        saved = job.checkpoint();
        assertThat(story.found(saved)).containsAnyElementsOf(story.removed);
      }
    }
    // This one fails as its pass begins, most likely in the middle of the compaction.
    try (HarnessedJob job =
        new HarnessedJob(story.settings, 1, saved, true, story.random, INTERVAL - 1)) {
      job.sendAll(List.of(new HarnessedJob.Tick(INTERVAL)));
      saved = job.checkpoint();
    }
    try (HarnessedJob job =
        new HarnessedJob(story.settings, 1, saved, true, story.random, INTERVAL)) {
      erase(job, story, /* stops= */ false, INTERVAL + 1);
    }
  }

  @Test
  void aTablesVertexIsErasedWithItsLastRow() throws Exception {
    Random random = Seeds.random();
    List<String> ids = List.of(IdSearch.randomId(random, 0), IdSearch.randomId(random, 0));
    Options options = new Options(OptionWordings.FLAGS).with(Settings.WINDOW, WindowSize.count(1));
    try (HarnessedJob job =
        new HarnessedJob(new Settings(options).forRows(), 1, null, true, random)) {
      for (int row = 0; row < 3; row++) {
        ChangeColumns change = new ChangeColumns();
        change.append(row < 2 ? Op.ADD : Op.REMOVE, ids.get(row % 2), "friend", 1, NO_TIME);
        job.send(new Inbound.Changes("g", change, false, null));
        job.checkpoint();
      }
      Checkpoint last = job.savepoint(SavepointFormatType.NATIVE);
      assertThat(new IdSearch(ids).in(InstantiationUtil.serializeObject(last.states())))
          .containsExactly(ids.get(1));
    }
  }

  @Test
  void theLastCheckpointOfBoundedInputAndACanonicalSavepointAreErased() throws Exception {
    for (boolean ends : new boolean[] {true, false}) {
      Story story = new Story(0);
      try (HarnessedJob job = new HarnessedJob(story.settings, 1, null, true, story.random)) {
        play(job, story.arrivals);
        play(job, story.removals);
        if (ends) {
          job.endInput();
        }
        Checkpoint last = ends ? job.checkpoint() : job.savepoint(SavepointFormatType.CANONICAL);
        assertThat(story.found(last)).containsExactlyInAnyOrderElementsOf(story.kept);
      }
    }
  }

  @Test
  void aJobThatRemovesNoVertexSetsNoTimerAndRewritesNothing() throws Exception {
    Settings settings =
        Subtask.settings(new Windowing(Windowing.Clock.COUNT, 10, 0), Settings.LATE.fallback(), 0);
    try (Subtask subtask = Subtask.incremental(settings)) {
      subtask.send(
          IntStream.range(0, 20_000).mapToObj(n -> EdgeChange.add("a" + n, "b" + n)).toList());
      long whole = subtask.checkpointCost();
      subtask.send(
          IntStream.range(0, 10).mapToObj(n -> EdgeChange.remove("a" + n, "b" + n)).toList());
      subtask.harness.setProcessingTime(2 * INTERVAL);
      assertThat(subtask.checkpointCost()).isLessThan(whole / 5);

      // Nor does one that does, before the interval is over.
      subtask.send(IntStream.range(0, 10).mapToObj(n -> EdgeChange.removeVertex("a" + n)).toList());
      subtask.harness.setProcessingTime(3 * INTERVAL - 1);
      assertThat(subtask.checkpointCost()).isLessThan(whole / 5);
    }
  }

  /** With a checkpoint before each watermark, so that open windows are stored too. */
  private static void play(HarnessedJob job, List<Object> steps) throws Exception {
    for (Object step : steps) {
      if (step instanceof Watermark) {
        job.checkpoint();
      }
      job.send(step);
    }
  }

  /** By a savepoint, or with no further input once the clock has reached a time. */
  private static Checkpoint erase(HarnessedJob job, Story story, boolean stops, long due)
      throws Exception {
    Checkpoint saved;
    if (stops) {
      saved = job.savepoint(SavepointFormatType.NATIVE);
    } else {
      job.sendAll(List.of(new HarnessedJob.Tick(due)));
      saved = job.checkpoint();
      // The compaction runs in the background.
      for (int poll = 0;
          poll < MOST_POLLS && story.found(saved).size() > story.kept.size();
          poll++) {
        Thread.sleep(10);
        saved = job.checkpoint();
      }
    }
    assertThat(story.found(saved)).containsExactlyInAnyOrderElementsOf(story.kept);
    return saved;
  }

  /** People who come, and of whom some are removed, among other vertices in small groups. */
  private static final class Story {
    private static final int GRAPHS = 3;
    private static final int GROUPS = 150;
    private static final long FAR = 1_000_000;

    final Random random;
    final Options options;
    final Settings settings;
    final List<String> kept = new ArrayList<>();
    final List<String> removed = new ArrayList<>();
    final List<String> removedLater = new ArrayList<>();
    final List<Object> arrivals;
    final List<Object> removals;
    final List<Object> afterwards;
    final List<Object> end;
    private final boolean timed;
    private final boolean edgeIds;
    private final List<String> people = new ArrayList<>();
    private final ChunkBuilder chunks = new ChunkBuilder(false, false);
    private long time = 1000;

    Story(int seed) {
      random = new Random(HashCommon.mix(seed));
      boolean sharded = seed % 4 == 1 || seed % 8 == 6;
      timed = seed % 2 == 0;
      edgeIds = !sharded && seed % 3 == 2;
      options =
          new Options(OptionWordings.FLAGS)
              .with(Settings.WINDOW, new WindowSize(WINDOW, timed))
              .with(GraphOptions.THREADS, 1)
              .with(GraphOptions.EDGE_IDS, edgeIds)
              .with(GraphOptions.PARALLEL_EDGES, random.nextBoolean())
              .with(GraphOptions.DROP_ISOLATED, seed % 8 == 1 || random.nextBoolean());
      settings =
          new Settings(
              sharded
                  ? options.with(Settings.SHARDS, 3)
                  : options
                      .with(GraphOptions.MAX_DEGREE, seed % 3 == 0 ? 8 : Integer.MAX_VALUE)
                      .with(Settings.MEMORY_BUDGET, 150_000L));
      for (int n = 0; n < 36; n++) {
        people.add(IdSearch.randomId(random, n));
        List.of(kept, removed, removedLater).get(n / 12).add(people.get(n));
      }

      for (String person : people) {
        // The first of each list is a hub, if there are any.
        for (int link = people.indexOf(person) % 12 == 0 ? 14 : 2; link > 0; link--) {
          link(Op.ADD, person, link, ++time);
        }
        if (timed && !kept.contains(person)) {
          span(Op.ADD, Op.REMOVE, person, vertex(), FAR + random.nextInt(100));
          span(Op.ADD_VERTEX, Op.REMOVE_VERTEX, person, person, FAR + random.nextInt(100));
        }
        others(30);
      }
      arrivals = closeWindows();

      long beforeRemoval = time;
      for (String person : removed) {
        if (random.nextInt(3) == 0) {
          link(Op.REMOVE, person, 1, ++time);
          link(Op.REMOVE, person, 2, ++time);
          others(2 * GRAPHS * WINDOW);
        }
        add(graphOf(person), Op.REMOVE_VERTEX, person, person, null, ++time, NO_TIME);
        others(5);
      }
      removals = closeWindows();

      for (String person : removed) {
        link(random.nextBoolean() ? Op.REMOVE : Op.ADD, person, 1, beforeRemoval);
      }
      // All of one graph, so that a subtask which has its files but not the graph removes nothing.
      removedLater.removeIf(person -> !graphOf(person).equals("g0"));
      removedLater.forEach(
          person -> add("g0", Op.REMOVE_VERTEX, person, person, null, ++time, NO_TIME));
      afterwards = closeWindows();

      others(100);
      end = drain();
      end.add(new Watermark(2 * FAR));
      end.add(Watermark.MAX_WATERMARK);
    }

    /** Those of the kept and the removed people whom the state holds. */
    Set<String> found(Checkpoint checkpoint) throws Exception {
      List<String> sought = new ArrayList<>(kept);
      sought.addAll(removed);
      return new IdSearch(sought).in(InstantiationUtil.serializeObject(checkpoint.states()));
    }

    /** Its edge id, if it has one, names the person too. */
    private void link(Op op, String person, int number, long at) {
      String other = "v" + 5 * ((7 * people.indexOf(person) + number) % GROUPS);
      add(graphOf(person), op, person, other, number + "/" + person, at, NO_TIME);
    }

    private void span(Op begins, Op ends, String person, String other, long until) {
      String id = begins == Op.ADD ? "span/" + person : null;
      add(graphOf(person), begins, person, other, id, ++time, until);
      add(graphOf(person), ends, person, other, id, until, until);
    }

    private void others(int count) {
      for (int i = 0; i < count; i++) {
        int first = 5 * random.nextInt(GROUPS);
        String a = "v" + (first + random.nextInt(5));
        String b = "v" + (first + random.nextInt(5));
        String graph = "g" + i % GRAPHS;
        if (timed && random.nextInt(10) == 0) {
          long until = ++time + 1 + random.nextInt(2000);
          add(graph, Op.ADD, a, b, a + b, time, until);
          add(graph, Op.REMOVE, a, b, a + b, until, until);
        } else {
          add(graph, random.nextInt(5) == 0 ? Op.REMOVE : Op.ADD, a, b, a + b, ++time, NO_TIME);
        }
      }
    }

    private void add(String graph, Op op, String a, String b, String id, long at, long until) {
      chunks.add(graph, op, a, b, 1, timed ? at : NO_TIME);
      boolean ofEdge = op == Op.ADD || op == Op.REMOVE;
      chunks.setLastIdAndUntil(edgeIds && ofEdge ? id : null, until);
      chunks.orderLast(at, NO_TIME, 0);
    }

    /** Those of all changes so far; some later ones stay open. */
    private List<Object> closeWindows() {
      others(3 * GRAPHS * WINDOW);
      List<Object> steps = drain();
      steps.add(new Watermark(time - 2 * WINDOW));
      return steps;
    }

    private List<Object> drain() {
      List<Object> steps = new ArrayList<>();
      chunks.drain(steps::add);
      return steps;
    }

    private String vertex() {
      return "v" + random.nextInt(5 * GROUPS);
    }

    private String graphOf(String person) {
      return "g" + people.indexOf(person) % GRAPHS;
    }
  }
}
