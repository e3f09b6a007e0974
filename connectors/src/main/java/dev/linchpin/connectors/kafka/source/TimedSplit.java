package dev.linchpin.connectors.kafka.source;

import dev.linchpin.connectors.kafka.time.PartitionClock;
import dev.linchpin.flink.internal.state.ByteInput;
import dev.linchpin.flink.internal.state.ByteOutput;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.wire.Fields;
import java.io.IOException;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.common.TopicPartition;

/**
 * A partition's offset, the topic that it is an offset of, and its event time. With the time in
 * state, windows that were open at a restart close even if no further record comes.
 */
final class TimedSplit extends KafkaPartitionSplit {
  /** The id in a split that has not been read yet, or in state that recorded none. */
  static final String ANY_TOPIC = "";

  private final String topicId;
  private final PartitionClock clock;

  TimedSplit(String topic, String topicId, PartitionClock clock) {
    super(new TopicPartition(topic, clock.index()), clock.next());
    this.topicId = topicId;
    this.clock = clock.copy();
  }

  static PartitionClock clockOf(KafkaPartitionSplit split) {
    return split instanceof TimedSplit timed
        ? timed.clock.copy()
        : new PartitionClock(split.getPartition(), split.getStartingOffset());
  }

  static String topicIdOf(KafkaPartitionSplit split) {
    return split instanceof TimedSplit timed ? timed.topicId : ANY_TOPIC;
  }

  /** The stored form. It may end before the topic's id. */
  static final class Serializer implements SimpleVersionedSerializer<KafkaPartitionSplit> {
    @Override
    public int getVersion() {
      return ChecksummedValue.FORMAT;
    }

    @Override
    public byte[] serialize(KafkaPartitionSplit split) throws IOException {
      PartitionClock clock = clockOf(split);
      ByteOutput out = new ByteOutput(128);
      Fields.writeText(split.getTopic(), out);
      out.writeInt(clock.index());
      out.writeLong(clock.next());
      out.writeLong(clock.confirmed());
      out.writeLong(clock.last());
      Fields.writeText(topicIdOf(split), out);
      clock.writeUnconfirmed(out);
      return ChecksummedValue.seal(out);
    }

    @Override
    public KafkaPartitionSplit deserialize(int version, byte[] sealed) throws IOException {
      ByteInput in = ChecksummedValue.open(sealed);
      String topic = Fields.readText(in);
      PartitionClock clock =
          new PartitionClock(in.readInt(), in.readLong(), in.readLong(), in.readLong());
      String topicId = ANY_TOPIC;
      if (in.available() > 0) {
        topicId = Fields.readText(in);
        clock.readUnconfirmed(in);
      }
      return new TimedSplit(topic, topicId, clock);
    }
  }
}
