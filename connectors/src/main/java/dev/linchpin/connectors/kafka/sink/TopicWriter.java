package dev.linchpin.connectors.kafka.sink;

import dev.linchpin.connectors.json.EventSlicer;
import dev.linchpin.connectors.json.RowLines;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.sink.CommittedOutput.Found;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.failure.RetryableException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Hands events or rows to the connector's writer in sizes that the topic takes, and notes what each
 * transaction holds.
 */
final class TopicWriter
    implements PrecommittingStatefulSinkWriter<
        Tuple2<String, byte[]>, KafkaWriterState, Transaction> {
  private static final byte[] NO_BYTES = {};

  /**
   * By prefix, the transaction that a subtask's writer last wrote to, for its committer to see.
   * Flink makes the two apart, but runs them on one thread, which lives as long as the attempt.
   */
  private static final ThreadLocal<Map<String, Long>> CURRENT =
      ThreadLocal.withInitial(HashMap::new);

  private final TopicOutput output;
  private final long timeout;
  private final int parallelism;
  private final RecordSizeLimit limit;
  private final TransactionOffsets offsets = new TransactionOffsets();
  private final PrecommittingStatefulSinkWriter<
          ProducerRecord<byte[], byte[]>, KafkaWriterState, KafkaCommittable>
      connector;
  private WindowRanges windows = new WindowRanges();
  private boolean begun;
  private long begunAt;
  private long serial = ThreadLocalRandom.current().nextLong();

  /** Whether the job has restarted, and this subtask has not got to a checkpoint since. */
  private boolean repeats;

  TopicWriter(TopicOutput output, WriterInitContext context, Collection<KafkaWriterState> saved)
      throws IOException {
    this.output = output;
    timeout = TopicOutput.timeoutMillis(output.topic());
    parallelism = context.getTaskInfo().getNumberOfParallelSubtasks();
    repeats = context.getTaskInfo().getAttemptNumber() > 0;
    try (TopicAdmin admin = TopicAdmin.inJob(output.topic())) {
      limit = RecordSizeLimit.of(output, admin);
      int subtask = context.getTaskInfo().getIndexOfThisSubtask();
      CommittedOutput committed = new CommittedOutput(output, admin);
      if (output.restored().needsCheck(context)
          && (committed.hasLaterCheckpoint(subtask, parallelism)
              || (subtask == 0 && holdsAnotherRun(committed)))) {
        throw output.restored().refusal(output.topic().toString());
      }
    }
    WriterInitContext observed =
        WriterContexts.observed(
            context,
            output.restored().checkpoint(),
            sent -> offsets.add(sent.partition(), sent.offset()),
            this::explain);
    try {
      connector =
          TopicSink.connector(output, limit.producerProperties(output))
              .restoreWriter(observed, saved);
    } catch (KafkaException e) {
      throw ExceptionUtils.asRuntimeException(explain(e));
    }
  }

  /** Whether this attempt has written anything after the transaction with this number. */
  static boolean hasWrittenAfter(TopicOutput output, long serial) {
    return CURRENT.get().getOrDefault(output.transactionPrefix(), serial) != serial;
  }

  /** With no checkpoint yet, this job has committed nothing, however often it has restarted. */
  private boolean holdsAnotherRun(CommittedOutput committed) {
    return output.restored().checkpoint() == 0
        && output.lines() == TopicOutput.Lines.EVENTS
        && EnumSet.of(Found.SOME, Found.UNDECIDED).contains(committed.records());
  }

  @Override
  public void write(Tuple2<String, byte[]> line, Context context)
      throws IOException, InterruptedException {
    windows.add(line.f0, line.f1);
    if (!begun) {
      begun = true;
      begunAt = Time.SYSTEM.hiResClockMs();
      CURRENT.get().put(output.transactionPrefix(), ++serial);
    } else if (Time.SYSTEM.hiResClockMs() - begunAt > timeout) {
      throw timedOut();
    }
    boolean isRow = output.lines() == TopicOutput.Lines.ROWS;
    byte[] key = isRow ? RowLines.key(line.f1) : line.f0.getBytes(StandardCharsets.UTF_8);
    byte[] value = isRow ? RowLines.value(line.f1) : line.f1;
    if (limit.takes(key, value == null ? NO_BYTES : value)) {
      send(key, value, context);
      return;
    }
    if (isRow) {
      throw tooLarge("a row", "cannot be cut", line);
    }
    List<byte[]> slices = EventSlicer.of(line.f1, limit.safeBytes(key));
    if (slices.isEmpty()) {
      throw tooLarge("an event", "has no list to cut", line);
    }
    for (byte[] slice : slices) {
      send(key, slice, context);
    }
  }

  @Override
  public void flush(boolean endOfInput) throws IOException, InterruptedException {
    try {
      connector.flush(endOfInput);
    } catch (IOException e) {
      throw ExceptionUtils.asRuntimeException(explain(e));
    }
  }

  @Override
  public Collection<Transaction> prepareCommit() throws IOException, InterruptedException {
    Transaction.Metadata metadata =
        new Transaction.Metadata(
            windows.describe(), output.topicId(), offsets.take(), parallelism, serial);
    repeats &= !begun;
    begun = false;
    windows = new WindowRanges();
    return connector.prepareCommit().stream().map(each -> new Transaction(each, metadata)).toList();
  }

  @Override
  public List<KafkaWriterState> snapshotState(long checkpointId) throws IOException {
    return connector.snapshotState(checkpointId);
  }

  @Override
  public void close() {
    // It throws if a request has failed meanwhile, and Flink shuts the whole TaskManager down when
    // a cancelled task does. What a checkpoint relies on has been flushed.
    Utils.closeQuietly(connector, "the connector's writer");
  }

  private void send(byte[] key, byte @Nullable [] value, Context context)
      throws IOException, InterruptedException {
    try {
      connector.write(new ProducerRecord<>(output.topic().name(), key, value), context);
    } catch (IOException | KafkaException e) {
      throw ExceptionUtils.asRuntimeException(explain(e));
    }
  }

  private FatalException tooLarge(String what, String why, Tuple2<String, byte[]> line)
      throws IOException {
    return new FatalException(
        "%s: %s of %d bytes (%s) %s, and the topic takes %d; raise its max.message.bytes, and resume"
            .formatted(
                output.topic(),
                what,
                line.f1.length,
                WindowRanges.describe(line.f0, line.f1),
                why,
                Math.min(limit.compressedBytes(), limit.uncompressedBytes())));
  }

  /** No checkpoint holds these events yet, so a restart makes them again: once is worth a try. */
  private RuntimeException timedOut() throws IOException {
    String problem =
        "%s: no checkpoint came within %s (%d) to commit %s"
            .formatted(output.topic(), TopicOutput.TIMEOUT, timeout, windows.describe());
    return repeats
        ? new FatalException(
            problem
                + ", even after a restart; raise it and the brokers' transaction.max.timeout.ms,"
                + " and resume from the last checkpoint, which loses no event")
        : new RetryableException(problem, null);
  }

  /** Names the failures that every restart would meet again. */
  private Exception explain(Exception failure) {
    if (ExceptionUtils.indexOfType(failure, RecordTooLargeException.class) >= 0) {
      return new FatalException(
          output.topic()
              + ": the topic refused an event for its size; if its max.message.bytes is hidden from"
              + " this user, set max.request.size to that under kafka.producer; then resume",
          failure);
    }
    String tooLong = Errors.INVALID_TRANSACTION_TIMEOUT.message();
    if (ExceptionUtils.stream(failure)
        .anyMatch(cause -> String.valueOf(cause.getMessage()).contains(tooLong))) {
      return new FatalException(
          "%s: %s (%d) is over the brokers' transaction.max.timeout.ms; lower it under kafka.producer"
              .formatted(output.topic(), TopicOutput.TIMEOUT, timeout),
          failure);
    }
    return failure;
  }
}
