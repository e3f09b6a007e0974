package dev.linchpin.core.internal.filter;

import static dev.linchpin.core.Analysis.BICONNECTIVITY;
import static dev.linchpin.core.Analysis.COMPONENTS;
import static dev.linchpin.core.Analysis.FOREST;
import static dev.linchpin.core.Op.ADD;
import static dev.linchpin.core.Op.ADD_VERTEX;
import static dev.linchpin.core.Op.REMOVE;
import static dev.linchpin.core.Op.REMOVE_VERTEX;
import static dev.linchpin.core.internal.spi.batch.ChangeColumns.NO_TIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.testkit.OracleCheck;
import dev.linchpin.core.testkit.StreamWindow;
import dev.linchpin.core.testkit.StreamWindow.Change;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class EdgeReferencesTest {
  // Snapshots with edge references, as first written. They must open in every later release.
  private static final String WITH_IDS =
      "4c5047020a1a03010161010162000601014002000102bfe003010000000301016100010162000006"
          + "0003000140000102633101140001c02800000e01280102bfe003000102633300e9f1a9f10a";
  private static final String WITH_INTERVALS =
      "4c5047020a0a03010161010162010163010140030000000003010161000101620001016301180200"
          + "014001120001060001c0280002010687c9938504";

  @Property(tries = 75)
  void idsAndIntervalsGiveTheEventsOfThePlainModel(@ForAll long seed) {
    Analysis[] analyses =
        switch (Math.floorMod(seed, 3)) {
          case 0 -> new Analysis[] {COMPONENTS, BICONNECTIVITY};
          case 1 -> new Analysis[] {BICONNECTIVITY, FOREST};
          default -> Analysis.values();
        };
    new OracleCheck(seed, analyses).oftenHeld().size(12, 30).run();
  }

  @Property(tries = 40)
  void countedRowsGiveTheEventsOfThePlainModel(@ForAll long seed) {
    Analysis[] analyses =
        seed % 2 == 0 ? new Analysis[] {COMPONENTS, BICONNECTIVITY} : Analysis.values();
    new OracleCheck(seed, analyses).ofRows().size(14, 30).run();
  }

  @Test
  void aRepeatedRemovalLeavesTheOtherCircuit() {
    DynamicGraph graph = DynamicGraph.builder().edgeIds(true).parallelEdges(true).build();
    graph.apply(new ChangeBatch().putEdge("c1", "north", "south").putEdge("c2", "south", "north"));
    assertThat(graph.isBridge("north", "south")).isFalse();
    graph.apply(
        new ChangeBatch().removeEdge("c1").removeEdge("c1").putEdge("c2", "north", "south"));
    assertThat(graph.isBridge("north", "south")).isTrue();
    graph.apply(new ChangeBatch().putEdge("c2", "north", "west"));
    assertThat(graph.connected("north", "south")).isFalse();
    assertThat(graph.connected("north", "west")).isTrue();
  }

  @Test
  void aBatchOfTheWrongKindIsRefusedWhole() {
    DynamicGraph withIds = DynamicGraph.builder().edgeIds(true).build();
    assertThatIllegalStateException()
        .isThrownBy(() -> withIds.apply(new ChangeBatch().putEdge("c", "a", "b").remove("a", "b")))
        .withMessage("change 1 has no edge id, but the graph was built with edgeIds(true)");
    assertThat(withIds.summary().vertices()).isZero();
    assertThatIllegalStateException()
        .isThrownBy(() -> DynamicGraph.builder().build().apply(new ChangeBatch().removeEdge("c")))
        .withMessageContaining("edgeIds(false)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> restore(DynamicGraph.builder(), OracleCheck.snapshot(withIds)))
        .withMessageContaining("edgeIds(true)");
  }

  @Test
  void anEdgeThatComesBackWithALaterTimeEndsNoIntervalEarly() {
    DynamicGraph graph = DynamicGraph.builder().build();
    graph.apply(
        batch(
            new Change(ADD_VERTEX, "a", "a", 1, 1, null, 5),
            new Change(ADD, "x", "y", 1, 2, null, 15),
            new Change(ADD, "a", "b", 1, 20)));
    graph.apply(
        batch(
            new Change(REMOVE_VERTEX, "a", "a", 1, 5, null, 5), new Change(ADD, "a", "b", 1, 20)));
    assertThat(graph.connected("x", "y")).isTrue();
    graph.apply(batch(new Change(REMOVE, "x", "y", 1, 15, null, 15)));
    assertThat(graph.connected("x", "y")).isFalse();
  }

  @Test
  void aVertexWhoseIntervalsTouchKeepsItsEdges() {
    DynamicGraph graph = DynamicGraph.builder().build();
    graph.apply(
        batch(
            new Change(ADD_VERTEX, "a", "a", 1, 1, null, 5),
            new Change(ADD, "a", "b", 1, 2),
            new Change(REMOVE_VERTEX, "a", "a", 1, 5, null, 5),
            new Change(ADD_VERTEX, "a", "a", 1, 5, null, 9)));
    assertThat(graph.connected("a", "b")).isTrue();
    graph.apply(batch(new Change(REMOVE_VERTEX, "a", "a", 1, 9, null, 9)));
    assertThat(graph.contains("a")).isFalse();
  }

  @Test
  void aGraphWhoseIntervalsAreOverIsPlainAgain() {
    DynamicGraph withIntervals = DynamicGraph.builder().build();
    withIntervals.apply(batch(new Change(ADD, "a", "b", 1, 1, null, 5)));
    withIntervals.apply(batch(new Change(REMOVE, "a", "b", 1, 5, null, 5)));
    DynamicGraph plain = DynamicGraph.builder().build();
    plain.apply(new ChangeBatch().add("a", "b"));
    plain.apply(new ChangeBatch().remove("a", "b"));
    assertThat(OracleCheck.snapshot(withIntervals)).isEqualTo(OracleCheck.snapshot(plain));
  }

  @Test
  void removalsFromAnEdgeWithManyIntervalsTakeLogarithmicWork() {
    int intervals = 4096;
    DynamicGraph graph = DynamicGraph.builder().analyses(FOREST).parallelEdges(true).build();
    Random random = new Random(1);
    for (int n = 0; n < intervals; n++) {
      int rank = n * 7919 % intervals;
      graph.apply(batch(new Change(ADD, "a", "b", intervals - rank, 1, null, 10 + rank)));
    }
    // The longest are the lightest, and each interval that is added here is the longest.
    for (int gone = 1; gone < intervals; gone++) {
      Change removal = new Change(REMOVE, "a", "b", 1, 2);
      Change longest = new Change(ADD, "a", "b", 0, 2, null, 10 + intervals);
      graph.apply(random.nextBoolean() ? batch(removal) : batch(removal, longest, removal));
      assertThat(graph.summary().forestWeight()).isEqualTo(gone + 1);
    }
    assertThat(graph.spiller().heap().resolver().work()).isLessThan(64L * intervals);
  }

  @Test
  void aWindowInWhichNoIntervalEndsMayBeInAnyOrder() {
    DynamicGraph graph = DynamicGraph.builder().build();
    graph.apply(batch(new Change(ADD, "a", "b", 1, 1, null, 5), new Change(ADD, "b", "c", 1, 9)));
    assertThat(graph.connected("a", "c")).isTrue();
  }

  @Test
  void storedIdsOpen() throws IOException {
    // c1 joins a and b at weight 2 and time 10, 7 at weight 5 and time 20; c3 joins b and 3.
    DynamicGraph graph = restore(stored().edgeIds(true), HexFormat.of().parseHex(WITH_IDS));
    assertThat(graph.summary().forestWeight()).isEqualTo(3);
    graph.apply(new ChangeBatch().expireBefore(15));
    assertThat(graph.summary().forestWeight()).isEqualTo(6);
    graph.apply(new ChangeBatch().removeEdge("7").removeEdge("c3"));
    assertThat(graph.summary().edges()).isZero();
  }

  @Test
  void storedIntervalsOpen() throws IOException {
    // Two lasting copies join a and b at weight 5, and one until 9 at weight 2; c lasts until 12.
    DynamicGraph graph = restore(stored(), HexFormat.of().parseHex(WITH_INTERVALS));
    assertThat(graph.summary().forestWeight()).isEqualTo(2);
    graph.apply(
        batch(
            new Change(REMOVE, "a", "b", 1, 9, null, 9),
            new Change(REMOVE, "a", "b", 1, 10),
            new Change(REMOVE_VERTEX, "c", "c", 1, 12, null, 12)));
    assertThat(graph.summary().forestWeight()).isEqualTo(5);
    assertThat(graph.isBridge("a", "b")).isTrue();
    assertThat(graph.contains("c")).isFalse();
  }

  @Test
  void everyFlippedBitIsFound() {
    for (String stored : List.of(WITH_IDS, WITH_INTERVALS)) {
      for (int bit = 6 * Byte.SIZE; bit < 4 * stored.length(); bit++) {
        byte[] flipped = HexFormat.of().parseHex(stored);
        flipped[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
        assertThatIOException()
            .isThrownBy(() -> restore(stored().edgeIds(stored.equals(WITH_IDS)), flipped))
            .withMessageContaining("damaged");
      }
    }
  }

  private static DynamicGraph.Builder stored() {
    return DynamicGraph.builder().analyses(BICONNECTIVITY, FOREST).parallelEdges(true).expiry(true);
  }

  private static ChangeBatch batch(Change... changes) {
    return new StreamWindow(List.of(changes), NO_TIME).toBatch();
  }

  private static DynamicGraph restore(DynamicGraph.Builder builder, byte[] bytes)
      throws IOException {
    return builder.restore(new ByteArrayInputStream(bytes));
  }
}
