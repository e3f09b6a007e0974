/**
 * A topic as a sink, around the exactly-once sink of Flink's Kafka connector.
 *
 * <p>The connector only logs a commit that fails because the broker has aborted the transaction.
 * Here each transaction carries its metadata into the checkpoint: the offsets of its records, and
 * their windows. Aborted records stay in the topic's log, so the metadata is enough to learn what
 * became of a transaction, and to write its events again without keeping them in state.
 */
@NullMarked
package dev.linchpin.connectors.kafka.sink;

import org.jspecify.annotations.NullMarked;
