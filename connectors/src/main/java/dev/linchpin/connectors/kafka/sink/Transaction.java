package dev.linchpin.connectors.kafka.sink;

import dev.linchpin.flink.internal.state.ByteOutput;
import dev.linchpin.flink.internal.state.ChecksummedValue;
import dev.linchpin.flink.internal.state.StoredForm;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/** A transaction that waits in a checkpoint for its commit. */
record Transaction(KafkaCommittable kafka, Metadata metadata) {
  /**
   * What it holds.
   *
   * @param windows in words
   * @param runs where its records are; empty if that is not known
   * @param parallelism of the sink that wrote it
   * @param serial tells it from the other transactions of its writer
   */
  record Metadata(
      String windows,
      String topicId,
      List<TransactionOffsets.Run> runs,
      int parallelism,
      long serial) {
    /** For state that was saved with no metadata. */
    static final Metadata NONE =
        new Metadata("the last windows before the checkpoint", "", List.of(), 0, 0);
  }

  /** The connector's ids are a prefix, the subtask and the checkpoint, joined by hyphens. */
  static long checkpointOf(String id) {
    return Long.parseLong(id.substring(id.lastIndexOf('-') + 1));
  }

  String id() {
    return kafka.getTransactionalId();
  }

  /** The first checkpoint that could hold it. */
  long checkpoint() {
    return checkpointOf(id());
  }

  /** Whether the same subtask began the transaction with this id after this one. */
  boolean precedes(String other) {
    String stem = id().substring(0, id().lastIndexOf('-') + 1);
    return other.startsWith(stem)
        && other.substring(stem.length()).matches("\\d{1,18}")
        && checkpointOf(other) > checkpoint();
  }

  /** The stored form: the connector's, and then the metadata if there is one. */
  record Serializer(SimpleVersionedSerializer<KafkaCommittable> connector)
      implements SimpleVersionedSerializer<Transaction> {
    private static final StoredForm<Metadata> FORM = new StoredForm<>(Metadata.class);

    @Override
    public int getVersion() {
      return connector.getVersion();
    }

    @Override
    public byte[] serialize(Transaction transaction) throws IOException {
      ByteOutput out = new ByteOutput(256);
      out.write(connector.serialize(transaction.kafka));
      out.write(ChecksummedValue.seal(FORM.write(transaction.metadata)));
      return out.getCopyOfBuffer();
    }

    @Override
    public Transaction deserialize(int version, byte[] bytes) throws IOException {
      KafkaCommittable kafka = connector.deserialize(version, bytes);
      int length = connector.serialize(kafka).length;
      if (length == bytes.length) {
        return new Transaction(kafka, Metadata.NONE);
      }
      byte[] sealed = Arrays.copyOfRange(bytes, length, bytes.length);
      return new Transaction(kafka, FORM.read(ChecksummedValue.open(sealed)));
    }
  }
}
