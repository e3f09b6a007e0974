package dev.linchpin.core.internal.spi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.IntervalStream;
import dev.linchpin.core.testkit.Invariants;
import dev.linchpin.core.testkit.MapStore;
import dev.linchpin.core.testkit.OracleCheck;
import dev.linchpin.core.testkit.RandomStream;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A graph that is loaded for some questions answers them as the graph that was saved does. */
class QueryGraphTest {
  private static final Workers WORKERS = new Workers(2);

  private interface Asking {
    Object ask(DynamicGraph graph, String a, String b);
  }

  private static final List<Map.Entry<QueryNeeds, Asking>> QUESTIONS =
      List.of(
          entry(QueryNeeds.of(), DynamicGraph::connected),
          entry(QueryNeeds.of(), DynamicGraph::isBridge),
          entry(QueryNeeds.of(), (graph, a, b) -> graph.isCutVertex(a)),
          entry(
              new QueryNeeds(Set.of(Analysis.COMPONENTS), true),
              (graph, a, b) -> graph.component(a, 3)),
          entry(QueryNeeds.of(Analysis.BICONNECTIVITY), DynamicGraph::separators),
          entry(QueryNeeds.of(Analysis.BICONNECTIVITY), (graph, a, b) -> graph.weakSpots(a, 4)),
          entry(QueryNeeds.of(Analysis.TWO_EDGE), DynamicGraph::twoEdgeConnected),
          entry(QueryNeeds.of(Analysis.SCC), DynamicGraph::sameScc),
          entry(QueryNeeds.of(Analysis.values()), (graph, a, b) -> graph.counts()),
          entry(QueryNeeds.of(), DynamicGraph::path),
          entry(QueryNeeds.of(), (graph, a, b) -> graph.whatIfVertices(List.of(a, b), null, 5)));

  @Property(tries = 75)
  void withAnyOptionsAndAnyLog(@ForAll long seed) throws IOException {
    Random random = new Random(HashCommon.mix(seed));
    Set<Analysis> analyses = EnumSet.of(OracleCheck.anyAnalysis(random));
    Arrays.stream(Analysis.values()).filter(each -> random.nextBoolean()).forEach(analyses::add);
    GraphOptions options =
        Registry.resolve(
            OracleCheck.randomOptions(random, analyses)
                .given()
                .with(GraphOptions.EDGE_IDS, random.nextInt(6) == 0)
                .with(GraphOptions.MAX_DEGREE, OracleCheck.randomLimit(random, 4)));
    IntervalStream held = new IntervalStream(random, options.edgeIds(), random.nextInt(6) == 0);
    RandomStream stream = new RandomStream(random.nextLong(), 60, options.expiry());
    DynamicGraph.Builder builder =
        OracleCheck.builder(options)
            .workers(WORKERS)
            .tuning(new Tuning(Tuning.Rebuild.WHEN_CHEAPER, false, random.nextInt(3) * 6));
    DynamicGraph saved = builder.build();
    for (int left = random.nextInt(12); left > 0; left--) {
      saved.apply(held.of(stream.next()).toBatch());
    }
    byte[] snapshot = OracleCheck.snapshot(saved);
    List<ChangeColumns> log = new ArrayList<>();
    for (int left = random.nextInt(3) * 6; left > 0; left--) {
      log.add(held.of(stream.next()).toBatch().columns());
      saved.apply(new ChangeBatch(log.get(log.size() - 1)));
    }

    DynamicGraph forAll =
        new ManagedGraph(builder.build(), new MapStore())
            .readForQuestions(
                new ByteArrayInputStream(snapshot), 0, log.iterator(), QueryNeeds.ALL);
    Invariants.check(forAll);
    for (Map.Entry<QueryNeeds, Asking> question : QUESTIONS) {
      DynamicGraph forOne =
          new ManagedGraph(builder.build(), new MapStore())
              .readForQuestions(
                  new ByteArrayInputStream(snapshot), 80, log.iterator(), question.getKey());
      for (int i = 0; i < 10; i++) {
        String a = stream.anyVertex();
        String b = stream.anyVertex();
        Object expected = outcome(question.getValue(), saved, a, b);
        assertThat(outcome(question.getValue(), forOne, a, b)).isEqualTo(expected);
        assertThat(outcome(question.getValue(), forAll, a, b)).isEqualTo(expected);
      }
    }
  }

  private static Map.Entry<QueryNeeds, Asking> entry(QueryNeeds reads, Asking asking) {
    return Map.entry(reads, asking);
  }

  private static Object outcome(Asking asking, DynamicGraph graph, String a, String b) {
    try {
      return asking.ask(graph, a, b);
    } catch (IllegalStateException | NoSuchElementException refusal) {
      return refusal.getMessage();
    }
  }
}
