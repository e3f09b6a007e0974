/** What leaves the keyed operator: events and answers. */
@NullMarked
package dev.linchpin.flink.internal.output;

import org.jspecify.annotations.NullMarked;
