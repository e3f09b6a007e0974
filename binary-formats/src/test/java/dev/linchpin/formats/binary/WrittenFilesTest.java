package dev.linchpin.formats.binary;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.formats.Inputs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One table as pandas, fastparquet, fastavro and Spark write it: see {@code write.py}. */
class WrittenFilesTest {
  static List<Path> files() throws IOException {
    return Inputs.list(Path.of("src/test/resources/written")).stream()
        .filter(file -> !file.endsWith("write.py"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("files")
  void readsEveryRow(Path file) throws IOException {
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      String weight = i % 7 == 0 || i % 5 == 0 || i == 8 ? "" : "*" + i / 8.0;
      expected.add(
          (i % 7 == 0 ? "-" : "+")
              + i * i
              + ">p\u00e9"
              + i % 50
              + weight
              + "@"
              + (1_700_000_000_000L + 1001L * i));
    }
    assertThat(ReadResult.from(file, "timed").changes).isEqualTo(expected);

    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      Files.copy(file, out);
    }
    assertThat(ReadResult.from(packed.toByteArray(), "timed").changes).isEqualTo(expected);
  }
}
