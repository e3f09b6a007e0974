package dev.linchpin.connectors.kafka.time;

import org.apache.flink.api.connector.source.SourceEvent;

/**
 * What the topic's clock tells every reader.
 *
 * @param openSlot the windows before this slot may close
 * @param reached roughly the latest time that any partition has confirmed
 */
public record WatermarkUpdate(long openSlot, long reached) implements SourceEvent {}
