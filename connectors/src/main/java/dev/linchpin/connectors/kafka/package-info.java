/** Kafka topics as sources and sinks, around Flink's Kafka connector. */
@NullMarked
package dev.linchpin.connectors.kafka;

import org.jspecify.annotations.NullMarked;
