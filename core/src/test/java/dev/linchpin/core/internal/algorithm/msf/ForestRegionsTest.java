package dev.linchpin.core.internal.algorithm.msf;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.Invariants;
import dev.linchpin.core.testkit.Oracle;
import dev.linchpin.core.testkit.OracleCheck;
import dev.linchpin.core.testkit.StreamWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Sparse maps, on which windows have too many cuts for searches and too few for a rebuild. */
class ForestRegionsTest {
  private static final int SIDE = 22;
  private static final int WINDOWS = 40;

  @Property(tries = 7)
  void agreeWithTheOracleWithoutRebuilding(@ForAll long seed) {
    Random random = new Random(seed);
    GraphOptions options = OracleCheck.randomOptions(random, Set.of(Analysis.FOREST));
    Oracle oracle = new Oracle(options);
    Tuning tuning = new Tuning(Tuning.Rebuild.WHEN_CHEAPER, random.nextBoolean());
    int heaviest = random.nextBoolean() ? 3 : 1000;
    try (DynamicGraph graph = OracleCheck.builder(options).tuning(tuning).threads(3).build()) {
      for (int number = 0; number < WINDOWS; number++) {
        int size = number == 0 ? 8 * SIDE * SIDE : 1 + random.nextInt(50);
        List<StreamWindow.Change> changes = new ArrayList<>();
        while (changes.size() < size) {
          changes.add(change(random, heaviest));
        }
        StreamWindow window = new StreamWindow(changes, NO_TIME);
        List<GraphEvent> events = new ArrayList<>();
        graph.apply(window.toBatch(), events::add);
        assertThat(events).isEqualTo(oracle.apply(window));
        Invariants.check(graph);
      }
      // The load, and making the regions once or twice.
      assertThat(graph.rebuilds()).isBetween(2L, 4L);
    }
  }

  private static StreamWindow.Change change(Random random, int heaviest) {
    int u = random.nextInt(SIDE * SIDE);
    int v = u + (random.nextBoolean() ? 1 : SIDE);
    int kind = random.nextInt(100);
    Op op = kind < 2 ? Op.REMOVE_VERTEX : kind < 25 ? Op.REMOVE : Op.ADD;
    String source = Integer.toString(random.nextBoolean() ? u : v);
    String target = Integer.toString(u ^ v ^ Integer.parseInt(source));
    return new StreamWindow.Change(
        op, source, op == Op.REMOVE_VERTEX ? source : target, random.nextInt(heaviest), NO_TIME);
  }
}
