package dev.linchpin.core.internal.algorithm.msf;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ExactSumTest {
  @Property(tries = 300)
  void isTheDecimalSumRoundedOnce(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int lowest = random.nextBoolean() ? -1080 : random.nextInt(-1080, 900);
    int spread = random.nextInt(1, 120);
    ExactSum sum = new ExactSum();
    BigDecimal expected = BigDecimal.ZERO;
    for (int i = 0; i < 20; i++) {
      double term = Math.scalb(random.nextDouble(-1, 1), lowest + random.nextInt(spread));
      sum.add(term);
      expected = expected.add(new BigDecimal(term));
      assertThat(sum.value()).isEqualTo(Double.parseDouble(expected.toString()));
    }
  }

  @Test
  void tiesGoToEvenUnlessAnyLowerBitIsSet() {
    assertThat(sumOf(0x1p53, 1)).isEqualTo(0x1p53);
    assertThat(sumOf(0x1p53, 1, Double.MIN_VALUE)).isEqualTo(0x1p53 + 2);
  }

  @Test
  void anOverflowSaturatesAndLosesNothing() {
    double most = Double.MAX_VALUE;
    assertThat(sumOf(most, most)).isEqualTo(most);
    assertThat(sumOf(-most, -most)).isEqualTo(-most);
    assertThat(sumOf(most, 0.1, most, -most, -most)).isEqualTo(0.1);
  }

  @Test
  void zeroHasNoSign() {
    assertThat(Double.toString(sumOf(-0.5, 0.5, -0.0))).isEqualTo("0.0");
  }

  private static double sumOf(double... terms) {
    ExactSum sum = new ExactSum();
    for (double term : terms) {
      sum.add(term);
    }
    return sum.value();
  }
}
