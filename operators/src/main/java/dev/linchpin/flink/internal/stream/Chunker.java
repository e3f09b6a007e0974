package dev.linchpin.flink.internal.stream;

import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.flink.EdgeChange;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.config.Settings;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.output.ChangeText;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.jspecify.annotations.Nullable;

/** Gathers a user's changes into chunks, holding none for long and none across a barrier. */
@SuppressWarnings("NullAway.Init") // Flink opens it before any record arrives.
final class Chunker extends AbstractStreamOperator<Inbound>
    implements OneInputStreamOperator<EdgeChange, Inbound> {
  private static final long serialVersionUID = 1;
  private static final long LONGEST_WAIT_MILLIS = 20;

  private final boolean initial;
  private final Windowing windowing;
  private final boolean edgeIds;
  private final int keyGroups;
  private transient ChunkBuilder chunks;
  private transient boolean timerSet;

  Chunker(boolean initial, Settings settings, int keyGroups) {
    this.initial = initial;
    this.windowing = settings.windowing();
    this.edgeIds = settings.get(GraphOptions.EDGE_IDS);
    this.keyGroups = keyGroups;
  }

  @Override
  public void open() {
    chunks = new ChunkBuilder(initial, /* withOrigins= */ false);
  }

  @Override
  public void processElement(StreamRecord<EdgeChange> record) {
    EdgeChange change = record.getValue();
    long time = timeOf(record);
    String edgeId = change.edgeId().orElse(null);
    String problem = problemOf(change, time);
    if (problem != null) {
      String text =
          ChangeText.of(
              change.graph(),
              change.op(),
              change.source(),
              change.target(),
              change.weight(),
              time,
              ChangeColumns.NO_TIME,
              edgeId);
      emit(new Inbound.Rejection(problem, "the stream of changes", text));
      return;
    }
    chunks.add(
        change.graph(), change.op(), change.source(), change.target(), change.weight(), time);
    chunks.setLastIdAndUntil(edgeId, ChangeColumns.NO_TIME);
    long written = timestampOf(record);
    chunks.orderLast(change.time().orElse(written), written, 0);
    if (chunks.isFull()) {
      flush();
    } else if (!timerSet) {
      timerSet = true;
      long due = getProcessingTimeService().getCurrentProcessingTime() + LONGEST_WAIT_MILLIS;
      var unused = getProcessingTimeService().registerTimer(due, this::onTimer);
    }
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    flush();
    if (mark.getTimestamp() == Long.MAX_VALUE && !initial && windowing.ttl() > 0) {
      chunks.announceLastTime(/* withEnds= */ false, keyGroups, this::emit);
    }
    super.processWatermark(mark);
  }

  @Override
  public void processWatermarkStatus(WatermarkStatus status) throws Exception {
    flush();
    super.processWatermarkStatus(status);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    flush();
  }

  @Override
  public void finish() {
    flush();
  }

  private @Nullable String problemOf(EdgeChange change, long time) {
    if (time == ChangeColumns.NO_TIME && !initial && windowing.clock() == Windowing.Clock.EVENT) {
      return "event-time windows need a time";
    }
    boolean ofEdge = change.op() == Op.ADD || change.op() == Op.REMOVE;
    if (!ofEdge || change.edgeId().isPresent() == edgeIds) {
      return null;
    }
    return edgeIds ? "with setEdgeIds, an edge needs an id" : "an edge id needs setEdgeIds";
  }

  private long timeOf(StreamRecord<EdgeChange> record) {
    boolean needed = windowing.clock() == Windowing.Clock.EVENT || windowing.ttl() > 0;
    return needed ? record.getValue().time().orElse(timestampOf(record)) : ChangeColumns.NO_TIME;
  }

  /** An initial edge goes only by a time of its own. */
  private long timestampOf(StreamRecord<EdgeChange> record) {
    boolean stamped = !initial && record.hasTimestamp() && Windowing.isTime(record.getTimestamp());
    return stamped ? record.getTimestamp() : ChangeColumns.NO_TIME;
  }

  private void onTimer(long now) {
    timerSet = false;
    flush();
  }

  private void flush() {
    chunks.drain(this::emit);
  }

  private void emit(Inbound message) {
    output.collect(new StreamRecord<>(message));
  }
}
