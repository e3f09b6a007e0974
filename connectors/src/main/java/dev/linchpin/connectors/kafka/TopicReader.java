package dev.linchpin.connectors.kafka;

import dev.linchpin.connectors.feed.Ending;
import dev.linchpin.connectors.feed.Feed;
import dev.linchpin.connectors.format.ReadOptions;
import dev.linchpin.connectors.format.RecordParser;
import dev.linchpin.connectors.json.QuestionJson;
import dev.linchpin.core.internal.change.ChangeColumns;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.Fatal;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Windowing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.jspecify.annotations.Nullable;

/**
 * Draws records from the connector's reader, and emits them as chunks with watermarks between.
 * Nothing is held from one poll to the next, so a checkpoint needs only the offsets.
 */
final class TopicReader implements SourceReader<Inbound, KafkaPartitionSplit> {
  private static final long TICK_MILLIS = 100;
  private static final int MOST_RECORDS_A_POLL = 65_536;

  private final TopicInput input;
  private final SourceReader<ConsumerRecord<byte[], byte[]>, KafkaPartitionSplit> records;
  private final RecordTap tap = new RecordTap(this::onRecord, this::onFinished);
  private final Map<Integer, Partition> partitions = new TreeMap<>();
  private final TopicClock clock;
  private final BacklogProbe probe;
  private final ChunkBuilder chunks;
  private final Feed feed;
  private final @Nullable RecordParser parser;
  private final Supplier<String> location = this::location;
  private @Nullable ReaderOutput<Inbound> output;
  private @Nullable Partition current;
  private long openSlot = Long.MIN_VALUE;
  private long busyUntil = millis();
  private long nextTick = millis();
  private long tombstones;
  private boolean idle;
  private boolean ended;

  TopicReader(
      TopicInput input, SourceReader<ConsumerRecord<byte[], byte[]>, KafkaPartitionSplit> records) {
    this.input = input;
    this.records = records;
    ReadOptions options = input.options();
    parser = options == null ? null : new RecordParser(input.topic().toString(), options);
    clock = new TopicClock(partitions.values(), input.windowing(), input.maxDelay());
    probe = new BacklogProbe(input.topic());
    chunks = new ChunkBuilder(/* initial= */ false, /* withOrigins= */ input.keepsEventTime());
    chunks.locateBy(() -> Objects.requireNonNull(current).locationPrefix);
    feed = new Feed(chunks, input.keepsEventTime(), location, this::emit);
  }

  @Override
  public void start() {
    records.start();
  }

  @Override
  public void addSplits(List<KafkaPartitionSplit> splits) {
    Map<Integer, Long> stops = input.stop();
    List<KafkaPartitionSplit> unread = new ArrayList<>();
    for (KafkaPartitionSplit split : splits) {
      if (!split.getTopic().equals(input.topic().name())) {
        throw new Fatal(
            "%s: the state was saved with the topic %s".formatted(input.topic(), split.getTopic()));
      }
      Partition partition = new Partition(split, millis());
      partitions.put(split.getPartition(), partition);
      long stop =
          stops == null
              ? KafkaPartitionSplit.NO_STOPPING_OFFSET
              : stops.getOrDefault(split.getPartition(), 0L);
      if (stops != null && partition.next > stop) {
        throw recordsGone("partition %d ends at offset %d".formatted(split.getPartition(), stop));
      }
      partition.finished = stops != null && Math.max(partition.next, 0) == stop;
      if (!partition.finished) {
        unread.add(new KafkaPartitionSplit(partition.id, partition.next, stop));
      }
    }
    if (!unread.isEmpty()) {
      records.addSplits(unread);
    }
  }

  @Override
  public InputStatus pollNext(ReaderOutput<Inbound> out) throws Exception {
    if (ended) {
      return InputStatus.NOTHING_AVAILABLE;
    }
    if (output == null) {
      output = out;
      begin(out);
    }
    InputStatus status = InputStatus.MORE_AVAILABLE;
    for (int count = 0;
        status == InputStatus.MORE_AVAILABLE && count < MOST_RECORDS_A_POLL && !chunks.isFull();
        count++) {
      status = pollRecord();
    }
    chunks.drain(this::emit);
    if (tombstones > 0) {
      emit(new Inbound.Skipped(tombstones));
      tombstones = 0;
    }
    if (hasReachedStop()) {
      return end(out);
    }
    if (input.keepsEventTime() && input.stop() == null && millis() >= nextTick) {
      tick(out);
    }
    return status;
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    if (ended) {
      return new CompletableFuture<>();
    }
    CompletableFuture<Void> tick =
        new CompletableFuture<Void>().completeOnTimeout(null, TICK_MILLIS, TimeUnit.MILLISECONDS);
    return CompletableFuture.anyOf(records.isAvailable(), tick).thenAccept(either -> {});
  }

  /** Unlike the connector's, this keeps finished partitions, for a later run to go on from. */
  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
    records.snapshotState(checkpointId);
    List<KafkaPartitionSplit> splits = new ArrayList<>();
    partitions.values().forEach(each -> splits.add(new TimedSplit(each.id, each.next, each.clock)));
    return splits;
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws Exception {
    records.notifyCheckpointComplete(checkpointId);
  }

  @Override
  public void notifyNoMoreSplits() {}

  @Override
  public void close() throws IOException {
    probe.close();
    try {
      records.close();
    } catch (Exception e) {
      throw new IOException("cannot close the Kafka reader", e);
    }
  }

  /** Bounded questions hold every window back until they are all in; endless ones hold none. */
  private void begin(ReaderOutput<Inbound> out) {
    if (parser != null || input.stop() == null) {
      out.emitWatermark(new Watermark(Windowing.START));
    }
    if (parser == null && input.stop() == null) {
      out.markIdle();
    }
  }

  private InputStatus pollRecord() throws Exception {
    try {
      return records.pollNext(tap);
    } catch (RuntimeException e) {
      var gone = ExceptionUtils.findThrowable(e, OffsetOutOfRangeException.class);
      throw gone.isPresent()
          ? recordsGone("it lacks the offsets " + gone.get().offsetOutOfRangePartitions())
          : e;
    }
  }

  private void onRecord(ConsumerRecord<byte[], byte[]> record) {
    Partition partition = current;
    if (partition == null || partition.id.partition() != record.partition()) {
      partition = Objects.requireNonNull(partitions.get(record.partition()));
      current = partition;
    }
    partition.next = record.offset() + 1;
    if (record.value() == null) {
      tombstones++;
    } else if (parser == null) {
      String text = new String(record.value(), StandardCharsets.UTF_8);
      emit(QuestionJson.read(text, location(), input.stop() == null ? -1 : Long.MAX_VALUE));
    } else if (input.keepsEventTime()) {
      readTimed(parser, record, partition);
    } else {
      parser.parse(record.value(), ChangeColumns.NO_TIME, location, feed);
    }
  }

  private void readTimed(
      RecordParser parser, ConsumerRecord<byte[], byte[]> record, Partition partition) {
    if (idle) {
      idle = false;
      Objects.requireNonNull(output).markActive();
    }
    chunks.locateAt(record.offset());
    long stamp = record.timestamp() < 0 ? ChangeColumns.NO_TIME : record.timestamp();
    parser.parse(record.value(), stamp, location, feed);
    long time = feed.endRecord();
    if (time != ChangeColumns.NO_TIME) {
      long before = clock.slotAt(partition.clock.confirmed());
      partition.clock.observe(time);
      if (clock.slotAt(partition.clock.confirmed()) > before && hasAllPartitions()) {
        open(clock.openSlot());
      }
    }
  }

  private void onFinished(String splitId) {
    for (Partition partition : partitions.values()) {
      partition.finished |= KafkaPartitionSplit.toSplitId(partition.id).equals(splitId);
    }
  }

  private void tick(ReaderOutput<Inbound> out) {
    long now = millis();
    nextTick = now + TICK_MILLIS / 2;
    partitions.values().forEach(each -> each.checkIdleness(now, input.idleTimeout(), probe));
    if (!clock.isQuiet()) {
      busyUntil = now;
      if (idle) {
        idle = false;
        out.markActive();
      }
      open(clock.openSlot());
    } else if (!partitions.isEmpty() || now - busyUntil >= input.idleTimeout()) {
      // A reader with no partition waits as well, since its partitions may be on their way.
      open(clock.quietSlot(System.currentTimeMillis(), now - busyUntil));
      idle = true;
      out.markIdle();
    }
  }

  /** Closes the windows before this slot. */
  private void open(long slot) {
    if (slot > openSlot) {
      openSlot = slot;
      chunks.drain(this::emit);
      Objects.requireNonNull(output)
          .emitWatermark(new Watermark(input.windowing().start(slot) - 1));
    }
  }

  private boolean hasAllPartitions() {
    Map<Integer, Long> stops = input.stop();
    return stops == null || partitions.keySet().containsAll(stops.keySet());
  }

  private boolean hasReachedStop() {
    return input.stop() != null
        && hasAllPartitions()
        && partitions.values().stream().allMatch(partition -> partition.finished);
  }

  private InputStatus end(ReaderOutput<Inbound> out) {
    ended = true;
    if (input.windowing().ttl() > 0) {
      chunks.announceLastTime(input.keyGroups(), this::emit);
    }
    out.emitWatermark(Watermark.MAX_WATERMARK);
    return input.ending() == Ending.FINISH
        ? InputStatus.END_OF_INPUT
        : InputStatus.NOTHING_AVAILABLE;
  }

  private Fatal recordsGone(String how) {
    return new Fatal(
        "%s: the topic no longer has the records that come next: %s".formatted(input.topic(), how));
  }

  private void emit(Inbound message) {
    Objects.requireNonNull(output).collect(message);
  }

  private String location() {
    Partition partition = Objects.requireNonNull(current);
    return partition.locationPrefix + (partition.next - 1);
  }

  private static long millis() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
