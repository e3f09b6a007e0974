package dev.linchpin.connectors.kafka.source;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.testkit.Seeds;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;

class PartitionMergerTest {
  private final BitSet paused = new BitSet();
  private final BitSet finished = new BitSet();
  private final PartitionMerger merger = new PartitionMerger(paused::set, finished::set, 64 << 20);

  @Test
  void anUnevenBacklogComesInOrderUpToItsStopsWithFewRecordsWaiting() {
    int[] stops = {400_000, 40_000, 4};
    int[] fetched = new int[stops.length];
    for (int partition = 0; partition < stops.length; partition++) {
      merger.add(partition, 0, stops[partition]);
      merger.setEnd(partition, stops[partition]);
    }
    Random random = Seeds.random();
    List<Long> times = new ArrayList<>();
    for (int offered = 0; finished.cardinality() < stops.length; ) {
      int partition = random.nextInt(stops.length);
      for (int left = paused.get(partition) ? 0 : 1000; left > 0; left--) {
        int offset = fetched[partition]++;
        merger.offer(record(partition, offset, 400_000L * offset / stops[partition]));
        offered += offset < stops[partition] ? 1 : 0;
      }
      drainTo(times);
      assertThat(offered - times.size()).isLessThan(50_000);
    }
    assertThat(times).hasSize(440_004).isSorted();
  }

  @Test
  void aPartitionThatDeliversNothingIsWaitedForOnlyOnce() {
    merger.add(0, 0, PartitionMerger.NO_STOP);
    merger.add(1, 0, PartitionMerger.NO_STOP);
    merger.setEnd(1, 5);
    merger.offer(record(0, 0, 7));
    assertThat(merger.poll()).isNull();
    assertThat(List.of(merger.givesUp(0), merger.givesUp(1000), merger.givesUp(2000)))
        .containsExactly(false, false, true);
    merger.setEnd(1, 6);
    merger.offer(record(0, 1, 8));
    List<Long> times = new ArrayList<>();
    drainTo(times);
    assertThat(times).containsExactly(7L, 8L);
  }

  @Test
  void aPartitionWhoseRecordsAreAllGoneIsFinished() {
    merger.add(0, 3, 10);
    merger.setStart(0, 9, false);
    assertThat(finished.get(0)).isFalse();
    merger.setStart(0, 10, false);
    assertThat(finished.get(0)).isTrue();
  }

  private void drainTo(List<Long> times) {
    for (var next = merger.poll(); next != null; next = merger.poll()) {
      times.add(next.timestamp());
    }
  }

  private static ConsumerRecord<byte[], byte[]> record(int partition, long offset, long time) {
    return new ConsumerRecord<>(
        "t",
        partition,
        offset,
        time,
        TimestampType.CREATE_TIME,
        -1,
        1,
        null,
        new byte[1],
        new RecordHeaders(),
        Optional.empty());
  }
}
