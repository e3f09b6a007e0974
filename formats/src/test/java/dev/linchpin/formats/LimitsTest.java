package dev.linchpin.formats;

import static dev.linchpin.formats.testkit.ReadResult.DEFAULTS;
import static dev.linchpin.formats.testkit.ReadResult.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.linchpin.formats.reading.Limits;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class LimitsTest {
  private static final String HUGE = "x".repeat(3 << 20);
  private static final String GOOD = "{\"src\":1,\"dst\":2}";

  @ParameterizedTest
  @ValueSource(strings = {"", "\n\n", "\ufeff", "# nothing\n", "source,target\n", "sep=,\n"})
  void anEmptyInputIsClean(String text) throws IOException {
    assertThat(ReadResult.changes(text)).isEmpty();
  }

  @Test
  void anOversizedFirstRowMayBeTheHeaderAndSoStopsTheRun() {
    assertThatThrownBy(() -> ReadResult.of("# a remark\nto,from," + HUGE + "\n2,1\n"))
        .hasMessage("in:2: " + Limits.RECORD_TOO_LONG);
  }

  @Test
  void anyOtherOversizedRecordIsRejected() throws IOException {
    String object = "{\"src\":\"" + HUGE + "\",\"dst\":2}";
    for (String text :
        List.of(
            "from,to\n" + HUGE + ",b\n1,2\n",
            "1 2\n" + HUGE,
            "from,to\na,\"" + "p,q\n".repeat(1 << 19) + "\"\n1,2\n",
            object + "\n" + GOOD,
            "[" + object + "," + GOOD + "]")) {
      ReadResult read = ReadResult.of(text);
      assertThat(read.changes).containsExactly("+1>2");
      assertThat(read.rejections).singleElement().asString().contains("1 MiB");
    }
  }

  @Test
  void anArrayOnOneLongLineIsNoOversizedRecord() throws IOException {
    assertThat(ReadResult.of("[" + (GOOD + ",").repeat(100_000) + GOOD + "]").changes)
        .hasSize(100_001);
  }

  @Test
  void idsAndNestingHaveLimits() throws IOException {
    ReadResult ids =
        ReadResult.of("a," + "\u00e9".repeat(2048) + "\na," + "\u00e9".repeat(2049) + "\n");
    assertThat(ids.changes).hasSize(1);
    assertThat(ids.rejections).singleElement().asString().contains("in:2", "4 KiB");
    String nested = "{\"src\":1,\"dst\":2,\"x\":%s%s}\n";
    ReadResult depths =
        ReadResult.of(
            nested.formatted("[".repeat(63), "]".repeat(63))
                + nested.formatted("[".repeat(64), "]".repeat(64))
                + nested.formatted("[".repeat(500_000), ""));
    assertThat(depths.changes).hasSize(1);
    assertThat(depths.rejections).hasSize(2).allMatch(text -> text.contains("64 levels"));
  }

  @Test
  void strayQuotesCostLinearTime() throws IOException {
    ReadResult read = ReadResult.of("from,to\n1,2\n" + "a\",\"b\n".repeat(100_000));
    assertThat(read.rejections).hasSize(100_000);
    assertRefused("from,to\n\"a,b\n" + "1,2\n".repeat(1 << 19), DEFAULTS, "in:2", "quote");
  }

  @Test
  void inputOfWhichNothingParsesStopsEarly() {
    ReadResult read = new ReadResult();
    ChangeReader reader = Inputs.open("in", repeated("word\n", Long.MAX_VALUE), null, DEFAULTS);
    assertThatThrownBy(
            () -> {
              while (reader.next(read)) {}
            })
        .hasMessageContainingAll("in:1", "first 1000 records");
    assertThat(read.rejections).isEmpty();
  }

  @Test
  @Tag("long")
  void aRecordLargerThanTheHeapIsRejected() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process child =
        new ProcessBuilder(
                java,
                "-Xmx32m",
                "-cp",
                System.getProperty("java.class.path"),
                SmallHeap.class.getName())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
        .contains("2 1, 2 1, 2 1, ");
    assertThat(child.waitFor()).isZero();
  }

  /** Prints the counts of changes and rejections around records of 100 MB. */
  static final class SmallHeap {
    public static void main(String[] args) throws IOException {
      for (List<String> around :
          List.of(
              List.of("1,2\n", "x", ",b\n3,4\n"),
              List.of("from,to\n1,2\na,\"", "x".repeat(99) + "\n", "\"\n3,4\n"),
              List.of("[" + GOOD + ",[\"", "x", "\"]," + GOOD + "]"))) {
        List<InputStream> parts =
            List.of(
                new ByteArrayInputStream(around.get(0).getBytes(UTF_8)),
                repeated(around.get(1), 100_000_000),
                new ByteArrayInputStream(around.get(2).getBytes(UTF_8)));
        InputStream in = new SequenceInputStream(Collections.enumeration(parts));
        ReadResult read = ReadResult.of(Inputs.open("in", in, null, DEFAULTS));
        System.out.print(read.changes.size() + " " + read.rejections.size() + ", ");
      }
    }
  }

  static InputStream repeated(String text, long length) {
    byte[] block = text.repeat(1000).getBytes(UTF_8);
    return new InputStream() {
      private long position;

      @Override
      public int read() {
        return position == length ? -1 : block[(int) (position++ % block.length)];
      }

      @Override
      public int read(byte[] bytes, int offset, int size) {
        int from = (int) (position % block.length);
        int count = (int) Math.min(Math.min(size, block.length - from), length - position);
        System.arraycopy(block, from, bytes, offset, count);
        position += count;
        return count == 0 && size > 0 ? -1 : count;
      }
    };
  }
}
