package dev.linchpin.connectors.kafka.sink;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.failure.RetryableException;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/**
 * Finds out what became of a transaction whose commit failed. A failure alone says little: brokers
 * also refuse a second commit, which every restore makes, and one whose id they have forgotten.
 *
 * @param parallelism of the sink now
 * @param restored the checkpoint that this attempt started from, or 0
 */
record TransactionRecovery(TopicOutput output, int parallelism, long restored) {
  /** Returns only if the events are committed, once and in order, or the user has forsaken them. */
  void settle(Transaction transaction, Throwable failure) {
    try (TopicAdmin admin = TopicAdmin.inJob(output.topic())) {
      TransactionState state = stateOf(transaction, admin);
      if (state == TransactionState.COMPLETE_COMMIT || state == TransactionState.PREPARE_COMMIT) {
        return;
      }
      if (state == TransactionState.ONGOING) {
        throw new RetryableException(
            about(transaction, "could not be committed: " + failure), failure);
      }
      boolean isLive = transaction.checkpoint() > restored;
      if (CurrentTransaction.isAfter(output, transaction.receipt().mark())
          || (isLive && !output.chained())) {
        // Later events are in the topic already. A restart withdraws them, and comes back here.
        throw new RetryableException(
            about(transaction, "was aborted, and must be written again"), failure);
      }
      try {
        makeGood(transaction, admin);
      } catch (TransactionRecords.Unreadable e) {
        giveUp(transaction, e);
      }
    }
  }

  private void makeGood(Transaction transaction, TopicAdmin admin)
      throws TransactionRecords.Unreadable {
    Transaction.Receipt receipt = transaction.receipt();
    if (receipt.runs().isEmpty()) {
      throw new TransactionRecords.Unreadable("the state does not say where its records are");
    }
    if (!receipt.topicId().equals(admin.id())) {
      throw new TransactionRecords.Unreadable("it went to another topic");
    }
    try (TransactionRecords log =
        new TransactionRecords(output, RecordSizeLimit.of(output, admin), transaction)) {
      if (log.hasCommittedOriginal() || log.hasCommittedCopy()) {
        return;
      }
      // Otherwise a writer could get a graph's later events into the topic before these.
      if (transaction.checkpoint() > output.forsakenUpTo() && !keepsOrder(receipt)) {
        throw new FatalException(
            about(transaction, "was aborted; to write it again in order, resume once with ")
                + "--parallelism %d and operator chaining on".formatted(receipt.parallelism()));
      }
      if (!keepsOrder(receipt)) {
        throw new TransactionRecords.Unreadable("it would be out of order");
      }
      abortLater(transaction, admin);
      log.copy();
      Diagnostics.say(about(transaction, "was aborted, and has been written again"));
    }
  }

  private boolean keepsOrder(Transaction.Receipt receipt) {
    return output.chained() && receipt.parallelism() == parallelism;
  }

  /** A later one that is in the checkpoint then fails to commit, and is copied in its turn. */
  private static void abortLater(Transaction transaction, TopicAdmin admin) {
    ListTransactionsOptions open =
        new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
    List<String> later =
        admin.ask(brokers -> brokers.listTransactions(open).all()).stream()
            .map(TransactionListing::transactionalId)
            .filter(transaction::precedes)
            .toList();
    if (!later.isEmpty()) {
      admin.ask(brokers -> brokers.fenceProducers(later).all());
    }
  }

  private void giveUp(Transaction transaction, TransactionRecords.Unreadable cause) {
    String problem =
        about(transaction, "is not known to be committed, and cannot be written again: ")
            + cause.getMessage();
    if (transaction.checkpoint() > output.forsakenUpTo()) {
      throw new FatalException(
          problem
              + ". Start from an earlier savepoint into a new topic, or go on as things are with"
              + " --accept-lost-output "
              + Math.max(restored, transaction.checkpoint()),
          cause);
    }
    Diagnostics.say(problem + "; going on, as --accept-lost-output says");
  }

  /** What the brokers remember of this very transaction. Ending one may raise its epoch by one. */
  private static TransactionState stateOf(Transaction transaction, TopicAdmin admin) {
    String id = transaction.id();
    Optional<TransactionDescription> known =
        admin.ask(
            brokers -> brokers.describeTransactions(List.of(id)).description(id),
            List.of(
                TransactionalIdNotFoundException.class,
                AuthorizationException.class,
                UnsupportedVersionException.class));
    if (known.isEmpty() || known.get().producerId() != transaction.kafka().getProducerId()) {
      return TransactionState.UNKNOWN;
    }
    TransactionState state = known.get().state();
    int raised = known.get().producerEpoch() - transaction.kafka().getEpoch();
    return raised == 0 || (raised == 1 && state != TransactionState.ONGOING)
        ? state
        : TransactionState.UNKNOWN;
  }

  private String about(Transaction transaction, String what) {
    return "%s: the transaction with %s %s"
        .formatted(output.topic(), transaction.receipt().windows(), what);
  }
}
