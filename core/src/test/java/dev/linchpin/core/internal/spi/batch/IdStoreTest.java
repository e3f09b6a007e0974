package dev.linchpin.core.internal.spi.batch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphEvent;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class IdStoreTest {
  private static final String UNITS =
      "\0?09a~\u007F\u0080\u00FF\u0100\u07FF\u0800\uD83D\uDE00\uFFFF";
  private static final Comparator<String> DOCUMENTED =
      Comparator.comparing((String id) -> !isLong(id))
          .thenComparing(id -> isLong(id) ? Long.parseLong(id) : 0)
          .thenComparing(Comparator.naturalOrder());

  @Property(tries = 15)
  void anyIdsComeBackAsTheyWereAndInTheDocumentedOrder(@ForAll long seed) {
    Random random = new Random(seed);
    TreeSet<String> ids = new TreeSet<>(DOCUMENTED);
    String prefix = "p".repeat(random.nextInt(3) * random.nextInt(80));
    for (int i = random.nextInt(3000); i >= 0; i--) {
      ids.add(random.nextInt(4) == 0 ? number(random) : prefix + text(random));
    }
    List<String> shuffled = new ArrayList<>(ids);
    Collections.shuffle(shuffled, random);
    ChangeBatch batch = new ChangeBatch();
    shuffled.forEach(batch::addVertex);

    DynamicGraph graph = DynamicGraph.builder().build();
    ChangeBatch stored = new ChangeBatch(ChangeColumns.fromBytes(batch.columns().toBytes()));
    assertThat(assigned(graph, stored)).isEqualTo(List.copyOf(ids));

    batch.clear();
    shuffled.subList(0, shuffled.size() / 2).forEach(batch::removeVertex);
    graph.apply(batch);
    for (int i = 0; i < shuffled.size(); i++) {
      assertThat(graph.contains(shuffled.get(i))).isEqualTo(i >= shuffled.size() / 2);
    }
  }

  @Test
  void anIdMayBeLongerThanAPageAndItsBatchBeUsedAgain() {
    DynamicGraph graph = DynamicGraph.builder().build();
    ChangeBatch batch = new ChangeBatch();
    List<String> huge = List.of("a".repeat(600_000), "b", "\u00E9".repeat(300_000));
    huge.forEach(batch::addVertex);
    assertThat(assigned(graph, batch).equals(huge)).isTrue();

    List<String> many = new ArrayList<>();
    batch.clear();
    for (int i = 100_000; i < 140_000; i++) {
      many.add("id" + i);
      batch.addVertex("id" + i);
    }
    assertThat(assigned(graph, batch).equals(many)).isTrue();
  }

  private static List<String> assigned(DynamicGraph graph, ChangeBatch batch) {
    List<String> vertices = new ArrayList<>();
    graph.apply(
        batch,
        event -> {
          if (event instanceof GraphEvent.Assignment assignment) {
            vertices.add(assignment.vertex());
          }
        });
    return vertices;
  }

  /** Near each power of two, and so at the borders between the ways that numbers are held. */
  private static String number(Random random) {
    long near = (1L << random.nextInt(64)) + random.nextInt(5) - 2;
    return Long.toString(random.nextBoolean() ? near : -near);
  }

  private static String text(Random random) {
    int kinds = random.nextBoolean() ? 5 : UNITS.length();
    StringBuilder text = new StringBuilder();
    for (int left = random.nextInt(20); left > 0; left--) {
      text.append(UNITS.charAt(random.nextInt(kinds)));
    }
    return text.toString();
  }

  private static boolean isLong(String id) {
    return id.matches("0|-?[1-9][0-9]*") && new BigInteger(id).bitLength() < Long.SIZE;
  }
}
