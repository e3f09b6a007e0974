package dev.linchpin.formats.binary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.reading.InputException;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Typed columns that are easy to misread. */
class TypedCasesTest {
  private static final Path CASES = Path.of("src/test/resources/cases");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"double-ids.parquet", "int-and-double/part-1.parquet"})
  void aDoubleThatCannotHoldEveryIdStopsTheRun(String file) {
    assertThatThrownBy(() -> ReadResult.from(CASES.resolve(file), ""))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("rounded", "--keep-ids '*'");
  }

  @Test
  void aWholeDoubleThatIsKeptIsItsDigits() throws IOException {
    for (Path part : Inputs.list(CASES.resolve("int-and-double"))) {
      ReadResult taken = ReadResult.from(Inputs.open(part, ReadResult.options("keep-ids:*")));
      assertThat(taken.clean()).endsWith(">1152921504606846976");
    }
  }

  @Test
  void aFloatHoldsFarFewer() throws Exception {
    Path file = write("select 'a' src, 16777218::float dst");
    assertThatThrownBy(() -> ReadResult.from(file, "")).hasMessageContaining("rounded");
  }

  @ParameterizedTest
  @ValueSource(strings = {"where:valid_to=", "where:valid_to=9999-12-31"})
  void theLastDateMeansNever(String condition) throws IOException {
    assertThat(ReadResult.from(CASES.resolve("far-timestamp.parquet"), condition).clean())
        .isEqualTo("+a>b");
  }

  @Test
  void columnsWithNoRoleAreReadIfTheyMaySayNoLink() throws Exception {
    Path marked =
        write("select 1 src, 2 dst, d _fivetran_deleted from (values (false), (true)) t(d)");
    assertThat(ReadResult.from(marked, "").clean()).isEqualTo("+1>2 -1>2");
    Path inactive = write("select 1 src, 2 dst, false is_active");
    assertThatThrownBy(() -> ReadResult.from(inactive, ""))
        .hasMessageContaining("--ignore-columns is_active");
  }

  private Path write(String query) throws Exception {
    return Writers.parquet(folder.resolve("rows.parquet"), query, "");
  }
}
