package dev.linchpin.connectors.kafka.sink;

import dev.linchpin.connectors.kafka.Topic;
import dev.linchpin.connectors.kafka.TopicAdmin;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.CompressionType;
import org.apache.kafka.common.record.MemoryRecords;
import org.apache.kafka.common.record.SimpleRecord;

/**
 * The records that a topic takes.
 *
 * @param uncompressedBytes the producer's limit, which is on a record before it is compressed
 * @param compressedBytes the topic's limit, which is on a batch after it is compressed
 * @param codecs the producer's, and the broker's if it compresses anew
 */
record RecordSizeLimit(long uncompressedBytes, long compressedBytes, List<Compression> codecs) {
  private static final long USUAL_COMPRESSED_BYTES = 1_048_588;
  private static final long USUAL_BUFFER_BYTES = 33_554_432;

  /** For a batch's and a record's framing, and the header of a record that is written again. */
  private static final int FRAMING_BYTES = 256;

  /** Compression can add a little to what does not compress. */
  private static final int GROWTH_DIVISOR = 64;

  /** Takes the brokers' usual limit if they will not show the topic's. */
  static RecordSizeLimit of(TopicOutput output, TopicAdmin admin) {
    Topic topic = output.topic();
    List<Compression> codecs = new ArrayList<>();
    codecs.add(codecOf(output));
    admin
        .setting("compression.type")
        .filter(name -> !name.equals("producer"))
        .map(name -> name.equals("uncompressed") ? "none" : name)
        .ifPresent(name -> codecs.add(Compression.of(name).build()));
    return new RecordSizeLimit(
        Math.min(
            TopicOutput.number(topic, "max.request.size", 0),
            TopicOutput.number(topic, "buffer.memory", USUAL_BUFFER_BYTES)),
        admin.setting("max.message.bytes").map(Long::valueOf).orElse(USUAL_COMPRESSED_BYTES),
        codecs);
  }

  /** The output's, with batches that the topic takes: a producer cuts none below their size. */
  Properties producerProperties(TopicOutput output) {
    Properties properties = output.producerProperties();
    long batch = Math.min(TopicOutput.number(output.topic(), "batch.size", 0), compressedBytes / 2);
    properties.setProperty("batch.size", Long.toString(batch));
    return properties;
  }

  /** The longest value that is taken however badly it compresses. */
  int safeBytes(byte[] key) {
    long least = Math.min(Math.min(uncompressedBytes, compressedBytes), Integer.MAX_VALUE);
    return (int) (least - least / GROWTH_DIVISOR - FRAMING_BYTES - key.length);
  }

  boolean takes(byte[] key, byte[] value) {
    return value.length <= safeBytes(key)
        || ((long) key.length + value.length + FRAMING_BYTES <= uncompressedBytes
            && codecs.stream().allMatch(codec -> takesCompressed(codec, key, value)));
  }

  private boolean takesCompressed(Compression codec, byte[] key, byte[] value) {
    int bytes = MemoryRecords.withRecords(codec, new SimpleRecord(key, value)).sizeInBytes();
    return bytes + FRAMING_BYTES <= compressedBytes;
  }

  private static Compression codecOf(TopicOutput output) {
    CompressionType type =
        CompressionType.forName(
            output.producerProperties().getProperty("compression.type").strip());
    return switch (type) {
      case GZIP -> Compression.gzip().level(levelOf(type, output)).build();
      case LZ4 -> Compression.lz4().level(levelOf(type, output)).build();
      case ZSTD -> Compression.zstd().level(levelOf(type, output)).build();
      default -> Compression.of(type).build();
    };
  }

  private static int levelOf(CompressionType type, TopicOutput output) {
    String key = "compression." + type.name + ".level";
    return (int) TopicOutput.number(output.topic(), key, type.defaultLevel());
  }
}
