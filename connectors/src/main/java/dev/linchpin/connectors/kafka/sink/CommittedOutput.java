package dev.linchpin.connectors.kafka.sink;

import dev.linchpin.connectors.kafka.RangeReader;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.flink.internal.failure.FatalException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;

/**
 * Asks the brokers what has been committed to an output topic, so that no window is written twice.
 * Offsets do not tell: a run that was killed before its first checkpoint has used some.
 */
public record CommittedOutput(TopicOutput output, TopicAdmin admin) {
  private static final int IDS_AT_ONCE = 64;
  static final List<TransactionState> COMMITTED =
      List.of(TransactionState.PREPARE_COMMIT, TransactionState.COMPLETE_COMMIT);

  /** Whether the topic has a committed record. */
  enum Found {
    NONE,
    SOME,
    /** It has records, which this user may not read. */
    UNREADABLE,
    /** Another producer has written to it, and an open transaction hides what became of that. */
    UNDECIDED
  }

  private enum LaterId {
    NONE,
    UNCOMMITTED,
    COMMITTED
  }

  /** For a job with no state. The events of two runs in one topic would describe no graph. */
  public void requireNone() {
    String what =
        switch (records()) {
          case NONE -> "";
          case SOME -> "holds the output of another run";
          case UNREADABLE -> "may hold the output of another run (this user may not read it)";
          case UNDECIDED ->
              "may hold the output of another run (an open transaction hides it until it ends or times out)";
        };
    if (!what.isEmpty()) {
      throw new FatalException(
          "--output: %s %s, and this run has no state, so windows would come twice. Go on from that run's state, name a new topic, or give --accept-repeated-output 0"
              .formatted(output.topic(), what));
    }
  }

  Found records() {
    // In this order, a transaction that ends meanwhile is seen by one of the two.
    Found hidden = behindOpenTransactions();
    Found visible = beforeOpenTransactions();
    return visible == Found.NONE ? hidden : visible;
  }

  /**
   * Whether the sink has committed a checkpoint after the one that it starts from.
   *
   * <p>Every checkpoint registers a transactional id for each subtask. A writer that starts resets
   * the later ids of its subtask, and of those that it stands in for. So it checks just those
   * beforehand, and no writer wipes out what another would have found.
   */
  boolean hasLaterCheckpoint(int subtask, int parallelism) {
    LaterId found = laterIdOf(subtask);
    // The brokers forget the oldest ids first. Listing all is costly, so one subtask does it.
    boolean committed = found == LaterId.NONE && subtask == 0 && isAnyListed();
    for (int next = subtask + parallelism; found == LaterId.UNCOMMITTED; next += parallelism) {
      found = laterIdOf(next);
    }
    // The ids outlive a topic that was deleted and made anew.
    return (committed || found == LaterId.COMMITTED)
        && (admin.endOffsets().values().stream().anyMatch(end -> end > 0)
            || behindOpenTransactions() == Found.SOME);
  }

  /**
   * No consumer can tell whether those records are committed, but the brokers know their producers.
   * A sink uses each transactional id once, so the id's state is that of all its records. The
   * sink's own open transactions do not count, since it aborts them when it starts.
   */
  private Found behindOpenTransactions() {
    Map<Integer, Long> stable = admin.offsets(OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
    List<TopicPartition> partitions =
        admin.offsets(OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED).entrySet().stream()
            .filter(end -> end.getValue() > stable.getOrDefault(end.getKey(), end.getValue()))
            .map(end -> output.topic().partition(end.getKey()))
            .toList();
    if (partitions.isEmpty()) {
      return Found.NONE;
    }
    Set<Long> producers =
        admin.awaitIfShown(admin.client().describeProducers(partitions).all()).stream()
            .flatMap(states -> states.values().stream())
            .flatMap(partition -> partition.activeProducers().stream())
            .map(ProducerState::producerId)
            .collect(Collectors.toCollection(HashSet::new));
    if (producers.isEmpty()) {
      return Found.NONE;
    }
    ListTransactionsOptions theirs = new ListTransactionsOptions().filterProducerIds(producers);
    for (TransactionListing listed : admin.await(admin.client().listTransactions(theirs).all())) {
      if (COMMITTED.contains(listed.state())) {
        return Found.SOME;
      }
      if (listed.state() == TransactionState.COMPLETE_ABORT
          || listed.state() == TransactionState.PREPARE_ABORT
          || output.ownsTransaction(listed.transactionalId())) {
        producers.remove(listed.producerId());
      }
    }
    return producers.isEmpty() ? Found.NONE : Found.UNDECIDED;
  }

  private Found beforeOpenTransactions() {
    Map<Integer, Long> firsts = admin.firstOffsets();
    if (admin.endOffsets().equals(firsts)) {
      return Found.NONE;
    }
    try (RangeReader reader = output.reader(IsolationLevel.READ_COMMITTED, "earliest")) {
      for (var end : reader.endOffsets().entrySet()) {
        long first = firsts.getOrDefault(end.getKey(), 0L);
        if (reader.read(end.getKey(), first, end.getValue()).findAny().isPresent()) {
          return Found.SOME;
        }
      }
      return Found.NONE;
    } catch (TopicAuthorizationException e) {
      return Found.UNREADABLE;
    }
  }

  private LaterId laterIdOf(int subtask) {
    LaterId found = LaterId.NONE;
    for (long from = output.restored().checkpoint() + 1; ; from += IDS_AT_ONCE) {
      List<String> ids =
          LongStream.range(from, from + IDS_AT_ONCE)
              .mapToObj(number -> output.transactionPrefix() + "-" + subtask + "-" + number)
              .toList();
      var answers = admin.client().describeTransactions(ids);
      for (String id : ids) {
        Optional<TransactionDescription> known = admin.awaitIfShown(answers.description(id));
        if (known.isEmpty()) {
          return found;
        }
        if (COMMITTED.contains(known.get().state())) {
          return LaterId.COMMITTED;
        }
        found = LaterId.UNCOMMITTED;
      }
    }
  }

  private boolean isAnyListed() {
    ListTransactionsOptions wanted = new ListTransactionsOptions().filterStates(COMMITTED);
    return admin.awaitIfShown(admin.client().listTransactions(wanted).all()).stream()
        .flatMap(Collection::stream)
        .map(TransactionListing::transactionalId)
        .filter(output::ownsTransaction)
        .anyMatch(id -> Transaction.checkpointOf(id) > output.restored().checkpoint());
  }
}
