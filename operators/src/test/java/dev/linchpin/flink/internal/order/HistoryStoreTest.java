package dev.linchpin.flink.internal.order;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.internal.spi.batch.OrderColumns;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import dev.linchpin.core.testkit.Seeds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The store beside plain lists, through runs, merges, forgetting and restores. */
class HistoryStoreTest {
  private static final long LIMIT = 30_000;
  private static final long FAR_AHEAD = 10_000_000;

  private final Map<Long, byte[]> stored = new HashMap<>();
  private final HistoryStorage pages =
      new HistoryStorage() {
        @Override
        public byte[] read(long page) {
          return Objects.requireNonNull(stored.get(page));
        }

        @Override
        public void write(long page, byte[] bytes) {
          stored.put(page, bytes);
        }

        @Override
        public void remove(long from, long to) {
          LongStream.range(from, to).forEach(page -> assertThat(stored.remove(page)).isNotNull());
        }
      };

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void findsWhatIsWithinTheLimitAndKeepsLittleElse(int seed) {
    Random random = new Random(Seeds.of("case " + seed));
    boolean keepsPast = seed % 2 == 0;
    int keys = seed <= 2 ? 50 : 20_000;
    HistoryStore store = new HistoryStore(pages);
    Map<HistoryKey, List<HistoryEntry>> added = new HashMap<>();
    for (long now = 1; now <= 5 * LIMIT; now++) {
      HistoryKey key = new HistoryKey(1 + random.nextInt(keys), -1);
      long time =
          now == 100 ? FAR_AHEAD : now - (random.nextInt(9) == 0 ? random.nextInt(5000) : 0);
      HistoryEntry entry =
          new HistoryEntry(key, HistoryEntry.Kind.ADD, time, OrderColumns.numbered(0, now));
      entry.weight = random.nextInt(3);
      entry.window = keepsPast ? now : HistoryEntry.NO_WINDOW;
      store.add(entry);
      added.computeIfAbsent(key, unused -> new ArrayList<>()).add(0, entry);
      if (now % 100 == 0) {
        store.compact(5000L * seed, LIMIT, now);
        store.forget(now - LIMIT, keepsPast, LIMIT, now);
      }
      if (random.nextInt(700) == 0) {
        byte[] header = BinaryWriter.toBytes(store::save);
        assertThat(stored.values().stream().mapToLong(page -> page.length).sum())
            .isEqualTo(store.bytes())
            .isLessThan(3 * LIMIT * 50);
        if (random.nextBoolean()) {
          store = new HistoryStore(pages);
          store.restore(new BinaryReader(header));
        }
      }
      if (random.nextInt(40) == 0) {
        check(store, key, added.get(key), now - random.nextLong(LIMIT), keepsPast);
      }
    }
    added.forEach((key, entries) -> entries.removeIf(entry -> entry.time != FAR_AHEAD));
    for (var entry : added.entrySet()) {
      check(store, entry.getKey(), entry.getValue(), FAR_AHEAD - 1, keepsPast);
    }
  }

  private static void check(
      HistoryStore store, HistoryKey key, List<HistoryEntry> added, long after, boolean keepsPast) {
    List<HistoryEntry> found = new ArrayList<>();
    store.visit(key, new LookupDepth(after, Long.MAX_VALUE), found::add);
    assertThat(brief(found, after, keepsPast)).isEqualTo(brief(added, after, keepsPast));
  }

  /** All that are later than a time, in their order; or only the last in time order. */
  private static List<List<Number>> brief(List<HistoryEntry> entries, long after, boolean all) {
    List<HistoryEntry> later = entries.stream().filter(entry -> entry.time > after).toList();
    return (all
            ? later.stream()
            : HistoryEntry.inTimeOrder(later).stream().skip(Math.max(0, later.size() - 1)))
        .map(entry -> List.<Number>of(entry.time, entry.position, entry.weight))
        .toList();
  }
}
