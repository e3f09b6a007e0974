package dev.linchpin.connectors.kafka.sink;

import static org.apache.kafka.common.IsolationLevel.READ_COMMITTED;
import static org.apache.kafka.common.IsolationLevel.READ_UNCOMMITTED;

import dev.linchpin.connectors.kafka.RangeReader;
import dev.linchpin.connectors.kafka.sink.TransactionOffsets.Run;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * One transaction's records in the output topic, and copies of them. A copy's first record has a
 * header that names the original, so whether a copy was committed is read from the topic itself,
 * and no crash can leave that unknown.
 */
final class TransactionRecords implements AutoCloseable {
  private static final String COPY_OF = "linchpin-copy-of";
  private static final String GONE = "the topic no longer has its records";

  /** The records cannot be had. The message says why. */
  static final class Unreadable extends Exception {
    private static final long serialVersionUID = 1;

    Unreadable(String why) {
      super(why);
    }
  }

  private final TopicOutput output;
  private final RecordSizeLimit limit;
  private final Transaction transaction;
  private final Run first;
  private final byte[] name;
  private @Nullable KafkaProducer<byte[], byte[]> producer;

  TransactionRecords(TopicOutput output, RecordSizeLimit limit, Transaction transaction) {
    this.output = output;
    this.limit = limit;
    this.transaction = transaction;
    first = transaction.metadata().runs().get(0);
    name = Long.toString(first.from()).getBytes(StandardCharsets.UTF_8);
  }

  boolean hasCommittedOriginal() throws Unreadable {
    return isCommitted(first.from());
  }

  boolean hasCommittedCopy() throws Unreadable {
    // Starting the copier ends whatever an earlier one left open, and shuts it out.
    copier();
    List<Long> copies = new ArrayList<>();
    read(
        READ_UNCOMMITTED,
        new Run(first.partition(), first.to(), Long.MAX_VALUE),
        record -> {
          Header header = record.headers().lastHeader(COPY_OF);
          if (header != null && Arrays.equals(header.value(), name)) {
            copies.add(record.offset());
          }
        });
    for (long offset : copies) {
      if (isCommitted(offset)) {
        return true;
      }
    }
    return false;
  }

  /** Commits a copy of every record, or of none. */
  void copy() throws Unreadable {
    KafkaProducer<byte[], byte[]> copier = copier();
    copier.beginTransaction();
    try {
      var all = transaction.metadata().runs().stream();
      for (List<Run> runs : all.collect(Collectors.groupingBy(Run::partition)).values()) {
        copy(runs, copier);
      }
    } catch (Unreadable e) {
      copier.abortTransaction();
      throw e;
    }
    copier.commitTransaction();
  }

  @Override
  public void close() {
    if (producer != null) {
      producer.close(Duration.ZERO);
    }
  }

  /** The records between one partition's runs are other writers'. */
  private void copy(List<Run> runs, KafkaProducer<byte[], byte[]> copier) throws Unreadable {
    int partition = runs.get(0).partition();
    long[] starts = runs.stream().mapToLong(Run::from).toArray();
    long[] missing = {runs.stream().mapToLong(run -> run.to() - run.from()).sum()};
    read(
        READ_UNCOMMITTED,
        new Run(partition, starts[0], runs.get(runs.size() - 1).to()),
        record -> {
          int found = Arrays.binarySearch(starts, record.offset());
          if (record.offset() < runs.get(found >= 0 ? found : -found - 2).to()) {
            ProducerRecord<byte[], byte[]> copy =
                new ProducerRecord<>(record.topic(), partition, record.key(), record.value());
            if (partition == first.partition() && record.offset() == first.from()) {
              copy.headers().add(COPY_OF, name);
            }
            // A send that fails makes the commit fail.
            var unused = copier.send(copy);
            missing[0]--;
          }
        });
    if (missing[0] > 0) {
      throw new Unreadable(GONE);
    }
  }

  private boolean isCommitted(long offset) throws Unreadable {
    List<Long> found = new ArrayList<>();
    read(
        READ_COMMITTED,
        new Run(first.partition(), offset, offset + 1),
        record -> found.add(record.offset()));
    return !found.isEmpty();
  }

  /** Reads what is left of a run, which may reach past the partition's end unless it must wait. */
  private void read(IsolationLevel isolation, Run run, Consumer<ConsumerRecord<byte[], byte[]>> out)
      throws Unreadable {
    try (RangeReader reader = output.reader(isolation, "none")) {
      long end =
          isolation == READ_COMMITTED
              ? run.to()
              : Math.min(run.to(), reader.endOffsets().getOrDefault(run.partition(), 0L));
      reader.read(run.partition(), run.from(), end).forEach(out);
    } catch (OffsetOutOfRangeException e) {
      throw new Unreadable(GONE);
    } catch (TopicAuthorizationException e) {
      throw new Unreadable("this user may not read the topic (allow that, and resume)");
    }
  }

  private KafkaProducer<byte[], byte[]> copier() {
    if (producer == null) {
      Properties properties = limit.producerProperties(output);
      properties.setProperty("transactional.id", transaction.id() + "-copy");
      producer =
          new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
      producer.initTransactions();
    }
    return producer;
  }
}
