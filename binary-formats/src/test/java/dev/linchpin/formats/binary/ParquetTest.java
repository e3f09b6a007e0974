package dev.linchpin.formats.binary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.reading.UnavailableException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParquetTest {
  @TempDir Path folder;

  private Path write(String query, String options) throws Exception {
    return Writers.parquet(folder.resolve("edges.parquet"), query, options);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          7::TINYINT | 7
          4294967295::UINTEGER | 4294967295
          18446744073709551615::UBIGINT | 18446744073709551615
          7.0::DOUBLE | 7
          0.1::FLOAT | 0.1
          7.50::DECIMAL(5,2) | 7.5
          -700::DECIMAL(18,0) | -700
          123456789012345678901234567890::DECIMAL(38,2) | 123456789012345678901234567890
          '123e4567-e89b-12d3-a456-426614174000'::UUID | 123e4567-e89b-12d3-a456-426614174000
          'ana'::ENUM('ana') | ana
          'ana'::BLOB | ana
          '\\x00\\xFF'::BLOB | 0x00ff
          DATE '2024-03-15' | 2024-03-15
          TIMESTAMP '2024-03-15 12:00:00.000001' | 2024-03-15T12:00:00.000001Z
          """)
  void aValueOfAnyTypeIsAnId(String value, String id) throws Exception {
    assertThat(
            ReadResult.from(write("SELECT %s AS source, 'b' AS target".formatted(value), ""), "")
                .clean())
        .isEqualTo("+" + id + ">b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"DATE", "TIMESTAMP", "TIMESTAMP_MS", "TIMESTAMP_NS", "TIMESTAMPTZ"})
  void aTimeIsReadInItsOwnUnitAndInfinityIsNever(String type) throws Exception {
    String query =
        "SELECT 1 AS src, 2 AS dst, '1970-01-02 00:00:00+00'::%1$s AS since, 'infinity'::%1$s AS until";
    assertThat(
            ReadResult.from(write(query.formatted(type), ""), "timed where:since<1971-01-01")
                .clean())
        .isEqualTo("+1>2@86400000");
  }

  @Test
  void aFloatPassesTheConditionThatItWasWrittenFor() throws Exception {
    Path file = write("SELECT 1 AS src, 2 AS dst, 0.9::FLOAT AS weight", "");
    assertThat(ReadResult.from(file, "where:weight>=0.9").clean()).isEqualTo("+1>2*0.9");
  }

  @Test
  void theFoldersOfAPartitionedTableAreItsColumns() throws Exception {
    Path table =
        Writers.parquet(
            folder.resolve("table"),
            "FROM (VALUES (1, 2, 'S\u00e3o Paulo/SP', 'add'), (3, 4, 'Oslo', 'remove'), (5, 6, NULL, 'add')) t(src, dst, graph, op)",
            ", PARTITION_BY (graph, op)");
    Files.createFile(table.resolve("_SUCCESS"));
    List<String> changes = new ArrayList<>();
    for (Path file : Inputs.list(table)) {
      changes.add(ReadResult.from(file, "").clean());
    }
    assertThat(changes).containsExactlyInAnyOrder("+1>2/S\u00e3o Paulo/SP", "-3>4/Oslo", "+5>6");

    Files.createFile(Files.createDirectory(table.resolve("_delta_log")).resolve("0.json"));
    assertThatThrownBy(() -> Inputs.list(table)).hasMessageContaining("Delta");
  }

  @Test
  void readsOnlyTheColumnsInUse() throws Exception {
    byte[] bytes =
        Files.readAllBytes(
            write(
                "SELECT md5(i::TEXT) AS note, i % 9 AS src, md5(note) AS more, 1 AS dst FROM range(50000) t(i)",
                ""));
    long[] read = {0};
    SeekableByteChannel counted =
        new SeekableInMemoryByteChannel(bytes) {
          @Override
          public int read(ByteBuffer into) throws IOException {
            int count = super.read(into);
            read[0] += count;
            return count;
          }
        };
    ReadResult taken =
        ReadResult.from(
            Inputs.open(
                "in", new ByteArrayInputStream(bytes), () -> counted, ReadResult.options("")));
    assertThat(taken.changes).hasSize(50_000);
    assertThat(read[0]).isLessThan(bytes.length / 50);
  }

  @Test
  void aStoreThatFailsOnceFailsTheReadingWhereverItIs() throws Exception {
    byte[] bytes = Files.readAllBytes(write("SELECT i AS src, 1 AS dst FROM range(9) t(i)", ""));
    for (int failing = 0; ; failing++) {
      int[] readsLeft = {failing};
      SeekableByteChannel store =
          new SeekableInMemoryByteChannel(bytes) {
            @Override
            public int read(ByteBuffer into) throws IOException {
              if (readsLeft[0]-- == 0) {
                throw new UnavailableException("in", "reset");
              }
              return super.read(into);
            }
          };
      Throwable thrown =
          catchThrowable(
              () ->
                  ReadResult.from(
                      Inputs.open(
                          "in",
                          new ByteArrayInputStream(bytes),
                          () -> store,
                          ReadResult.options(""))));
      if (readsLeft[0] >= 0) {
        assertThat(failing).isGreaterThan(2);
        return;
      }
      assertThat(thrown).as("after %d reads", failing).isInstanceOf(UnavailableException.class);
    }
  }

  @Test
  @Tag("long")
  void readsMoreThanTheHeapHolds() throws Exception {
    Path file =
        write(
            "SELECT repeat('x', 100) || i AS src, 1 AS dst, i AS n FROM range(3000000) t(i)",
            ", COMPRESSION zstd");
    ReadResult taken = ReadResult.from(file, "where:n>=2999999");
    assertThat(taken.skipped).isEqualTo(2_999_999);
    assertThat(taken.clean()).endsWith("x2999999>1");
  }

  @Test
  void aRowOverALimitIsRejectedAndTheNextIsRead() throws Exception {
    String query =
        """
        SELECT CASE i WHEN 1 THEN repeat('x', 2000000) WHEN 2 THEN repeat('x', 5000) ELSE 'a' END AS src,
          map_from_entries([('k' || n, n) for n in range(CASE i WHEN 3 THEN 3000 ELSE 3 END)]) AS m, i AS dst
        FROM range(5) t(i)""";
    ReadResult taken = ReadResult.from(write(query, ""), "weight=m.k2");
    assertThat(taken.changes).containsExactly("+a>0*2.0", "+a>4*2.0");
    assertThat(taken.rejections)
        .containsExactly(
            Limits.RECORD_TOO_LONG, "the source is longer than 4 KiB", Limits.TOO_MANY_FIELDS);
    Path deep =
        write(
            "SELECT 1 AS src, 2 AS dst, " + "{'a': ".repeat(70) + "1" + "}".repeat(70) + " AS deep",
            "");
    assertThatThrownBy(() -> ReadResult.from(deep, "")).hasMessageContaining("nested past 64");
  }

  @Test
  void aSizeOrACountThatLiesIsNotBelieved() throws Exception {
    byte[] whole = Files.readAllBytes(write("SELECT i AS src, i AS dst FROM range(100) t(i)", ""));
    List<Consumer<PageHeader>> lies =
        List.of(
            header -> header.setUncompressed_page_size(Integer.MAX_VALUE - 9),
            header -> header.setCompressed_page_size(Integer.MAX_VALUE - 9),
            header -> header.getData_page_header().setNum_values(Integer.MAX_VALUE));
    for (Consumer<PageHeader> lie : lies) {
      ByteArrayInputStream in = new ByteArrayInputStream(whole, 4, whole.length);
      PageHeader header = Util.readPageHeader(in);
      lie.accept(header);
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.write(whole, 0, 4);
      Util.writePageHeader(header, out);
      in.transferTo(out);
      assertThatThrownBy(() -> ReadResult.from(out.toByteArray(), ""))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("damaged");
    }
    // A footer with a schema of 2^30 elements, and ones of structs and of lists without end.
    for (String footer :
        List.of(
            "1502 19fc8080808004",
            "1502" + "fc".repeat(100_000),
            "1502 f9" + "19".repeat(100_000))) {
      byte[] bytes = Writers.hex(footer);
      ByteBuffer file = ByteBuffer.allocate(bytes.length + 12).order(ByteOrder.LITTLE_ENDIAN);
      file.put(whole, 0, 4).put(bytes).putInt(bytes.length).put(whole, 0, 4);
      assertThatThrownBy(() -> ReadResult.from(file.array(), ""))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("metadata");
    }
  }
}
