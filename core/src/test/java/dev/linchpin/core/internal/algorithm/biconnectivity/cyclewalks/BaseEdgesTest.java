package dev.linchpin.core.internal.algorithm.biconnectivity.cyclewalks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.testkit.Seeds;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BaseEdgesTest {
  private static final int VERTICES = 500;
  private static final int HUB = 250;

  @Test
  void aHubsRowGrowsAndShrinksLikeAMap() {
    BaseEdges edges = new BaseEdges();
    edges.grow(VERTICES);
    Map<Integer, Integer> expected = new HashMap<>();
    Random random = Seeds.random();
    for (int step = 0; step < 20_000; step++) {
      int other = (HUB + 1 + random.nextInt(VERTICES - 1)) % VERTICES;
      int before = expected.getOrDefault(other, BaseEdges.ABSENT);
      assertThat(edges.weight(other, HUB)).isEqualTo(before);
      if (random.nextInt(100) < (step / 5000 % 2 == 0 ? 90 : 1)) {
        assertThat(edges.add(HUB, other, 2)).isEqualTo(before);
        expected.merge(other, 2, Integer::sum);
      } else if (expected.remove(other) != null) {
        edges.remove(other, HUB);
        assertThat(edges.slots(other)).isZero();
      }
      assertThat(edges.slots(HUB)).isLessThanOrEqualTo(8 * expected.size());
    }
    assertThat(IntStream.range(0, edges.slots(HUB)).map(slot -> edges.partner(HUB, slot)))
        .filteredOn(partner -> partner != BaseEdges.ABSENT)
        .containsExactlyInAnyOrderElementsOf(expected.keySet());
  }
}
