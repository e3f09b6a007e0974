package dev.linchpin.connectors.file.applied;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SnapshotOrderTest {
  @ParameterizedTest
  @CsvSource({
    "links-9.csv, links-10.csv",
    "links-0.csv, links-1.csv",
    "links-009.csv, links-10.csv",
    "2026-9-30.csv, 2026-10-1.csv",
    "2026-01-01-thu.csv, 2026-01-02-fri.csv",
    "20260101-a3f.csv, 20260102-9bc.csv",
    "a-2.csv, b-1.csv"
  })
  void namesAreComparedFromTheLeftAndNumbersByValue(String earlier, String later) {
    assertThat(SnapshotOrder.BY_NAME.compare(earlier, later)).isNegative();
  }
}
