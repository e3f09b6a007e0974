package dev.linchpin.formats.binary;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.formats.ChangeReader;
import dev.linchpin.formats.Inputs;
import dev.linchpin.formats.reading.InputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** What is read from Avro and Parquet that is cut off or damaged, beside the truth. */
class DamagedBinaryFilesTest {
  private static final Schema EDGE =
      Writers.schema(Writers.record("Edge", "op:'string'; source:'long'; target:'string'"));
  private static final int SYNC_BYTES = 16;

  /** What was handed over, and the error that ended the reading, if one did. */
  private record Outcome(List<String> changes, int rejections, String error) {
    static Outcome of(byte[] file) throws IOException {
      ReadResult taken = new ReadResult();
      String error = null;
      try (ChangeReader reader =
          Inputs.open(
              "in",
              new ByteArrayInputStream(file),
              () -> new SeekableInMemoryByteChannel(file),
              ReadResult.options(""))) {
        while (reader.next(taken)) {}
      } catch (InputException refused) {
        error = refused.getMessage();
        assertThat(error).as("one line that names the file").matches("in[:,][^\n]+");
      }
      return new Outcome(taken.changes, taken.rejections.size(), error);
    }

    void assertIsTheTruthOrFailsOnTheWay(Outcome truth) {
      if (error == null) {
        assertThat(this).isEqualTo(truth);
      } else {
        assertStartsLike(truth, changes.size());
      }
    }

    void assertStartsLike(Outcome truth, int count) {
      assertThat(changes.stream().limit(count).toList())
          .isEqualTo(truth.changes.stream().limit(Math.min(count, changes.size())).toList());
    }
  }

  @Property(tries = 50)
  void aCutFileFailsAfterNothingButTrueChanges(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] whole = random.nextBoolean() ? ofAnotherWriter(random) : avro(anyCodec(random), random);
    byte[] cut = Arrays.copyOf(whole, random.nextInt(5, whole.length));

    Outcome read = Outcome.of(cut);

    read.assertStartsLike(Outcome.of(whole), read.changes.size());
    assertThat(read.rejections).isZero();
    // Nothing in an Avro file says how many blocks it has.
    if (!blockEnds(whole).contains(cut.length)) {
      assertThat(read.error).contains("cut off");
    }
  }

  @Property(tries = 40)
  void avroBlocksWithChecksumsGiveNothingButTheTruth(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] whole = avro(RandomRecords.pick(random, "snappy", "bzip2", "xz"), random);
    int at = random.nextInt(blockEnds(whole).get(0), whole.length);

    Outcome.of(damaged(whole, at, random)).assertIsTheTruthOrFailsOnTheWay(Outcome.of(whole));
  }

  @Property(tries = 50)
  void damageToAnAvroBlockChangesNoOtherAndLosesNoRecordUnnoticed(@ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    byte[] whole = avro(anyCodec(random), random);
    List<Integer> ends = blockEnds(whole);
    int block = random.nextInt(1, ends.size());
    Outcome truth = Outcome.of(whole);
    int before = Outcome.of(Arrays.copyOf(whole, ends.get(block - 1))).changes.size();
    int through = Outcome.of(Arrays.copyOf(whole, ends.get(block))).changes.size();

    Outcome read =
        Outcome.of(damaged(whole, random.nextInt(ends.get(block - 1), ends.get(block)), random));

    read.assertStartsLike(truth, before);
    if (read.error == null) {
      assertThat(read.changes.size() + read.rejections).isEqualTo(truth.changes.size());
      assertThat(read.changes.subList(through - read.rejections, read.changes.size()))
          .isEqualTo(truth.changes.subList(through, truth.changes.size()));
    }
  }

  /**
   * Parquet's pages have checksums only if their writer was asked to, and the footer never has one.
   */
  @Property(tries = 100)
  void damageToTheFilesOfOtherWritersLosesNoRowUnnoticed(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] whole = ofAnotherWriter(random);

    Outcome read = Outcome.of(damaged(whole, random.nextInt(whole.length), random));

    if (read.error == null) {
      assertThat(read.changes.size() + read.rejections).isEqualTo(Outcome.of(whole).changes.size());
    }
  }

  @Property(tries = 75)
  void parquetPagesWithChecksumsGiveNothingButTheTruth(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    String name = RandomRecords.pick(random, "pandas-v2-deltas", "spark-int96", "spark-v2-lz4");
    byte[] whole = Files.readAllBytes(Path.of("src/test/resources/written", name + ".parquet"));
    int footer = ByteBuffer.wrap(whole).order(ByteOrder.LITTLE_ENDIAN).getInt(whole.length - 8);
    int at = random.nextInt(4, whole.length - 8 - footer);

    Outcome.of(damaged(whole, at, random)).assertIsTheTruthOrFailsOnTheWay(Outcome.of(whole));
  }

  @Property(tries = 100)
  void aCutAvroRecordOfATopicIsRejected(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] whole = Writers.avro(EDGE, edge(random));
    byte[] cut = Arrays.copyOf(whole, random.nextInt(1, whole.length));

    ReadResult taken = ReadResult.from(Writers.bare(EDGE), "", List.of(whole, cut, whole));

    assertThat(taken.rejections).hasSize(1);
    assertThat(taken.changes).hasSize(2).containsOnly(taken.changes.get(0));
  }

  private static byte[] ofAnotherWriter(Random random) throws IOException {
    List<Path> files = WrittenFilesTest.files();
    return Files.readAllBytes(files.get(random.nextInt(files.size())));
  }

  private static String anyCodec(Random random) {
    return RandomRecords.pick(random, "null", "deflate", "snappy", "zstandard", "bzip2", "xz");
  }

  /** A file of several blocks. */
  private static byte[] avro(String codec, Random random) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (DataFileWriter<Object> file = new DataFileWriter<>(new GenericDatumWriter<>(EDGE))) {
      file.setCodec(codec.equals("xz") ? CodecFactory.xzCodec(0) : CodecFactory.fromString(codec));
      byte[] sync = new byte[SYNC_BYTES];
      random.nextBytes(sync);
      file.setSyncInterval(300).create(EDGE, out, sync);
      for (int i = 0; i < 80; i++) {
        file.appendEncoded(ByteBuffer.wrap(Writers.avro(EDGE, edge(random))));
      }
    }
    return out.toByteArray();
  }

  private static Map<String, Object> edge(Random random) {
    return Map.of(
        "op",
        RandomRecords.pick(random, "add", "remove"),
        "source",
        (long) random.nextInt(100_000),
        "target",
        "v" + random.nextInt(1000));
  }

  /** Where an Avro file's header ends, and then each block. All end in the same marker. */
  private static List<Integer> blockEnds(byte[] file) {
    List<Integer> ends = new ArrayList<>();
    for (int end = file.length; end >= SYNC_BYTES; end--) {
      if (Arrays.equals(file, end - SYNC_BYTES, end, file, file.length - SYNC_BYTES, file.length)) {
        ends.add(0, end);
      }
    }
    return ends;
  }

  private static byte[] damaged(byte[] whole, int at, Random random) {
    byte[] bytes = whole.clone();
    bytes[at] ^= (byte) (random.nextBoolean() ? 1 << random.nextInt(8) : random.nextInt(1, 256));
    return bytes;
  }
}
