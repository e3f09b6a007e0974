package dev.linchpin.connectors.kafka.sink;

import dev.linchpin.connectors.kafka.RangeReader;
import dev.linchpin.connectors.kafka.TopicAdmin;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;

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
    Map<Integer, Long> stable = admin.offsets(OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
    List<TopicPartition> partitions =
        admin.offsets(OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED).entrySet().stream()
            .filter(end -> end.getValue() > stable.getOrDefault(end.getKey(), end.getValue()))
            .map(end -> output.topic().partition(end.getKey()))
            .toList();
    if (partitions.isEmpty()) {
      return NONE;
    }
    Set<Long> producers =
        admin.awaitIfShown(admin.client().describeProducers(partitions).all()).stream()
            .flatMap(states -> states.values().stream())
            .flatMap(partition -> partition.activeProducers().stream())
            .map(ProducerState::producerId)
            .collect(Collectors.toCollection(HashSet::new));
    if (producers.isEmpty()) {
      return NONE;
    }
    ListTransactionsOptions theirs = new ListTransactionsOptions().filterProducerIds(producers);
    for (TransactionListing listed : admin.await(admin.client().listTransactions(theirs).all())) {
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
    if (admin.endOffsets().equals(firsts)) {
      return NONE;
    }
    try (RangeReader reader = output.reader(IsolationLevel.READ_COMMITTED, "earliest")) {
      for (var end : reader.endOffsets().entrySet()) {
        long first = firsts.getOrDefault(end.getKey(), 0L);
        if (reader.read(end.getKey(), first, end.getValue()).findAny().isPresent()) {
          return SOME;
        }
      }
      return NONE;
    } catch (TopicAuthorizationException e) {
      return UNREADABLE;
    }
  }
}
