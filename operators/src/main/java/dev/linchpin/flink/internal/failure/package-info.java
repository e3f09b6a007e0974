/** Failures whose message is one line for the user. */
@NullMarked
package dev.linchpin.flink.internal.failure;

import org.jspecify.annotations.NullMarked;
