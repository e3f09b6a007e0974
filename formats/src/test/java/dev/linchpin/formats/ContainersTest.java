package dev.linchpin.formats;

import static dev.linchpin.formats.testkit.ReadResult.DEFAULTS;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.core.testkit.Seeds;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compression, archives, folders, encodings and pipes. */
class ContainersTest {
  private static final byte[] EDGES =
      IntStream.range(0, 3000)
          .mapToObj(i -> i + "," + i * 7919 % 3001 + "\n")
          .collect(Collectors.joining())
          .getBytes(UTF_8);

  @TempDir Path folder;

  static byte[] pack(String method, byte[] content) throws IOException {
    if (method.equals("zip")) {
      return zip(Map.of("edges", content));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(method, bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (String name : new TreeMap<>(members).descendingKeySet()) {
        out.putNextEntry(new ZipEntry(name));
        out.write(members.get(name));
      }
    }
    return bytes.toByteArray();
  }

  /** In the map's order. */
  static byte[] tar(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        TarArchiveEntry entry = new TarArchiveEntry(member.getKey());
        entry.setSize(member.getValue().length);
        tar.putArchiveEntry(entry);
        tar.write(member.getValue());
        tar.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  private ReadResult readFile(byte[] bytes) throws IOException {
    return ReadResult.of(Inputs.open(Files.write(folder.resolve("edges.csv"), bytes), DEFAULTS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz", "zstd", "zip"})
  void compressionIsKnownByContentAndACutFails(String method) throws IOException {
    byte[] packed = pack(method, EDGES);
    List<String> expected = ReadResult.of(EDGES, DEFAULTS).changes;
    assertThat(readFile(packed).changes).hasSize(3000).isEqualTo(expected);
    assertThat(ReadResult.of(packed, DEFAULTS).changes).isEqualTo(expected);
    for (int length : new int[] {12, packed.length / 2, packed.length - 3}) {
      assertThatThrownBy(() -> readFile(Arrays.copyOf(packed, length)))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("edges.csv", "cut off or damaged");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz", "zip"})
  void damageFails(String method) throws IOException {
    byte[] packed = pack(method, EDGES);
    packed[packed.length / 2] ^= 0x10;
    assertThatThrownBy(() -> readFile(packed))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("edges.csv", "damaged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz", "zstd"})
  void joinedStreamsAreReadToTheEnd(String method) throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(pack(method, "a,b\n".getBytes(UTF_8)));
    joined.write(pack(method, "b,c\n".getBytes(UTF_8)));
    joined.write(new byte[method.equals("zstd") ? 0 : 512]);
    assertThat(readFile(joined.toByteArray()).clean()).isEqualTo("+a>b +b>c");
  }

  @Test
  void aTarOutOfNameOrderStopsIfItsGraphDependsOnTheOrder() throws IOException {
    Map<String, byte[]> days = new LinkedHashMap<>();
    days.put("day-10.csv", "op,from,to\nremove,a,b\n".getBytes(UTF_8));
    days.put("day-9.csv", "op,from,to\nadd,a,b\n".getBytes(UTF_8));
    ReadResult read = new ReadResult();
    assertThatThrownBy(
            () -> read.all(Inputs.open("in", new ByteArrayInputStream(tar(days)), null, DEFAULTS)))
        .hasMessageContainingAll("unpack it", "--assume stored-order");
    assertThat(read.changes).isEmpty();
    assertThat(ReadResult.of(tar(days), Flags.of("assume stored-order")).clean())
        .isEqualTo("-a>b +a>b");
    assertThat(
            ReadResult.of(
                    tar(
                        new TreeMap<>(
                            Map.of(
                                "1.csv", days.get("day-9.csv"), "2.csv", days.get("day-10.csv")))),
                    DEFAULTS)
                .clean())
        .isEqualTo("+a>b -a>b");

    days.put("day-10.csv", "op,from,to,time\nremove,a,b,2\n".getBytes(UTF_8));
    days.put("day-9.csv", "op,from,to,time\nadd,a,b,1\n".getBytes(UTF_8));
    assertThat(ReadResult.of(tar(days), DEFAULTS).clean()).isEqualTo("-a>b@2000 +a>b@1000");
    days.replaceAll((name, rows) -> "from,to\na,b\n".getBytes(UTF_8));
    assertThat(ReadResult.of(tar(days), DEFAULTS).clean()).isEqualTo("+a>b +a>b");
  }

  @Test
  void archivesAreReadInFileOrderWithoutTheirDocumentation() throws IOException {
    ReadResult read =
        readFile(
            zip(
                Map.of(
                    "1.csv", "to,from\nb,a\n".getBytes(UTF_8),
                    "2.gz", pack("gz", "b c\n".getBytes(UTF_8)),
                    "3.zip", pack("zip", "c d\n".getBytes(UTF_8)),
                    "4.csv", "d;e\n".getBytes(UTF_8),
                    "readme.html", "<html>".getBytes(UTF_8),
                    "__MACOSX/x", new byte[9])));
    assertThat(read.clean()).isEqualTo("+a>b +b>c +c>d +d>e");
    assertThat(read.descriptions).last().asString().contains("readme.html");

    byte[] edge = "1 2\n".getBytes(UTF_8);
    byte[] tar = tar(Map.of("g/README.g", edge, "./g/out.g", edge));
    assertThat(readFile(pack("bzip2", tar)).clean()).isEqualTo("+1>2");
  }

  @Test
  void numbersInTheNamesOfAZipSortByValue() throws IOException {
    byte[] lake =
        zip(
            Map.of(
                "day=9/part-0.csv", "op,source,target\nadd,a,b\n".getBytes(UTF_8),
                "day=10/part-0.csv", "op,source,target\nremove,a,b\n".getBytes(UTF_8)));
    assertThat(readFile(lake).clean()).isEqualTo("+a>b -a>b");
  }

  @Test
  void aTarThatIsCutAnywhereFails() throws IOException {
    byte[] edge = "1 2\n".getBytes(UTF_8);
    byte[] tar = tar(Map.of("a", edge, "b", edge));
    assertThat(readFile(tar).changes).hasSize(2);
    for (int length : new int[] {300, 512, 514, 1024, 1100, 1536, 1538}) {
      assertThatThrownBy(() -> readFile(Arrays.copyOf(tar, length)))
          .hasMessageContaining("cut off or damaged");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"x^", "]", "BZh", "BZh91AY&SY", "PK", "070701", "x^\u0001", "!<arch>"})
  void textMayStartLikeAMagicNumber(String id) throws IOException {
    byte[] text = (id + ",b\n").getBytes(UTF_8);
    assertThat(readFile(text).clean()).isEqualTo("+" + id + ">b");
    assertThat(readFile(pack("gz", text)).clean()).isEqualTo("+" + id + ">b");
  }

  @Test
  void aFolderIsListedInFileOrder() throws IOException {
    Files.createDirectory(folder.resolve("b"));
    for (String name :
        List.of("c.csv", "b/part-0", "a.csv", "_SUCCESS", ".a.csv.crc", "README.md")) {
      Files.createFile(folder.resolve(name));
    }
    assertThat(Inputs.list(folder))
        .containsExactly(
            folder.resolve("a.csv"), folder.resolve("b/part-0"), folder.resolve("c.csv"));
    assertThatThrownBy(() -> Inputs.list(folder.resolve("none")))
        .hasMessageContaining("no such file");
  }

  @Test
  void workbooksAndBinaryFilesGetOneMessage() {
    assertThatThrownBy(() -> readFile(zip(Map.of("[Content_Types].xml", EDGES))))
        .hasMessageContaining("workbook");
    byte[] noise = new byte[5000];
    Seeds.random().nextBytes(noise);
    assertThatThrownBy(() -> readFile(noise)).hasMessageContaining("binary");
    assertThatThrownBy(() -> readFile(new byte[5000])).hasMessageContaining("binary");
    assertThatThrownBy(() -> readFile(new byte[3 << 20])).hasMessageContaining("binary");
    assertThatThrownBy(() -> ReadResult.of(noise, ReadOptions.of(ReadFlag.ENCODING, "ISO-8859-1")))
        .hasMessageContaining("binary");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aByteOrderMarkNamesTheEncoding(String encoding) throws IOException {
    byte[] text = "\ufefffrom,to\r\nZo\u00eb,\ud83d\ude00\r\n".getBytes(encoding);
    assertThat(readFile(text).clean()).isEqualTo("+Zo\u00eb>\ud83d\ude00");
    assertThat(ReadResult.of(text, ReadOptions.of(ReadFlag.ENCODING, "Shift_JIS")).clean())
        .isEqualTo("+Zo\u00eb>\ud83d\ude00");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, Zo\u00eb, in:3",
    "windows-1251, \u0418\u0432\u0430\u043d, in:3",
    "Shift_JIS, \u5c71\u7530, in:3",
    "UTF-16LE, c, in",
    "UTF-16BE, c, in",
    "UTF-32LE, c, in"
  })
  void anyOtherEncodingStopsBeforeTheFirstChangeUnlessItIsNamed(
      String encoding, String id, String place) throws IOException {
    byte[] text = ("# links\na,b\n" + id + ",b\n").getBytes(encoding);
    ChangeReader reader = Inputs.open("in", new ByteArrayInputStream(text), null, DEFAULTS);
    assertThatThrownBy(() -> reader.next(new ReadResult()))
        .hasMessageStartingWith(place + ": ")
        .hasMessageContaining("--encoding");
    assertThat(ReadResult.of(text, ReadOptions.of(ReadFlag.ENCODING, encoding)).clean())
        .isEqualTo("+a>b +" + id + ">b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,%s\n", "{\"src\":\"a\",\"dst\":\"%s\"}\n"})
  void badBytesPastTheSampleRejectTheirRecord(String row) throws IOException {
    String good = row.formatted("b").repeat(20_000);
    String text = good + row.formatted("\u00e9") + row.formatted("b\0") + good;
    ReadResult read = ReadResult.of(text.getBytes(ISO_8859_1), DEFAULTS);
    assertThat(read.changes).hasSize(40_000).containsOnly("+a>b");
    assertThat(read.rejections).hasSize(2).allMatch(reason -> reason.contains("--encoding"));
    assertThat(read.rejections.get(0)).startsWith("in:20001 ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "US-ASCII", "Shift_JIS"})
  void withANamedEncodingBadBytesRejectOnlyTheirRecord(String encoding) throws IOException {
    byte[] text = "a,b\n\u00ff,b\nc,d\n".getBytes(ISO_8859_1);
    ReadResult read = ReadResult.of(text, ReadOptions.of(ReadFlag.ENCODING, encoding));
    assertThat(read.changes).containsExactly("+a>b", "+c>d");
    assertThat(read.rejections).singleElement().asString().contains("in:2", "--encoding");
  }

  @Test
  void commentsAtTheTopAndACharacterThatTheSampleCutsAreNoFault() throws IOException {
    assertThat(readFile("% by Zo\u00eb\na b\n".getBytes(ISO_8859_1)).clean()).isEqualTo("+a>b");
    assertThat(ReadResult.of("\u20ac,bb\n".repeat(20_000)).changes).hasSize(20_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
  @Timeout(30)
  void aPipeYieldsEachChangeWithoutWaitingForMore(String encoding) throws IOException {
    String json = "{\"src\":\"a\",\"dst\":\"b\",\"note\":\"" + "\u20ac".repeat(99) + "\"}\n";
    ReadOptions options =
        encoding.equals("UTF-8") ? DEFAULTS : ReadOptions.of(ReadFlag.ENCODING, encoding);
    for (String line : List.of("a,b\n", "a b\r", json)) {
      try (PipedOutputStream pipe = new PipedOutputStream();
          ChangeReader reader = Inputs.openLive("-", new PipedInputStream(pipe), options)) {
        ReadResult read = new ReadResult();
        for (int count = 1; count <= 2; count++) {
          pipe.write(line.getBytes(encoding));
          assertThat(reader.next(read)).isTrue();
          assertThat(read.changes).hasSize(count).containsOnly("+a>b");
        }
      }
    }
  }

  @Test
  void theSampleOfAPipeInAnotherEncodingHasAllThatHasCome() throws IOException {
    String text = "from,to,time\n" + "a,b,02/01/1970\n".repeat(500) + "a,b,13/01/1970\n";
    InputStream pipe = new ByteArrayInputStream(text.getBytes(UTF_16));
    assertThat(ReadResult.of(Inputs.openLive("-", pipe, ReadResult.TIMED)).changes).hasSize(501);
  }
}
