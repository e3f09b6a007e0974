package dev.linchpin.core.internal.adjacency.expiry;

import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.internal.adjacency.EdgeList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ExpiryTest {
  @Property(tries = 40)
  void agreesWithAMapWhateverTheOrderOfTimes(@ForAll long seed) {
    Random random = new Random(seed);
    int disorder = 1 << random.nextInt(14);
    int edges = 2 << random.nextInt(12);
    Expiry expiry = new Expiry();
    Map<Long, Long> model = new HashMap<>();
    for (long now = -5000; now < 15_000; now++) {
      long edge = EdgeList.key(0, 1 + random.nextInt(edges));
      long time = random.nextInt(6) == 0 ? NO_TIME : (now - random.nextInt(disorder)) / 3;
      expiry.set(edge, time);
      model.compute(edge, (key, before) -> time == NO_TIME ? null : time);
      if (random.nextInt(400) == 0) {
        long limit = now / 3 - random.nextInt(1000);
        List<Long> taken = new ArrayList<>();
        expiry.takeBefore(limit, taken::add);
        assertThat(taken.stream().distinct().sorted().toList())
            .isEqualTo(model.keySet().stream().filter(e -> model.get(e) < limit).sorted().toList());
        taken.forEach(model::remove);
        taken.forEach(expired -> expiry.plan(expired, NO_TIME));
        expiry.applyPlanned();
        assertThat(expiry.oldest())
            .isEqualTo(model.values().stream().min(Long::compare).orElse(NO_TIME));
      }
    }
  }

  @Test
  void anEdgeThatComesAndGoesAtOneTimeTakesNoMoreRoom() {
    Expiry expiry = new Expiry();
    for (int i = 0; i < 100_000; i++) {
      expiry.set(EdgeList.key(1, 2), i % 2 == 0 ? NO_TIME : 7);
    }
    assertThat(expiry.estimatedBytes()).isLessThan(2000);
  }
}
