package dev.linchpin.formats;

import static dev.linchpin.formats.Read.DEFAULTS;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.formats.reading.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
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

  private static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (String name : new TreeMap<>(members).descendingKeySet()) {
        out.putNextEntry(new ZipEntry(name));
        out.write(members.get(name));
      }
    }
    return bytes.toByteArray();
  }

  private Read readFile(byte[] bytes) throws IOException {
    return Read.of(Inputs.open(Files.write(folder.resolve("edges.csv"), bytes), DEFAULTS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz", "zstd", "zip"})
  void compressionIsKnownByContentAndACutFails(String method) throws IOException {
    byte[] packed = pack(method, EDGES);
    List<String> expected = Read.of(EDGES, DEFAULTS).changes;
    assertThat(readFile(packed).changes).hasSize(3000).isEqualTo(expected);
    assertThat(Read.of(packed, DEFAULTS).changes).isEqualTo(expected);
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
    assertThat(readFile(joined.toByteArray()).clean()).isEqualTo("+a>b +b>c");
  }

  @Test
  void archivesAreReadInFileOrderWithoutTheirDocumentation() throws IOException {
    Read read =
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

    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      for (String name : List.of("g/README.g", "g/out.g")) {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(4);
        tar.putArchiveEntry(entry);
        tar.write("1 2\n".getBytes(UTF_8));
        tar.closeArchiveEntry();
      }
    }
    assertThat(readFile(pack("bzip2", bytes.toByteArray())).clean()).isEqualTo("+1>2");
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
    new Random(1).nextBytes(noise);
    assertThatThrownBy(() -> readFile(noise)).hasMessageContaining("binary");
    assertThatThrownBy(() -> readFile(new byte[5000])).hasMessageContaining("binary");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void encodingsAreDetected(String encoding, boolean mark) throws IOException {
    String text = (mark ? "\ufeff" : "") + "from,to\r\nZo\u00eb,O\u2019Neil\r\n";
    assertThat(readFile(text.getBytes(encoding)).clean()).isEqualTo("+Zo\u00eb>O\u2019Neil");
  }

  @Test
  void otherEncodingsNeedTheFlag() throws IOException {
    byte[] russian = "\u0418\u0432\u0430\u043d,b\n".getBytes("windows-1251");
    assertThatThrownBy(() -> readFile(russian)).hasMessageContaining("--encoding");
    assertThat(Read.of(russian, DEFAULTS.withEncoding("windows-1251")).clean())
        .isEqualTo("+\u0418\u0432\u0430\u043d>b");
    byte[] mixed = "\u00c3\u00a9,b\n\u00e9,b\n".getBytes(ISO_8859_1);
    assertThat(readFile(mixed).rejections).singleElement().asString().contains("--encoding");
  }

  @Test
  @Timeout(30)
  void aPipeYieldsEachChangeWithoutWaitingForMore() throws IOException {
    for (String line : List.of("a,b\n", "a b\r", "{\"src\":\"a\",\"dst\":\"b\"}\n")) {
      try (PipedOutputStream pipe = new PipedOutputStream();
          ChangeReader reader = Inputs.openLive("-", new PipedInputStream(pipe), DEFAULTS)) {
        Read read = new Read();
        for (int count = 1; count <= 2; count++) {
          pipe.write(line.getBytes(UTF_8));
          assertThat(reader.next(read)).isTrue();
          assertThat(read.changes).hasSize(count).containsOnly("+a>b");
        }
      }
    }
  }
}
