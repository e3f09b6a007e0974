package dev.linchpin.job.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RowSorterTest {
  @TempDir Path folder;

  @Test
  void mergesMoreRunsThanItOpensAtOnceInTheOrderOfIds() throws Exception {
    List<List<String>> sorted = new ArrayList<>();
    Stream.concat(
            IntStream.range(-500, 500).mapToObj(Integer::toString),
            Stream.of("'", "(", "007", "=1", "A", "a\nb", "zoë"))
        .forEach(id -> sorted.add(List.of("g", "1", Spreadsheet.safe(id), "any")));
    RowSorter sorter = new RowSorter(folder, 1);
    for (int run = 299; run >= 0; run--) {
      for (int row = run; row < sorted.size(); row += 300) {
        sorter.add(sorted.get(row));
      }
      sorter.endRun();
    }

    List<List<String>> merged = new ArrayList<>();
    sorter.drain(merged::add);
    assertThat(merged).isEqualTo(sorted);
    assertThat(folder).isEmptyDirectory();
  }
}
