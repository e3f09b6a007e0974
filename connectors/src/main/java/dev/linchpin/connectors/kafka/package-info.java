/** A topic and what its brokers say of it, for the source and the sink alike. */
@NullMarked
package dev.linchpin.connectors.kafka;

import org.jspecify.annotations.NullMarked;
