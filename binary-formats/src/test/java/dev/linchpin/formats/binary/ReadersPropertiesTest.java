package dev.linchpin.formats.binary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import dev.linchpin.formats.RecordParser;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.schema.SchemaText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.commons.lang3.ArrayUtils;

/** Every binary reader beside the JSON reader, and on damaged bytes. The heap is 256 MB. */
class ReadersPropertiesTest {
  private static final String[] AVRO_CODECS = {
    "null", "deflate", "snappy", "zstandard", "bzip2", "xz"
  };

  /** A sample in every format. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Written(byte[] avroFile, byte[] parquet, Map<SchemaText, List<byte[]>> topics) {
    static Written of(RandomRecords sample, Random random) throws Exception {
      Schema schema = sample.schema();
      FileDescriptorProto.Builder file = FileDescriptorProto.newBuilder();
      String text = Writers.protoText(schema, file);
      Descriptor type =
          FileDescriptor.buildFrom(file.build(), new FileDescriptor[0]).getMessageType(0);
      Map<SchemaText, List<byte[]>> topics = new LinkedHashMap<>();
      topics.put(
          Writers.bare(schema),
          sample.records().stream().map(r -> Writers.avro(schema, r)).toList());
      topics.put(
          new SchemaText("PROTOBUF", text, Map.of(), schema.getName()),
          sample.records().stream().map(r -> Writers.message(type, r).toByteArray()).toList());
      return new Written(
          Writers.avroFile(schema, RandomRecords.pick(random, AVRO_CODECS), sample.records()),
          parquet(sample, random),
          topics);
    }

    private static byte[] parquet(RandomRecords sample, Random random) throws Exception {
      Path json = Files.write(Files.createTempFile("sample", ".json"), sample.json());
      Path file = Files.createTempFile("sample", ".parquet");
      String columns =
          sample.schema().getFields().stream()
              .map(field -> "'%s': '%s'".formatted(field.name(), Writers.sqlType(field.schema())))
              .collect(Collectors.joining(", "));
      try {
        return Files.readAllBytes(
            Writers.parquet(
                file,
                "FROM read_json('%s', format = 'newline_delimited', columns = {%s})"
                    .formatted(json, columns),
                ", COMPRESSION %s, PARQUET_VERSION %s, DICTIONARY_SIZE_LIMIT %d"
                    .formatted(
                        RandomRecords.pick(
                            random,
                            "uncompressed",
                            "uncompressed",
                            "snappy",
                            "gzip",
                            "zstd",
                            "brotli",
                            "lz4_raw"),
                        RandomRecords.pick(random, "v1", "v2"),
                        RandomRecords.pick(random, 0, 100))));
      } finally {
        Files.delete(json);
        Files.delete(file);
      }
    }
  }

  @Property(tries = 20)
  void fieldsOpsConditionsAndEnvelopesMeanWhatTheyDoInJson(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    RandomRecords sample = RandomRecords.of(random);
    Written written = Written.of(sample, random);
    String options = sample.options();
    ReadResult expected =
        ReadResult.from(String.join("\n", sample.json()).getBytes(UTF_8), options);
    assertThat(expected.changes).isNotEmpty();

    Map<String, ReadResult> read = new LinkedHashMap<>();
    read.put("an Avro file", ReadResult.from(written.avroFile(), options));
    read.put("Parquet", ReadResult.from(written.parquet(), options));
    for (var topic : written.topics().entrySet()) {
      read.put(topic.getKey().type(), ReadResult.from(topic.getKey(), options, topic.getValue()));
    }
    read.forEach(
        (format, taken) -> {
          assertThat(taken.changes).as("%s with %s", format, options).isEqualTo(expected.changes);
          assertThat(taken.skipped).as("%s with %s", format, options).isEqualTo(expected.skipped);
          assertThat(taken.rejections)
              .as("%s with %s", format, options)
              .hasSameSizeAs(expected.rejections);
        });
  }

  @Property(tries = 8)
  void noDamageCrashesOrHangsAReader(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    RandomRecords sample = RandomRecords.of(random);
    Written written = Written.of(sample, random);
    for (int i = 0; i < 60; i++) {
      readDamaged(written.avroFile(), sample.options(), random);
      readDamaged(written.parquet(), sample.options(), random);
    }
    for (var topic : written.topics().entrySet()) {
      RecordParser parser =
          new RecordParser("topic", ReadResult.options(sample.options()), topic.getKey());
      for (int i = 0; i < 10; i++) {
        new ReadResult()
            .send(parser, topic.getValue().stream().map(bytes -> damaged(bytes, random)).toList());
      }
      List<String> after = new ReadResult().send(parser, topic.getValue()).changes;
      // Only change capture, which remembers rows, lets a record change how a later one is read.
      if (!sample.json().get(0).contains("ts_ms")) {
        assertThat(after)
            .isEqualTo(ReadResult.from(topic.getKey(), sample.options(), topic.getValue()).changes);
      }
    }
  }

  @Property(tries = 375)
  void norDoesDamageToTheFilesOfOtherWriters(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Path file = WrittenFilesTest.files().get(random.nextInt(WrittenFilesTest.files().size()));
    readDamaged(Files.readAllBytes(file), "timed", random);
  }

  private static void readDamaged(byte[] file, String options, Random random) throws IOException {
    try {
      ReadResult taken = ReadResult.from(damaged(file, random), options);
      assertThat(taken.changes.size() + taken.rejections.size()).isLessThan(10_000);
    } catch (InputException refused) {
      assertThat(refused.getMessage()).startsWith("in").doesNotContain("\n");
    }
  }

  /** Flips bits, or writes what would be a huge length or count in any of the formats. */
  private static byte[] damaged(byte[] whole, Random random) {
    byte[] bytes = whole.clone();
    for (int i = random.nextInt(3); i >= 0; i--) {
      int at = random.nextInt(bytes.length);
      byte[] noise =
          switch (random.nextInt(6)) {
            case 0 -> Writers.hex("feffffff07");
            case 1 -> Writers.hex("ffffff7f");
            case 2 -> Writers.hex("feffffffffffffff7f");
            case 3 -> new byte[] {(byte) random.nextInt()};
            default -> new byte[] {(byte) (bytes[at] ^ (1 << random.nextInt(8)))};
          };
      if (random.nextInt(8) == 0) {
        bytes = ArrayUtils.insert(at, bytes, noise);
      } else {
        System.arraycopy(noise, 0, bytes, at, Math.min(noise.length, bytes.length - at));
      }
    }
    return bytes;
  }
}
