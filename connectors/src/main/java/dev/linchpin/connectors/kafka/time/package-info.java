/**
 * Event time on a topic, as state machines that do no I/O and read no clock of their own.
 *
 * <p>A change that comes late is missing from the graph for good, so time moves only on evidence.
 * Each reader keeps a {@link dev.linchpin.connectors.kafka.time.PartitionClock} for each of its
 * partitions and reports them to the one {@link dev.linchpin.connectors.kafka.time.TopicClock},
 * whose updates every reader emits as its watermark. No reader goes idle: Flink would let time pass
 * it while its records were on their way.
 *
 * <p>Say that partition 0 has reached 12:01 and partition 1 has had no record for the idle timeout.
 * The topic's clock proposes 12:01, and only then fetches the end offsets. If they show no new
 * partition, and partition 1 is read to its end with no record that has a time, the windows up to
 * 12:01 close. Whatever comes to partition 1 afterwards was written after the records of 12:01.
 */
@NullMarked
package dev.linchpin.connectors.kafka.time;

import org.jspecify.annotations.NullMarked;
