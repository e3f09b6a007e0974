package dev.linchpin.connectors.kafka.source;

import static java.util.Objects.requireNonNull;

import dev.linchpin.connectors.common.ChunkEmitter;
import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.kafka.OffsetGapInterceptor;
import dev.linchpin.connectors.kafka.TopicAdmin;
import dev.linchpin.connectors.kafka.time.PartitionClock;
import dev.linchpin.connectors.kafka.time.ReaderClock;
import dev.linchpin.connectors.kafka.time.TimeRules;
import dev.linchpin.connectors.kafka.time.TopicClock.WatermarkUpdate;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.flink.internal.failure.RetryableException;
import dev.linchpin.formats.reading.InputException;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Draws records from the connector's reader, and emits them as chunks with watermarks between.
 * Records that wait in the merger count as unread, so a checkpoint needs only the offsets.
 */
final class TopicReader implements SourceReader<Inbound, KafkaPartitionSplit> {
  private static final long TICK_MILLIS = 100;
  private static final int MOST_RECORDS_A_POLL = 65_536;
  private static final long MOST_BYTES_WAITING = 64 << 20;

  private record Assigned(PartitionClock clock, String locationPrefix) {}

  private final TopicInput input;
  private final SourceReaderContext context;
  private final SourceReader<ConsumerRecord<byte[], byte[]>, KafkaPartitionSplit> records;
  private final PartitionMerger merger =
      new PartitionMerger(
          this::setPaused,
          this::onFinished,
          Math.min(MOST_BYTES_WAITING, Runtime.getRuntime().maxMemory() / 32));
  private final RawRecordHandler toMerger = new RawRecordHandler(merger::offer);
  private final ReaderOffsets offsets;
  private final Int2ObjectMap<Assigned> assigned = new Int2ObjectOpenHashMap<>();
  private final TopicAdmin admin;
  private final ReaderClock clock;
  private final ChunkBuilder chunks;
  private final ChunkEmitter emitter;
  private final TopicContents.Handler handler;
  private final Supplier<String> location = this::location;
  private @Nullable ReaderOutput<Inbound> output;
  private @Nullable PartitionClock current;
  private String locationPrefix = "";
  private long openSlot = TimeRules.NO_SLOT_CLOSED;
  private long nextReport = Time.SYSTEM.hiResClockMs();
  private boolean hasSeenFutureTime;
  private boolean hasRejected;
  private boolean ended;

  TopicReader(
      TopicInput input,
      SourceReaderContext context,
      SourceReader<ConsumerRecord<byte[], byte[]>, KafkaPartitionSplit> records)
      throws IOException {
    this.input = input;
    this.context = context;
    this.records = records;

    admin = TopicAdmin.inJob(input.topic());
    offsets = new ReaderOffsets(input, admin, context.currentParallelism() == 1);
    clock = new ReaderClock(input.time(), System::currentTimeMillis, offsets::endOffsets);
    chunks = new ChunkBuilder(/* initial= */ false, /* withOrigins= */ true);
    chunks.locateBy(() -> locationPrefix, () -> requireNonNull(current).next() - 1);
    emitter = new ChunkEmitter(chunks, input.keepsEventTime(), location, this::emit);
    handler = input.contents().open(input.topic().toString(), emitter, this::emit);
  }

  @Override
  public void start() {
    records.start();
  }

  @Override
  public void addSplits(List<KafkaPartitionSplit> splits) {
    input.requireId(admin.id());
    Map<Integer, Long> stops = input.stop();
    Map<Integer, Long> firsts = null;
    List<KafkaPartitionSplit> unread = new ArrayList<>();
    for (KafkaPartitionSplit split : splits) {
      PartitionClock partition = input.positionOf(split);
      long from = partition.next();
      if (from > 0 && !TimedSplit.topicIdOf(split).equals(TimedSplit.ANY_TOPIC)) {
        handler.resume();
      } else if (from < 0) {
        // Saved as "the earliest", it would not show what retention took while the job was down.
        firsts = firsts == null ? admin.firstOffsets() : firsts;
        partition.moveTo(firsts.getOrDefault(partition.index(), from));
      }
      clock.add(partition);
      String prefix =
          "topic " + split.getTopic() + ", partition " + partition.index() + ", offset ";
      assigned.put(partition.index(), new Assigned(partition, prefix));
      long stop =
          stops == null ? PartitionMerger.NO_STOP : stops.getOrDefault(partition.index(), 0L);
      if (stops != null && from > stop) {
        throw recordsGone("partition %d ends at offset %d".formatted(partition.index(), stop));
      } else if (stops != null && Math.max(partition.next(), 0) >= stop) {
        clock.finish(partition.index());
      } else {
        // The connector is not told of the stop: it fails if a split is paused as it finishes.
        unread.add(new KafkaPartitionSplit(split.getTopicPartition(), from));
        merger.add(partition.index(), partition.next(), stop);
      }
    }
    if (!unread.isEmpty()) {
      (stops == null ? admin.endOffsets() : stops).forEach(merger::setEnd);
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
    followClock();
    offsets.refresh(clock.partitions(), merger);
    InputStatus status = InputStatus.MORE_AVAILABLE;
    // A rejection may have waited for a schema registry, and many would hold a checkpoint up.
    hasRejected = false;
    for (int count = 0;
        status == InputStatus.MORE_AVAILABLE
            && count < MOST_RECORDS_A_POLL
            && !chunks.isFull()
            && !hasRejected;
        count++) {
      status = pollRecord();
    }
    handler.endBatch();
    chunks.drain(this::emit);
    Map<Integer, Long> stops = input.stop();
    if (stops != null && clock.hasFinished(stops.size())) {
      return end(out);
    }
    if (stops == null && input.holdsChanges() && Time.SYSTEM.hiResClockMs() >= nextReport) {
      nextReport = Time.SYSTEM.hiResClockMs() + TICK_MILLIS / 2;
      context.sendSourceEventToCoordinator(clock.progress());
    }
    return status;
  }

  /** The watermark waits for the next poll, which a reader that has been stopped never gets. */
  @Override
  public void handleSourceEvents(SourceEvent event) {
    clock.accept((WatermarkUpdate) event);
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

  /**
   * Unlike the connector's, this keeps finished partitions, for a later run to go on from. The end
   * of the input closed every window, so that run starts its time afresh.
   */
  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
    offsets.snapshot(checkpointId, clock.partitions());
    List<KafkaPartitionSplit> splits = new ArrayList<>();
    for (PartitionClock each : clock.partitions()) {
      PartitionClock saved = ended ? new PartitionClock(each.index(), each.next()) : each;
      splits.add(new TimedSplit(input.topic().name(), input.topicId(), saved));
    }
    return splits;
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) {
    offsets.commit(checkpointId);
  }

  @Override
  public void notifyNoMoreSplits() {}

  @Override
  public void close() {
    offsets.close();
    // Flink shuts the whole TaskManager down if a cancelled task fails as it closes.
    Utils.closeQuietly(admin, "the admin client");
    Utils.closeQuietly(records, "the connector's reader");
  }

  /** Bounded questions hold every window back until they are all in; endless ones hold none. */
  private void begin(ReaderOutput<Inbound> out) {
    if (input.holdsChanges() || input.stop() == null) {
      out.emitWatermark(new Watermark(Windowing.START));
    }
    if (!input.holdsChanges() && input.stop() == null) {
      out.markIdle();
    }
  }

  private InputStatus pollRecord() throws Exception {
    ConsumerRecord<byte[], byte[]> record = merger.poll();
    if (record != null) {
      onRecord(record);
      return InputStatus.MORE_AVAILABLE;
    }
    return fetchRecord() == InputStatus.MORE_AVAILABLE || merger.givesUp(Time.SYSTEM.hiResClockMs())
        ? InputStatus.MORE_AVAILABLE
        : InputStatus.NOTHING_AVAILABLE;
  }

  private InputStatus fetchRecord() throws Exception {
    try {
      return records.pollNext(toMerger);
    } catch (RuntimeException e) {
      var gone = ExceptionUtils.throwableOfType(e, OffsetOutOfRangeException.class);
      if (gone == null) {
        throw e;
      }
      input.requireId(admin.id());
      throw recordsGone(
          "it lacks the offsets %s; to go on without them, set auto.offset.reset: earliest"
              .formatted(gone.offsetOutOfRangePartitions()));
    }
  }

  private void onRecord(ConsumerRecord<byte[], byte[]> record) {
    Assigned own = requireNonNull(assigned.get(record.partition()));
    PartitionClock partition = own.clock();
    current = partition;
    locationPrefix = own.locationPrefix();
    partition.moveTo(record.offset() + 1);
    if (!OffsetGapInterceptor.isGap(record)) {
      readTimed(record, partition);
    }
  }

  private void readTimed(ConsumerRecord<byte[], byte[]> record, PartitionClock partition) {
    long stamp = record.timestamp() < 0 ? ChangeColumns.NO_TIME : record.timestamp();
    emitter.from(ChunkEmitter.InputKind.PARTITION, record.partition(), stamp, stamp);
    try {
      handler.accept(record, stamp, location);
    } catch (InputException e) {
      throw new FatalException(e.getMessage(), e);
    } catch (IOException e) {
      // The job goes back to a checkpoint, so the record is read again.
      throw new RetryableException(String.valueOf(e.getMessage()), e);
    }
    long time = emitter.endRecord();
    boolean isInFuture = time != ChangeColumns.NO_TIME && !clock.observe(partition, time);
    if (isInFuture && input.keepsEventTime() && !hasSeenFutureTime) {
      hasSeenFutureTime = true;
      Diagnostics.say(
          "%s: the time %s is ahead of the clock; such changes wait for their windows"
              .formatted(location(), Instant.ofEpochMilli(time)));
    }
    followClock();
  }

  /** The offsets from a partition's last record to its stop hold nothing that is left to read. */
  private void onFinished(int index) {
    requireNonNull(clock.partition(index))
        .moveTo(requireNonNull(input.stop()).getOrDefault(index, 0L));
    clock.finish(index);
  }

  private void setPaused(int index, boolean paused) {
    List<String> split = List.of(KafkaPartitionSplit.toSplitId(input.topic().partition(index)));
    records.pauseOrResumeSplits(paused ? split : List.of(), paused ? List.of() : split);
  }

  private void followClock() {
    if (clock.openSlot() > openSlot) {
      openSlot = clock.openSlot();
      chunks.drain(this::emit);
      requireNonNull(output)
          .emitWatermark(new Watermark(input.time().windowing().start(openSlot) - 1));
    }
  }

  private InputStatus end(ReaderOutput<Inbound> out) {
    ended = true;
    chunks.announceLastTime(input.ending().finishes(), input.keyGroups(), this::emit);
    out.emitWatermark(Watermark.MAX_WATERMARK);
    return input.ending().finishes() ? InputStatus.END_OF_INPUT : InputStatus.NOTHING_AVAILABLE;
  }

  private FatalException recordsGone(String how) {
    return new FatalException(
        "%s: the topic no longer has the records that come next: %s".formatted(input.topic(), how));
  }

  private void emit(Inbound message) {
    hasRejected |= message instanceof Inbound.Rejection;
    requireNonNull(output).collect(message);
  }

  private String location() {
    return locationPrefix + (requireNonNull(current).next() - 1);
  }
}
