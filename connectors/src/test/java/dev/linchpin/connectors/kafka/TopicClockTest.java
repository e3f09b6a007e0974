package dev.linchpin.connectors.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.flink.internal.Windowing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class TopicClockTest {
  private static final long YEAR = Duration.ofDays(365).toMillis();

  private final List<Partition> partitions = new ArrayList<>();
  private final TopicClock clock =
      new TopicClock(partitions, new Windowing(Windowing.Clock.EVENT, 100, 0), 10);

  @Test
  void followsTheSlowestPartitionLessTheDelay() {
    partition(900, 950);
    Partition slow = partition();
    assertThat(clock.openSlot()).isEqualTo(Long.MIN_VALUE);
    slow.clock.observe(305);
    slow.clock.observe(310);
    assertThat(clock.openSlot()).isEqualTo(2);
    slow.finished = true;
    assertThat(clock.openSlot()).isEqualTo(8);
  }

  @Test
  void oneRecordFarAheadMovesNothing() {
    Partition only = partition(210, 220, YEAR);
    assertThat(clock.openSlot()).isEqualTo(2);
    assertThat(clock.quietSlot(2 * YEAR, 0)).isEqualTo(3);
    only.clock.observe(230);
    only.clock.observe(240);
    assertThat(clock.openSlot()).isEqualTo(2);
  }

  @Test
  void aQuietTopicClosesItsLastWindowOnceTheWallClockHasPassedIt() {
    partition(120, 550);
    assertThat(clock.quietSlot(600, 0)).isEqualTo(5);
    assertThat(clock.quietSlot(610, 0)).isEqualTo(6);
    assertThat(clock.quietSlot(YEAR, 0)).isEqualTo(6);
  }

  @Test
  void aProducerWhoseClockIsAheadStillGetsItsLastWindow() {
    partition(5020, 5050);
    assertThat(clock.quietSlot(0, 59)).isEqualTo(50);
    assertThat(clock.quietSlot(0, 60)).isEqualTo(51);
  }

  private Partition partition(long... times) {
    Partition partition =
        new Partition(new KafkaPartitionSplit(new TopicPartition("t", partitions.size()), 0), 0);
    for (long time : times) {
      partition.clock.observe(time);
    }
    partitions.add(partition);
    return partition;
  }
}
