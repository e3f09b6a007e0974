/** Turns a user's streams into the one stream that the keyed operator reads. */
@NullMarked
package dev.linchpin.flink.internal.stream;

import org.jspecify.annotations.NullMarked;
