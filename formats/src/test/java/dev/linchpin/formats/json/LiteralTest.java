package dev.linchpin.formats.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class LiteralTest {
  @Test
  void seesAChangeToAnyOfItsBytesAndToNoOther() {
    byte[] text = new byte[28];
    new Random(1).nextBytes(text);
    for (int from = 0; from <= text.length; from++) {
      for (int to = from; to <= text.length; to++) {
        Literal literal = new Literal(text, from, to);
        for (int changed = 0; changed < text.length; changed++) {
          byte[] other = text.clone();
          other[changed]++;
          assertThat(literal.isAt(other, from))
              .as("%d to %d, changed at %d", from, to, changed)
              .isEqualTo(changed < from || changed >= to);
        }
      }
    }
  }
}
