/** What the sources share: turning parsed records into chunks, and keeping event time. */
@NullMarked
package dev.linchpin.connectors.source;

import org.jspecify.annotations.NullMarked;
