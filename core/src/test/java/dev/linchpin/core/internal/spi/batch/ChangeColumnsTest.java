package dev.linchpin.core.internal.spi.batch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Op;
import dev.linchpin.core.testkit.Seeds;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ChangeColumnsTest {
  @Test
  void appendsARangeAsItWouldEachRow() {
    Random random = Seeds.random();
    for (int trial = 0; trial < 2000; trial++) {
      ChangeColumns byRange = new ChangeColumns();
      ChangeColumns byRow = new ChangeColumns();
      for (int piece = 0; piece < 3; piece++) {
        ChangeColumns from = mostlyBare(random);
        int start = random.nextInt(from.size());
        int end = random.nextInt(start, from.size() + 1);
        byRange.append(from, start, end);
        for (int row = start; row < end; row++) {
          byRow.append(from, row);
        }
      }
      assertThat(byRange.toBytes()).as("trial %d", trial).isEqualTo(byRow.toBytes());
    }
  }

  private static ChangeColumns mostlyBare(Random random) {
    ChangeColumns changes = new ChangeColumns();
    for (int row = 0; row < 8; row++) {
      changes.append(
          List.of(Op.values()).get(random.nextInt(Op.values().length)),
          random.nextInt(50) == 0 ? "a" : Long.toString(random.nextLong()),
          random.nextInt(50) == 0 ? "b" : Long.toString(random.nextLong()),
          random.nextInt(50) == 0 ? 2.5 : 1,
          random.nextInt(50) == 0 ? 7 : ChangeColumns.NO_TIME);
    }
    return changes;
  }
}
