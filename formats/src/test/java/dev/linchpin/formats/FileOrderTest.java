package dev.linchpin.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.formats.container.FileListing;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileOrderTest {
  @ParameterizedTest
  @CsvSource({
    "links-9.csv, links-10.csv",
    "links-0.csv, links-1.csv",
    "links-009.csv, links-10.csv",
    "links-01.csv, links-1.csv",
    "2026-9-30.csv, 2026-10-1.csv",
    "month=9/day=30/a.csv, month=10/day=1/a.csv",
    "2026-01-01-thu.csv, 2026-01-02-fri.csv",
    "20260101-a3f.csv, 20260102-9bc.csv",
    "a-2.csv, b-1.csv"
  })
  void namesAreComparedFromTheLeftAndNumbersByValue(String earlier, String later) throws Exception {
    Map<String, String> files = Map.of(later, later, earlier, earlier);
    assertThat(FileListing.ofFolder("in", files, name -> null, name -> {}))
        .containsExactly(earlier, later);
  }
}
