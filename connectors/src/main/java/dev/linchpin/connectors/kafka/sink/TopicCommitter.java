package dev.linchpin.connectors.kafka.sink;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Commits through the connector, and follows up every failure, which it would mostly just log. */
final class TopicCommitter implements Committer<Transaction> {
  private final TopicOutput output;
  private final Committer<KafkaCommittable> connector;
  private final TransactionRecovery recovery;

  TopicCommitter(
      TopicOutput output, CommitterInitContext context, Committer<KafkaCommittable> connector) {
    this.output = output;
    this.connector = connector;
    recovery =
        new TransactionRecovery(
            output,
            context.getTaskInfo().getNumberOfParallelSubtasks(),
            context.getRestoredCheckpointId().orElse(0));
  }

  @Override
  public void commit(Collection<CommitRequest<Transaction>> requests)
      throws IOException, InterruptedException {
    for (CommitRequest<Transaction> request : requests) {
      Transaction transaction = request.getCommittable();
      if (transaction.checkpoint() <= output.committedUpTo()) {
        request.signalAlreadyCommitted();
        continue;
      }
      Attempt attempt = new Attempt(request);
      connector.commit(List.of(attempt));
      if (attempt.failure != null) {
        recovery.recover(transaction, attempt.failure);
      }
    }
  }

  @Override
  public void close() {
    Utils.closeQuietly(connector, "the connector's committer");
  }

  /** The request as the connector sees it. A failure is kept here, and not passed on to Flink. */
  private static final class Attempt implements CommitRequest<KafkaCommittable> {
    private final CommitRequest<Transaction> request;
    private @Nullable Throwable failure;

    Attempt(CommitRequest<Transaction> request) {
      this.request = request;
    }

    @Override
    public KafkaCommittable getCommittable() {
      return request.getCommittable().kafka();
    }

    @Override
    public int getNumberOfRetries() {
      return request.getNumberOfRetries();
    }

    @Override
    public void signalFailedWithKnownReason(Throwable reason) {
      failure = reason;
    }

    @Override
    public void signalFailedWithUnknownReason(Throwable reason) {
      failure = reason;
    }

    @Override
    public void retryLater() {
      request.retryLater();
    }

    @Override
    public void updateAndRetryLater(KafkaCommittable updated) {
      request.updateAndRetryLater(new Transaction(updated, request.getCommittable().metadata()));
    }

    @Override
    public void signalAlreadyCommitted() {
      request.signalAlreadyCommitted();
    }
  }
}
