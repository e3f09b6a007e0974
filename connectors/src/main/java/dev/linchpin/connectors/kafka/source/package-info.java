/** A topic as a source of changes or of questions, around the Kafka connector's own source. */
@NullMarked
package dev.linchpin.connectors.kafka.source;

import org.jspecify.annotations.NullMarked;
