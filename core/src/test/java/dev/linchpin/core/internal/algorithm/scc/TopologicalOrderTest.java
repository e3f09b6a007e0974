package dev.linchpin.core.internal.algorithm.scc;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class TopologicalOrderTest {
  private static final int GROUPS = 3000;

  @Property(tries = 40)
  void keepsItsOrderWhenInsertionsCrowdOnePlace(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    TopologicalOrder order = new TopologicalOrder();
    order.grow(GROUPS + 3);
    IntArrayList expected = new IntArrayList();
    for (int next = 0, at = 0; next < GROUPS; ) {
      if (random.nextInt(200) == 0) {
        at = new int[] {0, expected.size(), expected.size() / 2}[random.nextInt(3)];
      }
      IntArrayList run = new IntArrayList();
      for (int length = random.nextInt(1, 4); length > 0; length--) {
        run.add(next++);
      }
      order.insertAfter(at == 0 ? TopologicalOrder.SENTINEL : expected.getInt(at - 1), run);
      expected.addAll(at, run);
      at += seed % 2 == 0 ? run.size() : 0;
      if (at < expected.size() && random.nextInt(5) == 0) {
        order.remove(expected.removeInt(at));
      }
      assertThat(SccInvariants.checkOrder(order)).isEqualTo(expected.size());
    }
    for (int i = 1; i < expected.size(); i++) {
      assertThat(order.precedes(expected.getInt(i - 1), expected.getInt(i))).isTrue();
    }
  }
}
