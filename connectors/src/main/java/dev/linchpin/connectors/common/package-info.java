/**
 * What the connectors for files and for Kafka share. Sources turn parsed records into chunks and
 * keep event time. Sinks check that the restored checkpoint is the newest.
 */
@NullMarked
package dev.linchpin.connectors.common;

import org.jspecify.annotations.NullMarked;
