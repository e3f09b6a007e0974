package dev.linchpin.core.internal.adjacency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.internal.spi.util.SizeLimitError;
import dev.linchpin.core.internal.util.Scratch;
import dev.linchpin.core.internal.util.SizeLimits;
import org.junit.jupiter.api.Test;

/** Each array is refused before anything is allocated, so these need no heap. */
class ArrayLimitsTest {
  @Test
  void rowsAndListsThatNoArrayCanHoldAreRefusedByName() {
    assertThatThrownBy(() -> new Adjacency(false).grow(540_000_000))
        .isInstanceOf(SizeLimitError.class)
        .hasMessageContaining("200,000,000 vertices and 400,000,000 edges");
    assertThatThrownBy(() -> new EdgeList(false).reserve(1_100_000_000))
        .isInstanceOf(SizeLimitError.class);
  }

  @Test
  void theStatedLimitsFitTheWidestArrays() {
    int capacity = Scratch.larger(SizeLimits.VERTICES - 1, SizeLimits.VERTICES);
    assertThat(SizeLimits.length(8, capacity + 1L)).isGreaterThan(8 * SizeLimits.VERTICES);
    // The table of times has two words a slot, and is at most three quarters full.
    assertThat(SizeLimits.EDGES).isLessThan((1 << 30) / 8 * 3);
  }
}
