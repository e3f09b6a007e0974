package dev.linchpin.core.internal.algorithm.biconnectivity.repair;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.Invariants;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Long cycles and pieces that come off together, which the oracle's graphs are too small for. */
class SparseMapTest {
  private static final int SIDE = 50;

  @Property(tries = 12)
  void aCirculationGivesTheEventsOfSearchingAfresh(@ForAll long seed) {
    Random random = new Random(seed);
    List<int[]> links = new ArrayList<>();
    for (int v = SIDE; v < SIDE * SIDE; v++) {
      Collections.addAll(links, new int[] {v, v - 1}, new int[] {v, v - SIDE});
    }
    Collections.shuffle(links, random);
    int present = links.size() * (52 + random.nextInt(12)) / 100;
    DynamicGraph proving =
        DynamicGraph.builder().threads(3).tuning(new Tuning(Tuning.Rebuild.NEVER, true)).build();
    DynamicGraph afresh =
        DynamicGraph.builder().tuning(new Tuning(Tuning.Rebuild.ALWAYS, false)).build();
    ChangeBatch batch = new ChangeBatch();
    links.subList(0, present).forEach(link -> batch.add(link[0], link[1]));
    for (int window = 0; window < 40; window++) {
      List<GraphEvent> found = new ArrayList<>();
      List<GraphEvent> expected = new ArrayList<>();
      proving.apply(batch, found::add);
      afresh.apply(batch, expected::add);
      Invariants.check(proving);
      assertThat(found.equals(expected)).as("seed %d, window %d", seed, window).isTrue();
      batch.clear();
      for (int swaps = 1 << random.nextInt(8); swaps > 0; swaps--) {
        int going = random.nextInt(present);
        int coming = random.nextInt(present, links.size());
        batch.remove(links.get(going)[0], links.get(going)[1]);
        batch.add(links.get(coming)[0], links.get(coming)[1]);
        Collections.swap(links, going, coming);
      }
    }
    proving.close();
  }
}
