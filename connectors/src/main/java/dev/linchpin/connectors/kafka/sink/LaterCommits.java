package dev.linchpin.connectors.kafka.sink;

import dev.linchpin.connectors.kafka.TopicAdmin;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;

/**
 * Asks the brokers whether the sink has committed a checkpoint after the one that it starts from.
 *
 * <p>Every checkpoint registers a transactional id for each subtask. A writer that starts resets
 * the later ids of its subtask, and of those that it stands in for. So it looks at just those
 * beforehand, and no writer wipes out what another would have found.
 */
record LaterCommits(TopicOutput output, TopicAdmin admin) {
  private static final int IDS_AT_ONCE = 64;
  static final List<TransactionState> COMMITTED =
      List.of(TransactionState.PREPARE_COMMIT, TransactionState.COMPLETE_COMMIT);

  private enum Found {
    NO_ID,
    NO_COMMIT,
    COMMIT
  }

  boolean exist(int subtask, int parallelism) {
    Found found = follow(subtask);
    // The brokers forget the oldest ids first. Listing all is costly, so one subtask does it.
    boolean committed = found == Found.NO_ID && subtask == 0 && isAnyListed();
    for (int next = subtask + parallelism; found == Found.NO_COMMIT; next += parallelism) {
      found = follow(next);
    }
    // The ids outlive a topic that was deleted and made anew.
    return (committed || found == Found.COMMIT)
        && (admin.endOffsets().values().stream().anyMatch(end -> end > 0)
            || CommittedRecords.behindOpenTransactions(output, admin) == CommittedRecords.SOME);
  }

  private Found follow(int subtask) {
    Found found = Found.NO_ID;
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
          return Found.COMMIT;
        }
        found = Found.NO_COMMIT;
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
