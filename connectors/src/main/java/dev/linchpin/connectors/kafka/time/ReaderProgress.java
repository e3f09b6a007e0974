package dev.linchpin.connectors.kafka.time;

import java.util.List;
import org.apache.flink.api.connector.source.SourceEvent;

/** What a reader tells the topic's clock: copies of its partitions' clocks. */
public record ReaderProgress(List<PartitionClock> partitions) implements SourceEvent {}
