package dev.linchpin.job.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowSorterTest {
  @TempDir Path folder;

  /** The smallest buffer makes more runs than are merged at once. */
  @ParameterizedTest
  @CsvSource({"1000, 300, 600", "100000, 3, 10", "10000000, 0, 0"})
  void sortsInTheOrderOfIdsAndSpillsWhatOutgrowsItsBuffer(int bytes, int fewestRuns, int mostRuns)
      throws Exception {
    List<Object[]> rows = new ArrayList<>();
    Stream.concat(
            IntStream.range(-500, 500).mapToObj(Integer::toString),
            Stream.of("'", "(", "007", "9223372036854775808", "=1", "A", "a\nb", "zoë"))
        .forEach(
            id -> {
              rows.add(new Object[] {id, -0.1, null});
              rows.add(new Object[] {id, 2.0, Long.MAX_VALUE});
              rows.add(new Object[] {id, 2.0, null});
              rows.add(new Object[] {id, 2.0, null});
            });
    List<String> expected = rows.stream().map(Arrays::toString).toList();
    Collections.shuffle(rows, new Random(bytes));
    RowSorter sorter = new RowSorter(folder, bytes);
    for (Object[] row : rows) {
      sorter.add(row);
    }
    assertThat(folder.toFile().list().length).isBetween(fewestRuns, mostRuns);

    List<String> sorted = new ArrayList<>();
    sorter.drain(row -> sorted.add(Arrays.toString(row)));
    assertThat(sorted).isEqualTo(expected);
    assertThat(folder).isEmptyDirectory();
    sorter.drain(row -> sorted.clear());
    assertThat(sorted).as("the next graph gets none of its rows").isNotEmpty();
  }
}
