package dev.linchpin.connectors.kafka.sink;

import dev.linchpin.connectors.kafka.Ticker;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.flink.internal.failure.RetryableException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/**
 * Whether an output topic has a committed record. Offsets do not tell: a run that was killed before
 * its first checkpoint has used some.
 */
enum CommittedRecords {
  NONE,
  SOME,
  /** It has records, which this user may not read. */
  UNREADABLE,
  /** Another producer has written to it, and an open transaction hides what became of that. */
  UNDECIDED;

  private static final Duration POLL = Duration.ofMillis(100);
  private static final long PATIENCE_MILLIS = 120_000;

  private static final List<Class<?>> UNTOLD =
      List.of(AuthorizationException.class, UnsupportedVersionException.class);

  static CommittedRecords of(TopicOutput output, TopicAdmin admin) {
    // In this order, a transaction that ends meanwhile is seen by one of the two.
    CommittedRecords hidden = behindOpenTransactions(output, admin);
    CommittedRecords visible = beforeOpenTransactions(output, admin);
    return visible == NONE ? hidden : visible;
  }

  /**
   * No consumer can tell whether those records are committed, but the brokers know their producers.
   * A sink uses each transactional id once, so the id's state is that of all its records. The
   * sink's own open transactions do not count, since it aborts them when it starts.
   */
  static CommittedRecords behindOpenTransactions(TopicOutput output, TopicAdmin admin) {
    List<TopicPartition> partitions = admin.withOpenTransactions();
    if (partitions.isEmpty()) {
      return NONE;
    }
    Set<Long> producers =
        admin.ask(brokers -> brokers.describeProducers(partitions).all(), UNTOLD).stream()
            .flatMap(states -> states.values().stream())
            .flatMap(partition -> partition.activeProducers().stream())
            .map(ProducerState::producerId)
            .collect(Collectors.toCollection(HashSet::new));
    if (producers.isEmpty()) {
      return NONE;
    }
    ListTransactionsOptions theirs = new ListTransactionsOptions().filterProducerIds(producers);
    for (TransactionListing listed : admin.ask(brokers -> brokers.listTransactions(theirs).all())) {
      if (LaterCommits.COMMITTED.contains(listed.state())) {
        return SOME;
      }
      if (listed.state() == TransactionState.COMPLETE_ABORT
          || listed.state() == TransactionState.PREPARE_ABORT
          || output.ownsTransaction(listed.transactionalId())) {
        producers.remove(listed.producerId());
      }
    }
    return producers.isEmpty() ? NONE : UNDECIDED;
  }

  private static CommittedRecords beforeOpenTransactions(TopicOutput output, TopicAdmin admin) {
    Map<Integer, Long> firsts = admin.firstOffsets();
    List<TopicPartition> used =
        admin.endOffsets().entrySet().stream()
            .filter(end -> end.getValue() > firsts.getOrDefault(end.getKey(), 0L))
            .map(end -> new TopicPartition(output.topic().name(), end.getKey()))
            .toList();
    if (used.isEmpty()) {
      return NONE;
    }
    KafkaConsumer<byte[], byte[]> consumer = output.consumer(/* onlyCommitted= */ true);
    try {
      consumer.assign(used);
      consumer.seekToBeginning(used);
      Map<TopicPartition, Long> ends = consumer.endOffsets(used);
      long began = Ticker.millis();
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        if (!consumer.poll(POLL).isEmpty()) {
          return SOME;
        }
        if (Ticker.millis() - began > PATIENCE_MILLIS) {
          throw new RetryableException(
              output.topic() + ": cannot be read to see if it is empty", null);
        }
      }
      return NONE;
    } catch (TopicAuthorizationException e) {
      return UNREADABLE;
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
