package dev.linchpin.connectors.kafka.time;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.flink.internal.config.Windowing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The rules that the simulation's two promises leave open. Windows are seconds. */
class TopicClockTest {
  private static final long IDLE = 5000;
  private static final long HOUR = Duration.ofHours(1).toMillis();
  private static final long YEAR = Duration.ofDays(365).toMillis();
  private static final TimeRules RULES =
      new TimeRules(new Windowing(Windowing.Clock.EVENT, 1000, 0), 0, IDLE, true);

  private final TopicClock topic = new TopicClock(RULES);
  private final ReaderClock reader = new ReaderClock(RULES, this::wallTime, Optional::empty);
  private final List<Long> ends = new ArrayList<>();
  private long epoch = 10 * YEAR;
  private long now;

  @Test
  void aBatchInFlightToAnIdlePartitionIsWaitedFor() {
    partitions(2);
    pass(2 * IDLE);
    write(0, 1000, 9000, 9000);
    pass(800);
    write(1, 1000, 1000);
    pass(1000);
    assertThat(reader.openSlot()).isEqualTo(1);
  }

  @Test
  void aQuietTopicThatTurnsOutToHaveAnOpenTransactionClosesNothing() {
    partitions(2);
    write(0, 1000, 1100);
    write(1, 1000, 1100);
    ends.set(0, 4L);
    pass(2 * IDLE);
    ends.set(0, 2L);
    write(0, 2500, 2600);
    pass(500);
    assertThat(reader.openSlot()).isEqualTo(1);
  }

  @Test
  void manySparsePartitionsDoNotHoldEachOtherBack() {
    partitions(40);
    for (int i = 0; i < 100; i++) {
      write(i % 40, wallTime());
      pass(1000);
    }
    assertThat(wallTime() - 1000 * reader.openSlot()).isLessThan(IDLE + 3000);
  }

  @Test
  void aQuietTopicClosesItsLastWindowOnceTheWallClockHasPassedItAndNoFurtherOne() {
    epoch = 0;
    partitions(1);
    write(0, 100, 20_500);
    pass(20_500);
    assertThat(reader.openSlot()).isEqualTo(20);
    pass(60_000);
    assertThat(reader.openSlot()).isEqualTo(21);
  }

  @Test
  void aLastRecordFarAheadOfAHistoryMovesNothing() {
    partitions(1);
    write(0, 2100, 2200, YEAR);
    pass(3 * IDLE);
    assertThat(reader.openSlot()).isEqualTo(3);
  }

  @Test
  void aRecordBeforeAStragglerGetsItsWindow() {
    partitions(1);
    write(0, 1000, 9000, 500);
    pass(3 * IDLE);
    assertThat(reader.openSlot()).isEqualTo(10);
  }

  @Test
  void aTopicThatWasAlwaysAheadOfTheWallClockIsFollowed() {
    partitions(1);
    write(0, epoch + HOUR, epoch + HOUR + 100, epoch + HOUR + 2000);
    pass(2 * IDLE);
    assertThat(reader.openSlot()).isEqualTo((epoch + HOUR) / 1000 + 3);
  }

  @Test
  void recordsThatLeapPastTheWallClockWaitForIt() {
    partitions(1);
    write(0, epoch, epoch, epoch + 100_000, epoch + 101_000);
    pass(99_000);
    assertThat(reader.openSlot()).isEqualTo(epoch / 1000 + 1);
    pass(4000);
    assertThat(reader.openSlot()).isEqualTo(epoch / 1000 + 102);
  }

  @Test
  void silenceDuringAnOutageIsNotIdleness() {
    partitions(1);
    write(0, 1000, 1100);
    pass(IDLE - 100);
    now += 100;
    assertThat(topic.advance(now, wallTime())).isTrue();
    now += 30_000;
    topic.onEndOffsets(endOffsets(), now);
    pass(IDLE - 200);
    assertThat(reader.openSlot()).isEqualTo(1);
    pass(1000);
    assertThat(reader.openSlot()).isEqualTo(2);
  }

  private long wallTime() {
    return epoch + now;
  }

  private void partitions(int count) {
    for (int index = 0; index < count; index++) {
      reader.add(new PartitionClock(index, 0));
      ends.add(0L);
    }
  }

  private void write(int index, long... times) {
    for (long time : times) {
      ends.set(index, ends.get(index) + 1);
      reader.partition(index).moveTo(ends.get(index));
      reader.observe(reader.partition(index), time);
    }
  }

  private void pass(long millis) {
    for (long end = now + millis; now < end; now += 100) {
      topic.onProgress(reader.progress(), now);
      if (topic.advance(now, wallTime())) {
        topic.onEndOffsets(endOffsets(), now);
      }
      reader.accept(topic.update());
    }
  }

  private EndOffsets endOffsets() {
    return new EndOffsets(Collections.nCopies(ends.size(), 0L), List.copyOf(ends), false);
  }
}
