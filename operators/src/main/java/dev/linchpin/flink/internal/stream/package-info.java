/**
 * The start of a job: it turns a user's streams into the one stream that the keyed operators read,
 * and chooses those operators.
 */
@NullMarked
package dev.linchpin.flink.internal.stream;

import org.jspecify.annotations.NullMarked;
