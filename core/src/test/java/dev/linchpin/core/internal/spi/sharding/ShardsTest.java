package dev.linchpin.core.internal.spi.sharding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.Summary;
import dev.linchpin.core.internal.spi.batch.IdStore;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Wording;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.IntervalStream;
import dev.linchpin.core.testkit.Oracle;
import dev.linchpin.core.testkit.OracleCheck;
import dev.linchpin.core.testkit.RandomStream;
import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.core.testkit.SpillingGraph;
import dev.linchpin.core.testkit.StreamWindow;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShardsTest {
  private static final List<Workers> POOLS = List.of(new Workers(1), new Workers(4));

  /**
   * A third of the streams begin with no shards, and half of those have spilled components by then.
   */
  @Property(tries = 40)
  void theTopHasTheOraclesEventsAndEachCertificateItsShardsResults(@ForAll long seed)
      throws IOException {
    Random random = new Random(HashCommon.mix(seed));
    Set<Analysis> analyses = EnumSet.of(OracleCheck.anyAnalysis(random));
    Arrays.stream(Analysis.values()).filter(each -> random.nextInt(3) == 0).forEach(analyses::add);
    GraphOptions options = OracleCheck.randomOptions(random, analyses);
    boolean threaded = random.nextInt(4) == 0;
    Tuning.Rebuild[] rebuilds = Tuning.Rebuild.values();
    ShardedGraph sharded =
        new ShardedGraph(
            options,
            List.of(1, 1, 2, 3, 3, 4, 6, 10).get(random.nextInt(8)),
            new Tuning(rebuilds[random.nextInt(5) % rebuilds.length], threaded),
            POOLS.get(threaded ? 1 : 0),
            random);
    IntervalStream held = new IntervalStream(random, /* edgeIds= */ false, random.nextInt(4) == 0);
    RandomStream stream = new RandomStream(random.nextLong(), 40, options.expiry());
    Oracle oracle = new Oracle(options);

    if (random.nextInt(3) == 0) {
      DynamicGraph.Builder builder =
          OracleCheck.builder(options).tuning(new Tuning(Tuning.Rebuild.WHEN_CHEAPER, false));
      SpillingGraph cold = random.nextBoolean() ? new SpillingGraph(builder, seed) : null;
      DynamicGraph unsharded = builder.build();
      for (int number = 0; number < 15; number++) {
        StreamWindow window = held.of(stream.next());
        ChangeBatch batch = window.toBatch();
        unsharded = cold == null ? unsharded : cold.before(batch.columns(), false);
        unsharded.apply(batch);
        oracle.apply(window);
        sharded.note(window);
      }
      sharded.takeOver(unsharded);
    }
    for (int number = 1; number <= 30; number++) {
      StreamWindow window = held.of(stream.next());
      assertThat(sharded.apply(window))
          .as("seed %d, window %d", seed, number)
          .isEqualTo(oracle.apply(window));
      Summary wanted = oracle.truth().summary;
      assertThat(sharded.edges).isEqualTo(wanted.edges());
      assertThat(sharded.top.summary().vertices()).isEqualTo(wanted.vertices());
      oracle.model().requireListedBy(sharded.shardGraphs());
    }
  }

  @Test
  void aDenseShardKeepsAFewLinksAVertexHoweverLongItChurns() {
    int vertices = 500;
    Random random = Seeds.random();
    ShardGraph shard = new ShardGraph(new Options(Wording.LIBRARY), new Workers(1), Tuning.DEFAULT);
    shard.begin();
    DynamicGraph top = DynamicGraph.builder().build();
    for (int window = 0; window < 1000; window++) {
      ChangeBatch batch = new ChangeBatch();
      for (int i = 0; i < 200; i++) {
        batch.add(random.nextInt(vertices), random.nextInt(vertices));
        batch.remove(random.nextInt(vertices), random.nextInt(vertices));
        batch.remove(random.nextInt(vertices), random.nextInt(vertices));
      }
      shard.apply(batch.columns(), event -> {});
      top.apply(new ChangeBatch(shard.passed()));
      assertThat(top.summary().edges()).isLessThan(3L * vertices);
    }
    assertThat(shard.summary().edges()).isGreaterThan(60L * vertices);
    assertThat(top.summary().blocks()).isOne();
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "3, 0.67", "4, 0.75", "6, 0.5", "8, 0.6", "10, 0.4", "15, 0.34"})
  void shardsHaveEqualSharesOfTheLinksAndOnlySomeOfTheVertices(int shards, double share) {
    ShardLayout layout = new ShardLayout(shards);
    IdStore ids = new IdStore();
    int[] links = new int[shards];
    int[] vertices = new int[shards];
    int count = 2000;
    for (int u = 0; u < count; u++) {
      BitSet own = new BitSet();
      layout.shardsOf(ids, u).forEach(own::set);
      own.stream().forEach(shard -> vertices[shard]++);
      BitSet used = new BitSet();
      for (int v = 0; v < count; v++) {
        used.set(layout.homeOf(ids, u, v));
        links[layout.homeOf(ids, v, u)]++;
      }
      assertThat(used).isEqualTo(own);
    }
    assertThat(Arrays.stream(links).max().orElseThrow())
        .isLessThan((int) (1.4 * count * count / shards));
    assertThat(Arrays.stream(vertices).max().orElseThrow()).isLessThan((int) (1.2 * share * count));
  }
}
