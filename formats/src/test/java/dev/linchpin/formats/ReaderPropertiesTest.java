package dev.linchpin.formats;

import static dev.linchpin.formats.testkit.ReadResult.DEFAULTS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.formats.reading.EdgeReference;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadFlag;
import dev.linchpin.formats.reading.ReadOptions;
import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ReaderPropertiesTest {
  private static final ReadOptions ANY_IDS = ReadOptions.of(ReadFlag.KEEP_IDS, "*");
  private static final List<String> ID_PARTS =
      List.of(
          "a",
          "Z",
          "0",
          "7",
          "-",
          ",",
          ";",
          "|",
          "\t",
          " ",
          "\"",
          "'",
          "\\",
          "\n",
          "\r\n",
          "\r",
          "#",
          "%",
          "{",
          "}",
          "\u0001",
          "\u00e9",
          "\u65e5",
          "\ud83d\ude00");
  private static final List<String> TOKENS =
      List.of(
          "source",
          "target",
          "op",
          "time",
          "weight",
          "add",
          "remove",
          "1",
          "-1",
          "0,5",
          "1e9",
          ",",
          ",",
          ";",
          " ",
          "\t",
          "|",
          "\n",
          "\n",
          "\r",
          "\"",
          "{",
          "}",
          "[",
          "]",
          ":",
          "null",
          "\"src\":",
          "\"dst\":",
          "{\"op\":\"d\",\"before\":",
          "#",
          "% sym dynamic\n",
          "p sp 2 2\n",
          "sep=;\n",
          "2024-01-31",
          "01/02/2024",
          "12:00",
          " {'weight': ",
          "\u00e9",
          "\ufeff",
          "%%MatrixMarket matrix coordinate real general\n");

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String id(Random random) {
    if (random.nextBoolean()) {
      return Long.toString(random.nextLong() >> random.nextInt(64));
    }
    return Stream.generate(() -> pick(random, ID_PARTS))
        .limit(1 + random.nextInt(5))
        .collect(Collectors.joining());
  }

  /** Rows of op, source, target, weight and time; the changes that they mean go to the handler. */
  private static List<List<String>> rows(Random random, ReadResult expected) {
    List<List<String>> rows = new ArrayList<>();
    for (int i = random.nextInt(20) == 0 ? 6000 : 1 + random.nextInt(30); i > 0; i--) {
      Op op = pick(random, List.of(Op.ADD, Op.REMOVE));
      String source = id(random);
      String target = id(random);
      double weight =
          op == Op.REMOVE
              ? 1
              : random.nextBoolean() ? random.nextInt(99999) / 100.0 : random.nextGaussian();
      long time = 1_000_000_000_000L + random.nextInt(Integer.MAX_VALUE);
      expected.change(
          ChangeColumns.DEFAULT_GRAPH, op, source, target, weight, time, EdgeReference.NONE);
      String written = random.nextBoolean() ? "" + time : Instant.ofEpochMilli(time).toString();
      rows.add(List.of(op.name(), source, target, "" + weight, written));
    }
    return rows;
  }

  private static void assertRoundTrip(String text, Random random, ReadResult expected)
      throws IOException {
    byte[] bytes = text.getBytes(pick(random, List.of("UTF-8", "UTF-8", "UTF-16")));
    if (random.nextInt(4) == 0) {
      bytes = ContainersTest.pack(pick(random, List.of("gz", "zstd")), bytes);
    }
    ReadResult read = ReadResult.of(Inputs.open("in", inPieces(bytes, random), null, ANY_IDS));
    assertThat(read.rejections).isEmpty();
    assertThat(read.changes).isEqualTo(expected.changes);
  }

  private static InputStream inPieces(byte[] bytes, Random random) {
    return new ByteArrayInputStream(bytes) {
      @Override
      public synchronized int read(byte[] target, int offset, int length) {
        return super.read(target, offset, Math.min(length, 1 + random.nextInt(40)));
      }

      @Override
      public synchronized int available() {
        return 0;
      }
    };
  }

  @Property(tries = 50)
  void tablesRoundTrip(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    ReadResult expected = new ReadResult();
    List<List<String>> rows = rows(random, expected);
    rows.add(0, List.of("op", "source", "target", "weight", "time"));
    List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3, 4));
    Collections.shuffle(order, random);
    StringWriter text = new StringWriter();
    try (CsvWriter csv =
        CsvWriter.builder()
            .fieldSeparator(pick(random, List.of(',', ';', '\t', '|', ' ')))
            .lineDelimiter(
                pick(random, List.of(LineDelimiter.LF, LineDelimiter.CRLF, LineDelimiter.CR)))
            .quoteStrategy(random.nextBoolean() ? QuoteStrategies.ALWAYS : new WhereNeeded())
            .build(text)) {
      rows.forEach(row -> csv.writeRecord(order.stream().map(row::get).toList()));
    }
    assertRoundTrip(text.toString(), random, expected);
  }

  /** Also quotes what would be trimmed or taken for a comment. */
  private static final class WhereNeeded implements QuoteStrategy {
    @Override
    public boolean quoteValue(int line, int field, String value) {
      return value.startsWith("%") || value.contains(" ") || value.contains("\t");
    }
  }

  @Property(tries = 40)
  void jsonRoundTrips(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    ReadResult expected = new ReadResult();
    List<String> records = new ArrayList<>();
    for (List<String> row : rows(random, expected)) {
      List<String> fields = new ArrayList<>();
      for (String name : List.of("op", "source", "target", "weight", "time")) {
        String value = row.get(fields.size());
        boolean bare = value.matches("-?[1-9]\\d*") && random.nextBoolean();
        String quoted =
            '"' + new String(JsonStringEncoder.getInstance().quoteAsString(value)) + '"';
        fields.add('"' + name + "\":" + (bare ? value : quoted));
      }
      Collections.rotate(fields, random.nextInt(5));
      records.add("{" + String.join(",", fields) + "}");
    }
    String text =
        random.nextBoolean()
            ? String.join("\n", records)
            : "[" + String.join(pick(random, List.of(",", ",\r\n")), records) + "]";
    assertRoundTrip(text, random, expected);
    ReadResult single = ReadResult.values(ANY_IDS, 0, records);
    assertThat(single.changes).isEqualTo(expected.changes);
  }

  @Property(tries = 750)
  void noBytesCrashOrHangAReader(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes =
        Stream.generate(() -> pick(random, TOKENS))
            .limit(random.nextInt(40))
            .collect(Collectors.joining())
            .getBytes(UTF_8);
    if (random.nextInt(10) == 0) {
      bytes = ContainersTest.pack(pick(random, List.of("gz", "zstd", "zip")), bytes);
    }
    for (int flips = pick(random, List.of(0, 0, 1, 100)); flips > 0 && bytes.length > 0; flips--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
    }
    String flags = pick(random, List.of("", "timed", "columns op,source,target,weight,time"));
    ReadOptions.Times times = flags.equals("timed") ? ReadOptions.Times.REQUIRED : DEFAULTS.times;
    ReadOptions options = Flags.of(flags).withTimes(times);
    ReadResult read = new ReadResult();
    ReadOptions neverStops =
        Flags.of(flags + "; encoding UTF-8; assume harmless-nulls,full-deletes").withTimes(times);
    new RecordParser("topic", neverStops, null)
        .parse(new TopicRecord(null, bytes), 0, () -> "", read);
    try (ChangeReader reader = Inputs.open("in", new ByteArrayInputStream(bytes), null, options)) {
      for (int steps = 0; reader.next(read); steps++) {
        assertThat(steps).isLessThan(1000);
      }
    } catch (InputException refused) {
      assertThat(refused.getMessage()).startsWith("in").doesNotContain("\n");
    }
  }

  @Property(tries = 13)
  void skippingResumesWhereReadingStopped(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> lines = List.of("1,2\n", "bad\n", "# c\n", "\"x\ny\",3\n", "\n");
    byte[] bytes =
        Stream.generate(() -> pick(random, lines))
            .limit(20)
            .collect(Collectors.joining("", "from,to\n", "8,9"))
            .getBytes(UTF_8);
    ReadResult parts = new ReadResult();
    int steps = 0;
    try (ChangeReader first = Inputs.open("in", new ByteArrayInputStream(bytes), null, DEFAULTS)) {
      while (random.nextInt(8) > 0 && first.next(parts)) {
        steps++;
      }
    }
    try (ChangeReader second = Inputs.open("in", new ByteArrayInputStream(bytes), null, DEFAULTS)) {
      for (int step = 0; step < steps; step++) {
        assertThat(second.next(new ReadResult())).isTrue();
      }
      while (second.next(parts)) {}
    }
    ReadResult whole = ReadResult.of(bytes, DEFAULTS);
    assertThat(parts.changes).isEqualTo(whole.changes);
    assertThat(parts.rejections).isEqualTo(whole.rejections);
  }
}
