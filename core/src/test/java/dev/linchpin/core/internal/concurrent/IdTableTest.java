package dev.linchpin.core.internal.concurrent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class IdTableTest {
  @Property(tries = 20)
  void isAMapWhileKeysComeAndGo(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    IdTable table = new IdTable();
    Map<Object, VertexGroups> expected = new HashMap<>();
    for (int step = 0; step < 5000; step++) {
      long number = step / 10L - random.nextInt(50);
      Object key = random.nextInt(4) == 0 ? "v" + number : (Object) number;
      VertexGroups ids =
          random.nextBoolean()
              ? VertexGroups.ABSENT
              : new VertexGroups(step, random.nextInt(-1, 3));
      assertThat(table.get(key)).isEqualTo(expected.getOrDefault(key, VertexGroups.ABSENT));
      table.put(key, ids);
      expected.put(key, ids);
    }
    expected.forEach((key, ids) -> assertThat(table.get(key)).isEqualTo(ids));
  }
}
