package dev.linchpin.core.internal.storage.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.option.Option;
import dev.linchpin.core.internal.spi.option.Options;
import dev.linchpin.core.internal.spi.option.Syntax;
import dev.linchpin.core.internal.spi.option.Wording;
import dev.linchpin.core.internal.spi.util.BinaryReader;
import dev.linchpin.core.internal.spi.util.BinaryWriter;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Snapshots, with an option that a later release might add. */
class StoredOptionsTest {
  private static final Option<Integer> LIMIT = new Option<>("some-limit", Syntax.POSITIVE, 9, "");
  private static final List<Option<?>> LATER =
      Stream.concat(GraphOptions.MEANING.stream(), Stream.of(LIMIT)).toList();
  private static final Options DIRECTED =
      new Options(Wording.LIBRARY).with(GraphOptions.DIRECTED, true);

  @Test
  void aNewOptionAtItsDefaultChangesNoByte() {
    assertThat(bytes(DIRECTED.with(LIMIT, 9), LATER))
        .isEqualTo(bytes(DIRECTED, GraphOptions.MEANING))
        .containsExactly(3, 1);
  }

  @Test
  void aSnapshotIsBoundToTheValue() {
    byte[] five = bytes(DIRECTED.with(LIMIT, 5), LATER);
    StoredOptions.requireSame(DIRECTED.with(LIMIT, 5), LATER, new BinaryReader(five));

    assertThatThrownBy(() -> StoredOptions.requireSame(DIRECTED, LATER, new BinaryReader(five)))
        .hasMessage("the snapshot was made with someLimit(5), not someLimit(9)");
    byte[] earlier = bytes(DIRECTED, GraphOptions.MEANING);
    assertThatThrownBy(
            () ->
                StoredOptions.requireSame(
                    DIRECTED.with(LIMIT, 5), LATER, new BinaryReader(earlier)))
        .hasMessage("the snapshot was made with someLimit(9), not someLimit(5)");
  }

  private static byte[] bytes(Options options, List<Option<?>> meaning) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    BinaryWriter out = new BinaryWriter(bytes);
    StoredOptions.write(options, meaning, out);
    out.flush();
    return bytes.toByteArray();
  }
}
