package dev.linchpin.connectors.kafka.source;

import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.time.TopicClock;
import dev.linchpin.connectors.kafka.time.TopicClock.ReaderProgress;
import dev.linchpin.connectors.kafka.time.TopicClock.WatermarkUpdate;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.utils.Time;
import org.jspecify.annotations.Nullable;

/**
 * The connector's enumerator, with the topic's clock beside it, since only here are all partitions
 * seen together. A reader is told the time only in reply: an event that reached a task which had
 * just stopped would fail the job.
 */
final class TopicEnumerator implements SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> {
  private static final long ID_CHECK_MILLIS = 2000;
  private static final long SHORTEST_STEP_MILLIS = 20;

  private final TopicInput input;
  private final SplitEnumeratorContext<KafkaPartitionSplit> context;
  private final SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> splits;
  private final TopicAdmin admin;
  private final Map<Integer, WatermarkUpdate> lastSent = new HashMap<>();
  private TopicClock clock;
  private long nextStep = Time.SYSTEM.hiResClockMs();

  TopicEnumerator(
      TopicInput input,
      SplitEnumeratorContext<KafkaPartitionSplit> context,
      SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> splits) {
    this.input = input;
    this.context = context;
    this.splits = splits;
    admin = TopicAdmin.inJob(input.topic());
    clock = new TopicClock(input.time());
  }

  @Override
  public void start() {
    splits.start();
    context.callAsync(
        admin::id,
        (id, failure) -> {
          // The connector's own look-ups report brokers that stay away.
          if (failure == null) {
            input.requireId(id);
          }
        },
        ID_CHECK_MILLIS,
        ID_CHECK_MILLIS);
  }

  @Override
  public void handleSourceEvent(int subtask, SourceEvent event) {
    long now = Time.SYSTEM.hiResClockMs();
    clock.onProgress((ReaderProgress) event, now);
    if (now >= nextStep) {
      nextStep = now + SHORTEST_STEP_MILLIS;
      if (clock.advance(now, System.currentTimeMillis())) {
        fetchEndOffsets(clock);
      }
    }
    WatermarkUpdate update = clock.update();
    if (!update.equals(lastSent.put(subtask, update))) {
      context.sendEventToSourceReader(subtask, update);
    }
  }

  /** Flink calls this at every failover. All readers go back then, so what they said is void. */
  @Override
  public void addSplitsBack(List<KafkaPartitionSplit> unread, int subtask) {
    clock = new TopicClock(input.time());
    lastSent.clear();
    splits.addSplitsBack(unread, subtask);
  }

  @Override
  public void handleSplitRequest(int subtask, @Nullable String host) {
    splits.handleSplitRequest(subtask, host);
  }

  @Override
  public void addReader(int subtask) {
    splits.addReader(subtask);
  }

  @Override
  public KafkaSourceEnumState snapshotState(long checkpointId) throws Exception {
    return splits.snapshotState(checkpointId);
  }

  @Override
  public void close() throws IOException {
    admin.close();
    splits.close();
  }

  private void fetchEndOffsets(TopicClock asker) {
    var unused =
        admin
            .fetchEndOffsets()
            .whenComplete(
                (ends, failure) ->
                    context.runInCoordinatorThread(
                        () -> asker.onEndOffsets(ends, Time.SYSTEM.hiResClockMs())));
  }
}
