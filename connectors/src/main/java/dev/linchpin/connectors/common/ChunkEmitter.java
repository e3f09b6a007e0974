package dev.linchpin.connectors.common;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.core.Op;
import dev.linchpin.core.internal.spi.batch.CapturedRow;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.batch.OrderColumns;
import dev.linchpin.flink.internal.ChunkBuilder;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.Inbound.Captured.Entry;
import dev.linchpin.flink.internal.config.Windowing;
import dev.linchpin.flink.internal.output.ChangeText;
import dev.linchpin.formats.reading.ChangeHandler;
import dev.linchpin.formats.reading.EdgeReference;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Takes what a parser finds, and passes it on as chunks and rejections, in input order. */
public final class ChunkEmitter implements ChangeHandler {
  private static final long FURTHEST_AHEAD = Duration.ofDays(1).toMillis();

  /** What a stream of records is. */
  public enum InputKind {
    PARTITION(0),
    /** Known by its place in the saved record of files. */
    TRACKED_FILE(1),
    /** Known by its place among a run's inputs. */
    OTHER(2);

    // Saved state holds these.
    private final int code;

    InputKind(int code) {
      this.code = code;
    }
  }

  private static final int KINDS = InputKind.values().length;

  private final ChunkBuilder chunks;
  private final boolean live;
  private final Supplier<String> location;
  private final Consumer<Inbound> out;
  private int stream;
  private long timestamp = ChangeColumns.NO_TIME;
  private long written = ChangeColumns.NO_TIME;
  private long orderTime = ChangeColumns.NO_TIME;
  private boolean sequential = true;
  private long position;
  private long latestAllowed;
  private long recordTime = ChangeColumns.NO_TIME;
  private boolean recordRefused;

  /**
   * Sends to {@code out}.
   *
   * @param live whether the records' times close windows, so that a time in the future is refused
   * @param location of the current record
   */
  public ChunkEmitter(
      ChunkBuilder chunks, boolean live, Supplier<String> location, Consumer<Inbound> out) {
    this.chunks = chunks;
    this.live = live;
    this.location = location;
    this.out = out;
  }

  /**
   * Says where the records that follow are from.
   *
   * @param timestamp theirs in a topic, or {@code NO_TIME}
   * @param written by when they were written, or {@code NO_TIME} if that must not count
   */
  public void from(InputKind kind, int number, long timestamp, long written) {
    stream = 1 + (number * KINDS + kind.code) % (OrderColumns.STREAMS - 1);
    this.timestamp = timestamp;
    this.written = written;
  }

  /** Ends a record, and returns the time of its first change, or {@link ChangeColumns#NO_TIME}. */
  public long endRecord() {
    long time = recordTime;
    recordTime = ChangeColumns.NO_TIME;
    recordRefused = false;
    return time;
  }

  @Override
  public void order(long time, boolean sequential) {
    orderTime = time != ChangeColumns.NO_TIME ? time : timestamp;
    this.sequential = sequential;
    position = OrderColumns.positionIn(stream, sequential);
  }

  @Override
  public void change(
      String graph,
      Op op,
      long source,
      long target,
      double weight,
      long time,
      EdgeReference reference) {
    if (admits(time)) {
      chunks.add(graph, op, source, target, weight, time);
      qualify(reference);
    } else {
      refuse(graph, op, Long.toString(source), Long.toString(target), weight, time, reference);
    }
  }

  @Override
  public void change(
      String graph,
      Op op,
      String source,
      String target,
      double weight,
      long time,
      EdgeReference reference) {
    if (admits(time)) {
      chunks.add(graph, op, source, target, weight, time);
      qualify(reference);
    } else {
      refuse(graph, op, source, target, weight, time, reference);
    }
  }

  @Override
  public void captured(String graph, CapturedRow row) {
    int within = sequential ? stream : Entry.BY_TIME;
    chunks.addCaptured(graph, new Entry(row, orderTime, within, location.get()));
  }

  @Override
  public void skipped() {
    chunks.skip();
  }

  @Override
  public void reject(String reason, String location, String record) {
    chunks.drain(out);
    out.accept(new Inbound.Rejection(reason, location, record));
  }

  @Override
  public void described(String input, String description) {
    Diagnostics.say(input + ": " + description);
  }

  @Override
  public void waiting(String input, String text) {
    Diagnostics.say(input + ": " + text);
  }

  private void qualify(EdgeReference reference) {
    chunks.setLastIdAndUntil(reference.edge(), reference.until());
    chunks.orderLast(orderTime, written, position);
    recordTime = recordTime == ChangeColumns.NO_TIME ? orderTime : recordTime;
  }

  /** Only a record's first change is held to the clock: a second is the removal at its end. */
  private boolean admits(long time) {
    if (time == ChangeColumns.NO_TIME) {
      return true;
    }
    if (recordRefused || !Windowing.isTime(time)) {
      return false;
    }
    if (live && recordTime == ChangeColumns.NO_TIME) {
      if (time > latestAllowed) {
        latestAllowed = System.currentTimeMillis() + FURTHEST_AHEAD;
      }
      recordRefused = time > latestAllowed;
      recordTime = recordRefused ? ChangeColumns.NO_TIME : time;
    }
    return !recordRefused;
  }

  private void refuse(
      String graph,
      Op op,
      String source,
      String target,
      double weight,
      long time,
      EdgeReference reference) {
    boolean endsInterval =
        reference.until() != ChangeColumns.NO_TIME && (op == Op.REMOVE || op == Op.REMOVE_VERTEX);
    if (endsInterval) {
      return;
    }
    String record =
        ChangeText.of(graph, op, source, target, weight, time, reference.until(), reference.edge());
    String reason =
        recordRefused ? "the time is more than a day in the future" : "the time is out of range";
    reject(reason, location.get(), record);
  }
}
