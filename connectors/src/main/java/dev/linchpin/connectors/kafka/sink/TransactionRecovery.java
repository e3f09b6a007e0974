package dev.linchpin.connectors.kafka.sink;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.sink.TransactionRecords.Unreadable;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.failure.RetryableException;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;

/**
 * Finds out what became of a transaction whose commit failed. A failure alone says little: brokers
 * also refuse a second commit, which every restore makes, and one whose id they have forgotten.
 *
 * @param parallelism of the sink now
 * @param restored the checkpoint that this attempt started from, or 0
 */
record TransactionRecovery(TopicOutput output, int parallelism, long restored) {
  /**
   * Returns only if the events are committed, once and in order, or the user accepts their loss.
   */
  void recover(Transaction transaction, Throwable failure) {
    try (TopicAdmin admin = TopicAdmin.inJob(output.topic())) {
      TransactionState state = stateOf(transaction, admin);
      if (CommittedOutput.COMMITTED.contains(state)) {
        return;
      }
      if (state == TransactionState.ONGOING) {
        throw new RetryableException(
            about(transaction, "could not be committed: " + failure), failure);
      }
      boolean isLive = transaction.checkpoint() > restored;
      if (TopicWriter.hasWrittenAfter(output, transaction.metadata().serial())
          || (isLive && !output.chained())) {
        // Later events are in the topic already. A restart withdraws them, and comes back here.
        throw new RetryableException(
            about(transaction, "was aborted, and must be written again"), failure);
      }
      try {
        writeAgain(transaction, admin);
      } catch (Unreadable e) {
        giveUp(transaction, e);
      }
    }
  }

  private void writeAgain(Transaction transaction, TopicAdmin admin) throws Unreadable {
    Transaction.Metadata metadata = transaction.metadata();
    if (metadata.runs().isEmpty()) {
      throw new Unreadable("the state does not say where its records are");
    }
    if (!metadata.topicId().equals(admin.id())) {
      throw new Unreadable("it went to another topic");
    }
    try (TransactionRecords records =
        new TransactionRecords(output, RecordSizeLimit.of(output, admin), transaction)) {
      if (records.hasCommittedOriginal() || records.hasCommittedCopy()) {
        return;
      }
      // Otherwise a writer could get a graph's later events into the topic before these.
      if (!output.chained() || metadata.parallelism() != parallelism) {
        if (transaction.checkpoint() <= output.lossAcceptedUpTo()) {
          throw new Unreadable("it would be out of order");
        }
        throw new FatalException(
            about(transaction, "was aborted; to write it again in order, resume once with ")
                + "--parallelism %d and operator chaining on".formatted(metadata.parallelism()));
      }
      abortLater(transaction, admin);
      records.copy();
      Diagnostics.say(about(transaction, "was aborted, and has been written again"));
    }
  }

  /** A later one that is in the checkpoint then fails to commit, and is copied in its turn. */
  private static void abortLater(Transaction transaction, TopicAdmin admin) {
    ListTransactionsOptions open =
        new ListTransactionsOptions().filterStates(List.of(TransactionState.ONGOING));
    List<String> later =
        admin.await(admin.client().listTransactions(open).all()).stream()
            .map(TransactionListing::transactionalId)
            .filter(transaction::precedes)
            .toList();
    if (!later.isEmpty()) {
      admin.await(admin.client().fenceProducers(later).all());
    }
  }

  private void giveUp(Transaction transaction, Unreadable cause) {
    String problem =
        about(transaction, "is not known to be committed, and cannot be written again: ")
            + cause.getMessage();
    if (transaction.checkpoint() > output.lossAcceptedUpTo()) {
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
        admin.awaitIfShown(admin.client().describeTransactions(List.of(id)).description(id));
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
        .formatted(output.topic(), transaction.metadata().windows(), what);
  }
}
