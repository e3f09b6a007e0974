package dev.linchpin.connectors.kafka;

import dev.linchpin.connectors.feed.EventClock;
import dev.linchpin.flink.internal.state.Sealed;
import dev.linchpin.flink.internal.wire.Fields;
import java.io.IOException;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.kafka.common.TopicPartition;

/**
 * A partition's offset, and its event time. With the time in state, windows that were open at a
 * restart close even if no further record comes.
 */
final class TimedSplit extends KafkaPartitionSplit {
  private final EventClock clock;

  TimedSplit(TopicPartition partition, long offset, EventClock clock) {
    super(partition, offset);
    this.clock = new EventClock(clock.confirmed(), clock.last());
  }

  static EventClock clockOf(KafkaPartitionSplit split) {
    return split instanceof TimedSplit timed ? timed.clock : new EventClock();
  }

  /** The stored form. */
  static final class Serializer implements SimpleVersionedSerializer<KafkaPartitionSplit> {
    @Override
    public int getVersion() {
      return Sealed.FORMAT;
    }

    @Override
    public byte[] serialize(KafkaPartitionSplit split) throws IOException {
      DataOutputSerializer out = new DataOutputSerializer(64);
      Fields.writeText(split.getTopic(), out);
      out.writeInt(split.getPartition());
      out.writeLong(split.getStartingOffset());
      out.writeLong(clockOf(split).confirmed());
      out.writeLong(clockOf(split).last());
      return Sealed.seal(out);
    }

    @Override
    public KafkaPartitionSplit deserialize(int version, byte[] sealed) throws IOException {
      DataInputView in = Sealed.open(sealed);
      return new TimedSplit(
          new TopicPartition(Fields.readText(in), in.readInt()),
          in.readLong(),
          new EventClock(in.readLong(), in.readLong()));
    }
  }
}
