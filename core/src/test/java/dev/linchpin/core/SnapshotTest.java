package dev.linchpin.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Wording;
import dev.linchpin.core.internal.spi.registry.Registry;
import dev.linchpin.core.internal.storage.snapshot.Section;
import dev.linchpin.core.internal.storage.snapshot.SnapshotReader;
import dev.linchpin.core.internal.storage.snapshot.SnapshotWriter;
import dev.linchpin.core.testkit.OracleCheck;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Faults and formats. That a restored graph goes on alike is part of every {@link OracleCheck}. */
class SnapshotTest {
  // What release 0.1.0 wrote for sample(). It must open in every later release.
  private static final String FORMAT_1 =
      "4c504701030a05000200040006000701037a6feb01020101011402"
          + "01000102010128010302000000020402010101020101acf49eb207";

  @Test
  void format1Opens() throws IOException {
    DynamicGraph graph = restore(options(), HexFormat.of().parseHex(FORMAT_1));
    assertThat(graph.counts().values()).containsExactly(5, 4L, 2, 4, 1, 0, 1);
    assertThat(graph.component("zoë", 0).id()).isEqualTo(2);
    graph.apply(new ChangeBatch().remove(3, -4).addVertex("new").expireBefore(15));
    assertThat(graph.summary().bridges()).isEqualTo(3);
    assertThat(graph.component("new", 0).id()).isEqualTo(3);
  }

  @Test
  void anOptionThatContradictsTheSnapshotIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> restore(options().directed(true), sample()))
        .withMessage("the snapshot was made with directed(false), not directed(true)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> restore(options().analyses(Analysis.COMPONENTS), sample()))
        .withMessageContaining("analyses(components, biconnectivity), not analyses(components)");
  }

  @Test
  void aNewerFormatIsRefused() {
    byte[] bytes = sample();
    bytes[3] = 4;
    assertThatIOException()
        .isThrownBy(() -> restore(options(), bytes))
        .withMessageContaining("format 4");
  }

  @Test
  void aSectionThatIsNotReadIsSkippedAndStillChecked() throws IOException {
    GraphOptions options = Registry.resolve(new Options(Wording.LIBRARY));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    SnapshotWriter.write(
        out,
        options,
        sections -> {
          sections.add(Section.GRAPH, each -> each.writeText("x".repeat(20_000)));
          sections.add(Section.SENT_LINKS, each -> each.writeText("last"));
        });
    Consumer<SnapshotReader> last =
        sections -> {
          assertThat(sections.find(Section.IDS)).isNull();
          assertThat(sections.get(Section.SENT_LINKS).readText()).isEqualTo("last");
        };
    byte[] bytes = out.toByteArray();
    SnapshotReader.read(new ByteArrayInputStream(bytes), options, false, last);
    bytes[10_000]++;
    assertThatIOException()
        .isThrownBy(
            () -> SnapshotReader.read(new ByteArrayInputStream(bytes), options, false, last))
        .withMessageContaining("checksum");
  }

  @Test
  void everyCutAndEveryFlippedBitIsFound() {
    byte[] whole = sample();
    int header = 8;
    for (int at = header; at < whole.length; at++) {
      assertDamaged(Arrays.copyOf(whole, at));
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        byte[] flipped = whole.clone();
        flipped[at] ^= (byte) (1 << bit);
        assertDamaged(flipped);
      }
    }
  }

  private static void assertDamaged(byte[] bytes) {
    assertThatIOException()
        .isThrownBy(() -> restore(options(), bytes))
        .withMessageContaining("damaged");
  }

  private static DynamicGraph.Builder options() {
    return DynamicGraph.builder().parallelEdges(true).expiry(true);
  }

  private static byte[] sample() {
    DynamicGraph graph = options().build();
    graph.apply(
        new ChangeBatch().add(1, 2, 1, 10).add(2, 3, 1, 20).add(3, 1).add(3, -4).add(-4, 3));
    graph.apply(new ChangeBatch().addVertex("zoë"));
    return OracleCheck.snapshot(graph);
  }

  private static DynamicGraph restore(DynamicGraph.Builder builder, byte[] bytes)
      throws IOException {
    return builder.restore(new ByteArrayInputStream(bytes));
  }
}
